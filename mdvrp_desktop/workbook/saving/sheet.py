"""One sheet of a package. Its rows and cells stay the text that they are until an edit reaches them."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from xml.etree.ElementTree import Element

from openpyxl.utils import column_index_from_string, get_column_letter
from openpyxl.xml.constants import MAX_COLUMN, MAX_ROW

from mdvrp_desktop.workbook.saving import markup
from mdvrp_desktop.workbook.saving.formulas import Formula, spell_out
from mdvrp_desktop.workbook.saving.markup import MalformedError, child, children, name_of, whole
from mdvrp_desktop.workbook.saving.package import Package
from mdvrp_desktop.workbook.saving.references import Area, Move, area_of
from mdvrp_desktop.workbook.text_cells import number_text

# These patterns only ever see what `markup.plain` has passed.
_ATTRIBUTE = re.compile(r"""\s++([^\s=/>]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)')""")
_ATTRIBUTES = r"""(?:[^"'/>]++|"[^"]*+"|'[^']*+')*+"""
_PREFIX = r"(?:[\w.-]++:)?"
_CELLS_START = re.compile(rf"<({_PREFIX})sheetData(?![\w.:-]){_ATTRIBUTES}(/?)>")
_FORMULA = re.compile(rf"<{_PREFIX}f[\s/>]")
_FILLED = re.compile(rf"<{_PREFIX}(?:v[\s>][^<]|is[\s>])")
_VALUE = re.compile(rf"<{_PREFIX}v(?:\s[^>]*+)?>([^<]*+)")
_START = re.compile(_ATTRIBUTES)
_CELLS_AN_ELEMENT, _CHARACTERS_AN_ELEMENT = 4, 500  # what takes as long
_MARK = "\0"  # stands for the rows in the frame: no XML holds it

Value = str | float | bool | None
Entry = str | Formula
"""A cell: its formula, or else all of its XML that follows the address."""


@dataclass(slots=True)
class Row:
    attributes: dict[str, str]
    """As the file spells them, less the number."""
    content: str | dict[int, Entry]
    """The XML as it was read, or the cells by column."""
    extension: str = ""


