"""The grid of a CSV file, in whatever encoding and with whatever separator."""

import codecs
import csv
import re
from contextlib import suppress
from io import StringIO
from itertools import chain, islice

from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.limits import size_refusal
from mdvrp_desktop.workbook.grids.grid import Grid, Raw, error_value, padded

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_TURKISH, _WESTERN = "çğıİöşüâîû", "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"
_CODE_PAGES = (
    ("cp1254", "Turkish (Windows)", _TURKISH),
    ("cp1252", "Western European (Windows)", _WESTERN),
    ("cp857", "Turkish (DOS)", _TURKISH),
    ("mac_turkish", "Turkish (Mac)", _TURKISH),
    ("cp1250", "Central European (Windows)", "ąćęłńóśźżáčďéěíňřšťúůýžőűöüăâîşţ"),
    ("cp850", "Western European (DOS)", _WESTERN),
    ("mac_roman", "Western European (Mac)", _WESTERN),
)
_SIGNS = "€£°²³–—’“”×\u00a0"
_SEPARATORS = "\t;|,"  # a comma may also be a decimal mark, so it loses ties
_ERROR = re.compile(r"#(?:N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|YOK|SAYI/0!|DEĞER!|BAŞV!|AD\?|SAYI!)")
_SAMPLE = 200_000
_LAST_LINE = "\uffff"


def csv_grid(name: str, data: bytes) -> Grid:
    text, caution = _decoded(data)
    if len(re.findall("[\0-\x08]", text[:1000])) > 3 or re.match(r"\s*(?:%PDF|\{\\rtf)", text):
        raise WorkbookError("The file is not a workbook. Choose an .xlsx, .xlsm, .xls, .ods or .csv file.")
    if re.match(r"\s*<(?:\?xml|!doctype|html|table|meta|head)", text, re.IGNORECASE):
        raise WorkbookError("The file is a web page or XML. Open it in Excel, save it as .xlsx, and open that copy.")
    text = text.rstrip("\x1a")
    if hint := re.match(r'"?sep=(.)"?[,;]*(?:\r\n?|\n)', text, re.IGNORECASE):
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
        if encoding or 3 * text.count("\ufffd") < len(re.findall("[^\0-\x7f]", text)):
            return text, "Some letters are damaged, and show as \ufffd. Check the names."
    if len(re.findall(rb"[\xc0-\xff]{4}", data[:_SAMPLE])) * 8 > len(re.findall(rb"[\x80-\xff]", data[:_SAMPLE])):
        encoding, label = "cp1251", "Cyrillic (Windows)"
    else:
        high = bytes(islice((byte for byte in data if byte > 127), _SAMPLE))
        encoding, label, _ = max(_CODE_PAGES, key=lambda page: _letters_among(high.decode(page[0], "replace"), page[2]))
    caution = f"The file names no encoding, and was read as {label}. If names look wrong, save it as CSV UTF-8."
    return data.decode(encoding, "replace"), "" if encoding == "cp1254" else caution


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
    rows: list[list[Raw]] = []
    width = 1
    # A quotation mark that is never closed swallows the rest of the file, and this last line with it.
    lines = chain(StringIO(text, newline=""), [_LAST_LINE])
    with suppress(csv.Error):
        for fields in csv.reader(lines, delimiter=separator, skipinitialspace=True):
            if fields == [_LAST_LINE]:
                return rows
            if fields and fields[-1].endswith(_LAST_LINE):
                break
            rows.append([_value(field) if field[:1] in "#=" else field for field in fields])
            width = max(width, len(fields))
            if refusal := size_refusal(name, len(rows), width):
                raise WorkbookError(refusal)
    raise WorkbookError(
        f"Row {len(rows) + 1} of “{name}” has a quotation mark that is never closed. Close or remove it."
    )


def _value(field: str) -> Raw:
    if _ERROR.fullmatch(field):
        return error_value(field)
    return field[2:-1] if field.startswith('="') and field.endswith('"') else field  # how exports keep leading zeros
