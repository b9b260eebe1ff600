"""Surveys an .xlsx file: calamine gives errors and formulas without a value as blanks, and tells no formats.

Sheets are searched with regular expressions, since parsing a million cells as XML takes several seconds.
"""

import posixpath
import re
from collections.abc import Iterator, Mapping
from html import unescape
from xml.etree import ElementTree

from mdvrp_desktop.tables.faults import address
from mdvrp_desktop.tables.limits import MOST_BYTES, MOST_CELLS
from mdvrp_desktop.workbook.grids.grid import Survey, error_value, unstored_formula
from mdvrp_desktop.workbook.grids.packages import too_large

WORKBOOK_PART = "xl/workbook.xml"
_FORMULA = rb"<f\b[^>]*?(?:/>|>(?P<formula>[^<]*)</f>)\s*"
_FORMULA_CELL = re.compile(
    rb"<c\b(?P<attributes>[^>]*)>\s*" + _FORMULA + rb"(?P<value><v\b[^>]*/>|<v\b[^>]*>[^<]*|<is)?"
)
_ERROR_CELL = re.compile(rb'<c\b([^>]* t="e"[^>]*)(?<!/)>\s*(?:' + _FORMULA + rb")?<v>(?P<error>[^<]+)")
_FILLED_CELL = re.compile(rb'<c\b[^>]*? r="([A-Z]+)([0-9]+)"[^>]*(?<!/)>(?!\s*</c>)')
_REFERENCE = re.compile(rb' r="([A-Z]+)([0-9]+)"')
_BUILT_IN_PERCENT_FORMATS = (9, 10)


def survey_xlsx(parts: Mapping[str, bytes]) -> dict[str, Survey]:
    styles = _percent_styles(parts.get("xl/styles.xml", b"<styleSheet/>"))
    lengths = list(map(len, re.split(rb"</(?:\w+:)?si>", parts.get("xl/sharedstrings.xml", b""))))
    # XlsxWriter stores 0 for every formula, and asks Excel to calculate on opening.
    zeros_stand_in = all(mark in parts[WORKBOOK_PART] for mark in (b'fullCalcOnLoad="1"', b'lastEdited="4"'))
    surveys = {}
    for name, part in _sheet_parts(parts):
        xml = _in_usual_form(parts[part])
        _check_text_size(xml, lengths)
        surveys[name] = survey = _extent(xml)
        _mark_formulas(xml, survey, zeros_stand_in)
        if b't="e"' in xml:
            survey.bad |= {_place(cell[1]): error_value(_text(cell["error"])) for cell in _ERROR_CELL.finditer(xml)}
        if styles:
            percent_cell = rb'<c\b([^>]* s="(?:' + "|".join(styles).encode() + rb')"[^>]*)(?<!/)>'
            survey.percents = [_place(attributes) for attributes in re.findall(percent_cell, xml)]
    return surveys


def is_percent_format(number: int, code: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", code) if code else number in _BUILT_IN_PERCENT_FORMATS


def _sheet_parts(parts: Mapping[str, bytes]) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(parts[WORKBOOK_PART]).iterfind("{*}sheets/{*}sheet"):
        target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))].lower()
        folder = "/" if target.startswith("xl/") else "/xl"
        if (part := posixpath.normpath(posixpath.join(folder, target)).lstrip("/")) in parts:
            yield sheet.get("name", ""), part


def _percent_styles(xml: bytes) -> list[str]:
    styles = ElementTree.fromstring(xml)
    codes = {form.get("numFmtId"): form.get("formatCode", "") for form in styles.iterfind("{*}numFmts/{*}numFmt")}
    numbers = [style.get("numFmtId", "0") for style in styles.iterfind("{*}cellXfs/{*}xf")]
    return [str(index) for index, id_ in enumerate(numbers) if is_percent_format(int(id_), codes.get(id_, ""))]


def _in_usual_form(xml: bytes) -> bytes:
    """As Excel writes it: no namespace prefix, double quotes, and an address on every cell."""
    if prefix := re.search(rb"<(\w+:)worksheet\b", xml[:2000]):
        xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
    if b"='" in xml:
        xml = re.sub(rb"\s([rst])='(\w*)'", rb' \1="\2"', xml)
    if b"<c>" in xml or (xml.count(b"<c ") != xml.count(b'<c r="') and re.search(rb'<c (?![^>]*\br=")', xml)):
        xml = _with_addresses(xml)
    return xml


def _with_addresses(xml: bytes) -> bytes:
    row = column = -1

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        if tag[1] == b"row":
            number = re.search(rb' r="([0-9]+)"', tag[2])
            row, column = int(number[1]) - 1 if number else row + 1, -1
        elif _REFERENCE.search(tag[2]):
            column = _place(tag[2])[1]
        else:
            column += 1
            return b'<c r="%s"%s>' % (address(row, column).encode(), tag[2])
        return tag[0]

    return re.sub(rb"<(row|c)\b([^>]*)>", addressed, xml)


def _check_text_size(xml: bytes, lengths: list[int]) -> None:
    """Each cell gets its own copy of a shared text."""
    if max(lengths) * xml.count(b't="s"') > MOST_BYTES:
        size = sum(lengths[int(index)] for index in re.findall(rb't="s"[^>]*>\s*<v>([0-9]+)', xml))
        if size > MOST_BYTES:
            raise too_large(size)


def _extent(xml: bytes) -> Survey:
    """At least as large as the cells that hold something, whatever the sheet says of its own size."""
    width = max((_column(letters) + 1 for letters in set(re.findall(rb' r="([A-Z]+)', xml))), default=0)
    height = max(map(int, set(re.findall(rb' r="[A-Z]+([0-9]{3,})', xml))), default=99)
    if height * width <= MOST_CELLS:
        return Survey(height, width)
    survey = Survey()  # formatted blank cells may reach far, and cost nothing
    for cell in _FILLED_CELL.finditer(xml):
        survey.reach(int(cell[2]) - 1, _column(cell[1]))
        if survey.height * survey.width > MOST_CELLS:
            break
    return survey


def _mark_formulas(xml: bytes, survey: Survey, zeros_stand_in: bool) -> None:
    if not re.search(rb"<f[ />]", xml):
        return
    for cell in _FORMULA_CELL.finditer(xml):
        value = (cell["value"] or b"").rpartition(b">")[2].strip()
        is_empty_text = cell["value"] is not None and b't="str"' in cell["attributes"]
        if not (value or is_empty_text) or (zeros_stand_in and value == b"0"):
            survey.bad[_place(cell["attributes"])] = unstored_formula(_text(cell["formula"] or b""))


def _place(attributes: bytes) -> tuple[int, int]:
    reference = _REFERENCE.search(attributes)
    if reference is None:
        raise ValueError("a cell has no proper address")
    return int(reference[2]) - 1, _column(reference[1])


def _column(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * int(26**place) for place, letter in enumerate(reversed(letters))) - 1


def _text(xml: bytes) -> str:
    return unescape(xml.decode("utf-8", "replace"))
