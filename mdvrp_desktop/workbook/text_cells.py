"""Text that stays the same text in a workbook, whatever it looks like."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from openpyxl.cell.cell import Cell, MergedCell

_NOT_XML = "\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff"  # what XML cannot hold, or would normalise
_UNSAFE = re.compile(f"[{_NOT_XML}]|_(?=x[0-9A-Fa-f]{{1,4}}[_{_NOT_XML}])")  # and what would be read as an escape
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
LONGEST_TEXT = 32_767
"""The most that Excel takes in one cell."""


def escaped(text: str) -> str:
    """The text as the file holds it, with `_x000D_` for a carriage return and so on."""
    return _UNSAFE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def put(cell: "Cell | MergedCell", value: object) -> None:
    """Set a cell's value. Text never becomes a formula, an error or a number."""
    if isinstance(value, str):
        # Past openpyxl's setter, which would cut the escaped text in the middle of an escape.
        cell._value = escaped(value[:LONGEST_TEXT]) or None  # type: ignore[union-attr]
        cell.data_type = "s" if value else "n"
    else:
        cell.value = value  # type: ignore[assignment]


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)


def number_text(value: float) -> str:
    """With every digit, so that it is read back as the same number."""
    return str(value).removesuffix(".0")
