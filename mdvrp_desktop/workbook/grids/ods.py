"""Surveys an .ods file for what calamine leaves out: errors, formulas without a value, percentages and merges."""

import re
from datetime import datetime, timedelta
from itertools import product

from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.limits import size_refusal
from mdvrp_desktop.workbook.grids.grid import Merge, Raw, Survey, error_value, unstored_formula
from mdvrp_desktop.workbook.grids.markup import OnPiece, Walker
from mdvrp_desktop.workbook.grids.packages import too_large
from mdvrp_desktop.workbook.grids.refusals import check_sheet_count

CONTENT_PART = "content.xml"
_CELLS = ("table-cell", "covered-table-cell")
_BYTES_A_CELL = 15  # the least that it would take in an .xlsx file
_DURATION = re.compile(
    r"(-?)P(?:([0-9]{1,6})D)?(?:T(?:([0-9]{1,7})H)?(?:([0-9]{1,9})M)?(?:([0-9]{1,10}(?:\.[0-9]+)?)S)?)?"
)


def survey_ods(content: bytes, most_bytes: int, on_piece: OnPiece) -> list[Survey]:
    """In the order of the sheets. `most_bytes` limits the cells, as if each repeat were written out."""
    walker = _ContentWalker(most_bytes)
    walker.walk(content, on_piece)
    return walker.surveys


class _ContentWalker(Walker):
    """Follows the rows and cells, each of which may stand for many repeats of itself."""

    def __init__(self, most_bytes: int) -> None:
        super().__init__()
        self.surveys: list[Survey] = []
        self._most_bytes = most_bytes
        self._sheet = ""
        self._row = self._column = self._size = 0
        self._row_repeats = self._repeats = 1
        self._cell: dict[str, str] = {}
        self._has_paragraph = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell, self._has_paragraph = attributes, False
            self._repeats = _count(attributes, "table:number-columns-repeated")
            self.text.clear()
        elif tag == "p":
            self._has_paragraph = True
        elif tag == "s":
            self._count_bytes(_count(attributes, "text:c"))
        elif tag == "table-row":
            self._column, self._row_repeats = 0, _count(attributes, "table:number-rows-repeated")
        elif tag == "table":
            self._sheet, self._row = attributes.get("table:name", ""), 0
            self.surveys.append(Survey())
            check_sheet_count(len(self.surveys))

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            if self._has_paragraph or "office:value-type" in self._cell or "table:formula" in self._cell:
                self._note_cell(self.surveys[-1])
            self._column += self._repeats
        elif tag == "table-row":
            self._row += self._row_repeats

    def _note_cell(self, survey: Survey) -> None:
        cell, row, column = self._cell, self._row, self._column
        survey.reach(row + self._row_repeats - 1, column + self._repeats - 1)
        if refusal := size_refusal(self._sheet, survey.height, survey.width):
            raise WorkbookError(refusal)
        self._count_bytes(_BYTES_A_CELL + sum(map(len, self.text)))
        places = product(range(row, row + self._row_repeats), range(column, column + self._repeats))
        if (value := self._value()) is not None:
            survey.values |= dict.fromkeys(places, value)
        elif cell.get("office:value-type") == "percentage":
            survey.percents += places
        if "table:number-rows-spanned" in cell or "table:number-columns-spanned" in cell:
            height, width = (max(1, _count(cell, f"table:number-{side}-spanned")) for side in ("rows", "columns"))
            survey.merges.append(Merge(row, column, row + height - 1, column + width - 1))

    def _value(self) -> Raw | None:
        """None where calamine's is right. It gives a time of 24 hours or more as the file's own text."""
        cell = self._cell
        if cell.get("calcext:value-type") == "error":
            return error_value("".join(self.text).strip())
        if "office:value-type" not in cell and not self._has_paragraph:
            return unstored_formula(cell["table:formula"].partition("=")[2])
        if "office:time-value" in cell and (match := _DURATION.fullmatch(cell["office:time-value"])):
            days, hours, minutes, seconds = (float(number or 0) for number in match.groups()[1:])
            span = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
            return -span if match[1] else span if span.days else (datetime.min + span).time()
        return None

    def _count_bytes(self, each: int) -> None:
        self._size += each * self._row_repeats * self._repeats
        if self._size > self._most_bytes:
            raise too_large(self._size)


def _count(attributes: dict[str, str], name: str) -> int:
    count = int(attributes.get(name, 1))
    if not 0 <= count < 2**32:
        raise ValueError(f"{name} cannot be {count}")
    return count