class Sheet:
    def __init__(self, package: Package, entry: Element, part: str, kind: str) -> None:
        """`entry` is its place in the workbook's list. `part` is empty for a sheet that has none."""
        self.package, self.entry, self.part, self.kind = package, entry, part, kind
        self.touched = False
        """A row or a cell has changed."""
        self._prefix = self._cells_text = self._frame_text = ""

    @property
    def name(self) -> str:
        return self.entry.get("name", "")

    @cached_property
    def frame(self) -> Element:
        """All but the rows. Changes to it are saved."""
        if not self.part:
            return Element("worksheet")
        text = markup.plain(markup.decoded(self.package.read(self.part)), self.package.budget)
        self.package.budget.spend(len(text) / _CHARACTERS_AN_ELEMENT)
        if start := _CELLS_START.search(text):
            self._prefix = start[1]
            end = start.end() if start[2] else text.rindex(f"</{start[1]}sheetData")
            self._cells_text, text = text[start.end() : end], text[: start.end()] + text[end:]
        frame = markup.parse(text, self.package.budget)
        if start and len(children(frame, "sheetData")) != 1:
            raise MalformedError(f"the cells of {self.name} are out of place")
        self._frame_text = markup.serialised(frame)
        return frame

    @cached_property
    def rows(self) -> dict[int, Row]:
        _ = self.frame
        text, rows, at, number = self._cells_text.rstrip(), {}, 0, 0
        row_start = re.compile(rf"\s*+<{re.escape(self._prefix)}row(?![\w.:-])({_ATTRIBUTES})(/?)>")
        while at < len(text):
            if not (start := row_start.match(text, at)):
                raise MalformedError(f"{self.name} has something other than rows among its rows")
            end = start.end() if start[2] else text.index(f"</{self._prefix}row", start.end())
            at = end if start[2] else text.index(">", end) + 1
            attributes = _attributes(start[1])
            number = whole(attributes.pop("r", "").partition(".")[0], number + 1)
            if number in rows or not 0 < number <= MAX_ROW:
                raise MalformedError(f"{self.name} has a row {number} that cannot be")
            self.package.budget.spend(1 + len(attributes) / 8)
            rows[number] = Row(attributes, text[start.end() : end])
        return rows

    def cells(self, number: int) -> dict[int, Entry]:
        """Of one row, which is made if need be. Whoever changes them sets `touched`."""
        if (row := self.rows.get(number)) is None:
            row = self.rows[number] = Row({}, {})
        if isinstance(row.content, str):
            row.content = self._split(number, row, row.content)
        return row.content

    def _split(self, number: int, row: Row, text: str) -> dict[int, Entry]:
        usual, unusual = self._cell_patterns
        pieces = usual.split(text)
        self.package.budget.spend(len(pieces) / 3 / _CELLS_AN_ELEMENT)
        cells: dict[int, Entry] = dict(zip(map(column_index_from_string, pieces[1::3]), pieces[3::3], strict=True))
        if max(cells, default=0) > MAX_COLUMN or set(pieces[2::3]) - {str(number)}:
            raise MalformedError(f"{self.name} has a cell that is not in its row {number}")
        return self._parsed(number, row, text) if unusual.search(text) else cells

    @cached_property
    def _cell_patterns(self) -> tuple[re.Pattern[str], re.Pattern[str]]:
        """The start of a cell as Excel writes it, and the sign of a row that needs a full parse."""
        prefix, address = re.escape(self._prefix), r' r="([A-Z]{1,3})([0-9]++)"'
        return re.compile(f"<{prefix}c{address}"), re.compile(rf"<{prefix}(?:c(?!{address})[\s/>]|extLst)")

    def _parsed(self, number: int, row: Row, text: str) -> dict[int, Entry]:
        cells: dict[int, Entry] = {}
        column = 0
        for element in markup.parse(f"<row>{text}</row>", self.package.budget):
            if name_of(element) != "c":
                row.extension += markup.serialised(element)
                continue
            place = area_of(element.attrib.pop("r", None))
            column = place.columns[0] if place else column + 1
            if column > MAX_COLUMN or (place and place.rows[0] != number):
                raise MalformedError(f"{self.name} has a cell that is not in its row {number}")
            cells[column] = markup.after_tag(element)
        return cells

    @cached_property
    def _formulas(self) -> list[Formula]:
        _ = self.frame
        if not _FORMULA.search(self._cells_text):
            return []
        found = [
            (number, column, entry)
            for number, row in self.rows.items()
            if not isinstance(row.content, str) or _FORMULA.search(row.content)
            for column, entry in self.cells(number).items()
            if isinstance(entry, str) and _FORMULA.search(entry)
        ]
        text = "".join(f"<{self._prefix}c{entry}" for _, _, entry in found)
        elements = markup.parse(f"<row>{text}</row>", self.package.budget)
        formulas = [Formula(self, row, column, cell) for (row, column, _), cell in zip(found, elements, strict=True)]
        for formula in formulas:
            self.cells(formula.row)[formula.column] = formula
        spell_out(formulas, self.package.budget)
        return formulas

    def formulas(self) -> list[Formula]:
        return [formula for formula in self._formulas if self.entry_at(formula.row, formula.column) is formula]

    def entry_at(self, row: int, column: int) -> Entry | None:
        _ = self._formulas
        return self.cells(row).get(column) if row in self.rows else None

    def filled_columns(self, row: int, apart_from: Collection[int] = ()) -> list[int]:
        cells = self.cells(row) if row in self.rows else {}
        others = ((column, cells[column]) for column in cells.keys() - apart_from)
        return [column for column, cell in others if _is_filled(cell)]

    @property
    def is_blank(self) -> bool:
        """Nothing would be lost with it."""
        return not self.package.links(self.part) and not any(map(self.filled_columns, self.rows))

    def constant(self, row: int, column: int) -> tuple[str, str]:
        """The type and the stored text of a cell that has no formula."""
        if not isinstance(entry := self.entry_at(row, column), str):
            return "n", ""
        return _start_of(entry).get("t", "n"), value[1] if (value := _VALUE.search(entry)) else ""

    def style(self, row: int, column: int) -> int:
        """A cell that is not in the file has the format of its row, or else of its column."""
        if (entry := self.entry_at(row, column)) is not None:
            return whole(_start_of(entry).get("s") if isinstance(entry, str) else entry.cell.get("s"))
        if (line := self.rows.get(row)) and markup.is_on(line.attributes.get("customFormat")):
            return whole(line.attributes.get("s"))
        return whole(self.column_looks.get(column, {}).get("style"))

    @cached_property
    def column_looks(self) -> dict[int, dict[str, str]]:
        """Each column's width, style and so on."""
        looks: dict[int, dict[str, str]] = {}
        for run in markup.descendants(self.frame, "col"):
            columns = range(max(1, whole(run.get("min"), 1)), min(whole(run.get("max")), MAX_COLUMN) + 1)
            self.package.budget.spend(len(columns) / 50)
            look = {name: value for name, value in run.items() if name not in ("min", "max")}
            looks |= dict.fromkeys(columns, look)
        return looks

    def write(self, row: int, column: int, value: Value, style: int = 0) -> None:
        """Text must be `escaped`. It stands in the cell, so that the workbook's shared texts need no change."""
        self.put(row, column, cell_xml(value, style, self._prefix))

    def put(self, row: int, column: int, entry: Entry) -> None:
        if isinstance(old := self.entry_at(row, column), Formula):
            old.unshare()
        if isinstance(entry, Formula):
            self._formulas.append(entry)
        self.cells(row)[column] = entry
        self.rows[row].attributes.pop("spans", None)
        self.touched = True

    def move_cells(self, move: Move) -> None:
        for formula in self.formulas():
            formula.unshare()
            if place := move.place(formula.row, formula.column):
                formula.relocate(*place, move)
        columns = [move.columns.line(column) or 0 for column in range(MAX_COLUMN + 1)] if not move.columns.idle else []
        rows, pushed_off = {}, [old for old, new in enumerate(columns) if new > MAX_COLUMN]
        for old, row in self.rows.items():
            if (new := move.rows.line(old)) is None:
                continue
            if new > MAX_ROW:
                if self.filled_columns(old):
                    raise MalformedError(f"{self.name} has no room for more rows")
                continue
            if new != old or columns:
                cells = self.cells(old)  # their addresses are written anew
                if columns:
                    if any(_is_filled(cells[at]) for at in pushed_off if at in cells):
                        raise MalformedError(f"{self.name} has no room for more columns")
                    row.content = {to: cell for at, cell in cells.items() if 0 < (to := columns[at]) <= MAX_COLUMN}
                    row.attributes.pop("spans", None)
            rows[new] = row
        self.rows, self.touched = rows, True

    def flush(self) -> None:
        """Put the changes, if there are any, into the package."""
        if "frame" not in vars(self) or not self.part:
            return
        if not self.touched and markup.serialised(self.frame) == self._frame_text:
            return
        if self.touched:
            self._extend_dimension()
        if (cells := child(self.frame, "sheetData")) is not None:
            cells.text = _MARK
        rows = "".join(self._rows_xml()) if self.touched else self._cells_text
        text = markup.DECLARATION + markup.serialised(self.frame).replace(_MARK, rows)
        self.package.write(self.part, text.encode())

    def _extend_dimension(self) -> None:
        """Some readers stop where the sheet says that it ends."""
        if (dimension := child(self.frame, "dimension")) is not None:
            old = area_of(dimension.get("ref")) or Area("", (1, 1), (1, 1))
            opened = [row.content for row in self.rows.values() if row.content and not isinstance(row.content, str)]
            rows = [number for number, row in self.rows.items() if row.content] or [1]
            columns = [*map(min, opened), *map(max, opened), *old.columns]
            dimension.set("ref", str(Area("", (min(rows), max(rows)), (min(columns), max(columns)))))

    def _rows_xml(self) -> Iterator[str]:
        prefix = self._prefix
        for number in sorted(self.rows):
            row = self.rows[number]
            if not isinstance(content := row.content, str):
                content = "".join(
                    [
                        f'<{prefix}c r="{get_column_letter(column)}{number}"'
                        + (cell if isinstance(cell := content[column], str) else markup.after_tag(cell.cell))
                        for column in sorted(content)
                    ]
                )
            attributes = "".join([f' {name}="{value}"' for name, value in row.attributes.items()])
            yield f'<{prefix}row r="{number}"{attributes}>{content}{row.extension}</{prefix}row>'


