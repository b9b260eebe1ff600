"""The grid of a CSV file, in whatever encoding and with whatever separator."""

import codecs
import csv
import re
from itertools import chain

from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.limits import MOST_CELLS, MOST_CHARACTERS, MOST_CSV_BYTES, MOST_ROWS, size_refusal
from mdvrp_desktop.workbook.grids.grid import Grid, Raw, error_value, padded, within_length

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_TURKISH, _WESTERN = "çğıİöşüâîû", "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"
_CODE_PAGES = (
    ("cp1254", for_tr("Turkish (Windows)"), _TURKISH),
    ("cp1252", for_tr("Western European (Windows)"), _WESTERN),
    ("cp857", for_tr("Turkish (DOS)"), _TURKISH),
    ("mac_turkish", for_tr("Turkish (Mac)"), _TURKISH),
    ("cp1250", for_tr("Central European (Windows)"), "ąćęłńóśźżáčďéěíňřšťúůýžőűöüăâîşţ"),
    ("cp850", for_tr("Western European (DOS)"), _WESTERN),
    ("mac_roman", for_tr("Western European (Mac)"), _WESTERN),
)
_SIGNS = "€£°²³–—’“”×\u00a0"
_SEPARATORS = "\t;|,"  # a comma may also be a decimal mark, so it loses ties
_ERROR = re.compile(r"#(?:N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|YOK|SAYI/0!|DEĞER!|BAŞV!|AD\?|SAYI!)")
_SAMPLE = 200_000
_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
_LAST_LINE = "\ud800"  # no decoded text holds half a character


def csv_grid(name: str, data: bytes) -> Grid:
    if len(data) > MOST_CSV_BYTES:
        message = tr("“{name}” is larger than the limit of {limit} MB.")
        raise WorkbookError(message.format(name=name, limit=amount(MOST_CSV_BYTES / 1e6, 0)))
    text, caution = _decoded(data)
    if len(re.findall("[\0-\x08]", text[:1000])) > 3 or re.match(r"\s*(?:%PDF|\{\\rtf)", text):
        raise WorkbookError(tr("The file is not a workbook. Choose an .xlsx, .xlsm, .xls, .ods or .csv file."))
    if re.match(r"\s*<(?:\?xml|!doctype|html|table|meta|head)", text, re.IGNORECASE):
        raise WorkbookError(
            tr("The file is a web page or XML. Open it in Excel, save it as .xlsx, and open that copy.")
        )
    text = text.rstrip("\x1a\r\n")
    if hint := re.match(r'"?sep=([^"\r\n])"?[,;]*(?:\r\n?|\n|$)', text, re.IGNORECASE):
        separator, text = hint[1], text[hint.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _lines_split_by(text[:_SAMPLE], candidate))
    rows = _rows(name, text, separator)
    counts = tuple(map(len, rows))
    return Grid(name, padded(rows, max(counts, default=0)), field_counts=counts, caution=caution)


def _decoded(data: bytes) -> tuple[str, str]:
    """The text, and a caution if its letters are a guess."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:400].count(0) > len(data[:400]) / 4:
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), ""
    except UnicodeDecodeError:
        text = data.decode(encoding or "utf-8", "replace")
        # Other code pages seldom make valid UTF-8 by chance.
        if encoding or 3 * text.count("\ufffd") < len(text) - len(text.encode("ascii", "ignore")):
            return text, tr("Some letters are damaged, and show as \ufffd. Check the names.")
    if len(re.findall(rb"[\xc0-\xff]{4}", data[:_SAMPLE])) * 8 > len(re.findall(rb"[\x80-\xff]", data[:_SAMPLE])):
        encoding, label = "cp1251", for_tr("Cyrillic (Windows)")
    else:
        high = data.translate(None, bytes(range(128)))[:_SAMPLE]
        encoding, label, _ = max(_CODE_PAGES, key=lambda page: _letters_among(high.decode(page[0], "replace"), page[2]))
    caution = tr("The file names no encoding, and was read as {encoding}. If names look wrong, save it as CSV UTF-8.")
    return data.decode(encoding, "replace"), "" if encoding == "cp1254" else caution.format(encoding=tr(label))


def _letters_among(text: str, alphabet: str) -> int:
    usual = set(alphabet + alphabet.upper() + _SIGNS)
    return sum(letter in usual for letter in text)


def _lines_split_by(sample: str, separator: str) -> tuple[bool, int]:
    """Whether it splits most lines, and how many it splits into the commonest number of fields."""
    unquoted = re.sub(r'"[^"]*"', "q", sample)
    counts = [line.count(separator) for line in unquoted.splitlines()[:200] if line.strip()]
    split = [count for count in counts if count]
    is_usual = len(split) * 2 > len(counts)
    return is_usual, len(split) if is_usual else max(map(split.count, split), default=0)


def _rows(name: str, text: str, separator: str) -> list[list[Raw]]:
    if text.count(separator) > 2 * MOST_CELLS:  # they may all be in one row, which is split before it can be counted
        message = tr("“{name}” has more than {limit} cells. Delete the rows and columns that you do not need.")
        raise WorkbookError(message.format(name=name, limit=amount(MOST_CELLS)))
    rows: list[list[Raw]] = []
    blank: list[Raw] = []
    width = 1
    # A quotation mark that is never closed swallows the rest of the file, and this last line with it.
    lines = chain((line[0] for line in _LINE.finditer(text)), [_LAST_LINE])
    message = tr("Row {row} of “{name}” has a quotation mark that is never closed. Close or remove it.")
    try:
        for fields in csv.reader(lines, delimiter=separator, skipinitialspace=separator != " "):
            if not fields and len(rows) < MOST_ROWS:
                rows.append(blank)
                continue
            if fields == [_LAST_LINE]:
                return rows
            if fields and fields[-1].endswith(_LAST_LINE):
                break
            width = max(width, len(fields))
            if refusal := size_refusal(name, len(rows) + 1, width):
                raise WorkbookError(refusal)
            rows.append([_value(field) if field[:1] in "#=" or field[MOST_CHARACTERS:] else field for field in fields])
    except csv.Error:
        message = tr(
            "Row {row} of “{name}” has a cell of more than {limit} characters, or a quotation mark that is never "
            "closed. Shorten the cell, or close the mark."
        )
    raise WorkbookError(message.format(row=len(rows) + 1, name=name, limit=amount(MOST_CHARACTERS)))


def _value(field: str) -> Raw:
    if _ERROR.fullmatch(field):
        return error_value(field)
    is_wrapped = field.startswith('="') and field.endswith('"')  # how exports keep leading zeros
    return within_length(field[2:-1] if is_wrapped else field)
