"""Surveys one sheet of an .xlsx file, by parsing all its XML."""

import re
from functools import lru_cache

from mdvrp_desktop.tables.limits import MOST_COLUMNS, size_refusal
from mdvrp_desktop.workbook.grids.grid import Merge, Survey, error_value, unstored_formula
from mdvrp_desktop.workbook.grids.markup import Done, Walker
from mdvrp_desktop.workbook.grids.number_formats import Styles

_LAST_ROW = 1_048_576
_CORNER = re.compile(r"\$?([A-Za-z]{1,3})?\$?([0-9]{1,20})?")
_DIGITS = "0123456789"


class SheetWalker(Walker):
    """Stops at the first cell that puts the sheet over the limit."""

    def __init__(self, styles: Styles, zeros_stand_in: bool) -> None:
        super().__init__()
        self.survey = Survey()
        self._styles, self._zeros_stand_in = styles, zeros_stand_in
        self._row, self._column = 0, -1
        self._cell: dict[str, str] = {}
        self._formula: str | None = None
        self._value: str | None = None
        self._rows_from = self._rows_to = 0
        self._error_value, self._unstored_formula = lru_cache(error_value), lru_cache(unstored_formula)

    def cells_alone(self, xml: bytes) -> bytes:
        """The walked sheet without its other elements, at some of which calamine gives up."""
        if not self.survey.height or self._rows_to <= self._rows_from:
            return b"<worksheet><sheetData/></worksheet>"
        return b"<worksheet>%s</worksheet>" % xml[self._rows_from : xml.index(b">", self._rows_to) + 1]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self._cell, self._formula, self._value = attributes, None, None
        elif tag in ("v", "f"):
            self.text.clear()
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)) - 1, -1
        elif tag == "sheetData":
            self._rows_from = self.position
        elif tag == "mergeCell" and (merge := _merge(attributes.get("ref", ""))):
            self.survey.merges.append(merge)

    def end(self, tag: str) -> None:
        if self._rows_to:
            return
        if tag == "v":
            self._value = "".join(self.text).strip()
        elif tag == "c":
            self._end_cell()
        elif tag == "f":
            self._formula = "".join(self.text)
        elif tag == "is":
            self._value = "text"
        elif tag == "row":
            self._row += 1
            self.text.clear()
        elif tag == "sheetData":
            self._rows_to = self.position

    def _end_cell(self) -> None:
        cell, survey, value = self._cell, self.survey, self._value
        if (reference := cell.get("r")) is None:
            row, column = self._row, self._column + 1
        else:
            letters = reference.rstrip(_DIGITS)
            row, column = int(reference[len(letters) :]) - 1, _column(letters)
        self._column = column
        if value is None and self._formula is None:  # formatted blank cells may reach far, and cost nothing
            return
        if row < 0:
            raise ValueError("rows count from 1")
        if row >= survey.height or column >= survey.width:
            survey.reach(row, column)
            if size_refusal("", survey.height, survey.width):
                raise Done
        if value and cell.get("t") == "e":
            survey.values[row, column] = self._error_value(value)
        elif self._formula is not None and self._is_unstored():
            survey.values[row, column] = self._unstored_formula(self._formula)
        elif (style := _style(cell.get("s", "0"))) in self._styles.percents:
            survey.percents.append((row, column))
        elif style in self._styles.clocks:
            survey.clocks.append((row, column))

    def _is_unstored(self) -> bool:
        is_empty_text = self._value is not None and self._cell.get("t") == "str"
        return not (self._value or is_empty_text) or (self._zeros_stand_in and self._value == "0")


@lru_cache(maxsize=4096)
def _style(text: str) -> int:
    return int(text) if text.isdecimal() else 0


@lru_cache(maxsize=MOST_COLUMNS)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,12}", letters):
        raise ValueError("a cell has no proper address")
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _merge(reference: str) -> Merge | None:
    """Also “A:B” for whole columns, and “1:3” for whole rows."""
    first, _, last = reference.partition(":")
    start, end = _CORNER.fullmatch(first), _CORNER.fullmatch(last)
    if not (start and end and start.lastindex and end.lastindex):
        return None
    top, bottom = sorted((int(start[2] or 1), int(end[2] or _LAST_ROW)))
    left, right = sorted((_column(start[1] or "A"), _column(end[1]) if end[1] else MOST_COLUMNS - 1))
    return Merge(top - 1, left, bottom - 1, right) if top else None