def cell_xml(value: Value, style: int = 0, prefix: str = "") -> str:
    """All of a cell's XML that follows its address."""
    start, p = f' s="{style}"' if style else "", prefix
    if value is None or value == "":
        return f"{start}/>"
    if isinstance(value, str):
        text = f'<{p}t xml:space="preserve">{markup.as_text(value)}</{p}t>'
        return f'{start} t="inlineStr"><{p}is>{text}</{p}is></{p}c>'
    if isinstance(value, bool):
        return f'{start} t="b"><{p}v>{value:d}</{p}v></{p}c>'
    if value - value != 0:  # infinite, or not a number
        return f'{start} t="e"><{p}v>#NUM!</{p}v></{p}c>'
    return f"{start}><{p}v>{number_text(value)}</{p}v></{p}c>"


def _is_filled(entry: Entry) -> bool:
    return not isinstance(entry, str) or bool(_FILLED.search(entry) or _FORMULA.search(entry))


def _start_of(entry: str) -> dict[str, str]:
    return _attributes(start[0]) if entry[0] != ">" and (start := _START.match(entry)) else {}


def _attributes(text: str) -> dict[str, str]:
    return {name: double or single.replace('"', "&quot;") for name, double, single in _ATTRIBUTE.findall(text.rstrip())}
