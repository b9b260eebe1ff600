"""Surveys an .ods file for what calamine leaves out: errors, formulas without a value, percentages and merges."""

from itertools import product
from xml.parsers import expat

from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.limits import MOST_BYTES, size_refusal
from mdvrp_desktop.workbook.grids.grid import Merge, Survey, error_value, unstored_formula
from mdvrp_desktop.workbook.grids.packages import too_large

CONTENT_PART = "content.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")


def survey_ods(content: bytes) -> dict[str, Survey]:
    walker = _Walker()
    parser = expat.ParserCreate()
    parser.StartElementHandler = walker.start
    parser.EndElementHandler = walker.end
    parser.CharacterDataHandler = walker.text.append
    parser.Parse(content, True)
    return walker.surveys


class _Walker:
    """Follows the rows and cells, each of which may stand for many repeats of itself."""

    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self.text: list[str] = []
        self._sheet = ""
        self._row = self._column = self._text_size = 0
        self._row_repeats = self._repeats = 1
        self._cell: dict[str, str] = {}
        self._has_paragraph = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell, self._has_paragraph = attributes, False
            self._repeats = int(attributes.get("table:number-columns-repeated", 1))
            self.text.clear()
        elif tag == "text:p":
            self._has_paragraph = True
        elif tag == "text:s":
            self._count_text(int(attributes.get("text:c", 1)))
        elif tag == "table:table-row":
            self._column, self._row_repeats = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            self._sheet, self._row = attributes.get("table:name", ""), 0
            self.surveys[self._sheet] = Survey()

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            if self._has_paragraph or "office:value-type" in self._cell or "table:formula" in self._cell:
                self._note_cell(self.surveys[self._sheet])
            self._column += self._repeats
        elif tag == "table:table-row":
            self._row += self._row_repeats

    def _note_cell(self, survey: Survey) -> None:
        cell, row, column = self._cell, self._row, self._column
        survey.reach(row + self._row_repeats - 1, column + self._repeats - 1)
        if refusal := size_refusal(self._sheet, survey.height, survey.width):
            raise WorkbookError(refusal)
        self._count_text(sum(map(len, self.text)))
        places = product(range(row, row + self._row_repeats), range(column, column + self._repeats))
        if cell.get("calcext:value-type") == "error":
            survey.bad |= dict.fromkeys(places, error_value("".join(self.text).strip()))
        elif "office:value-type" not in cell and not self._has_paragraph:
            survey.bad |= dict.fromkeys(places, unstored_formula(cell["table:formula"].partition("=")[2]))
        elif cell.get("office:value-type") == "percentage":
            survey.percents += places
        if "table:number-rows-spanned" in cell or "table:number-columns-spanned" in cell:
            height, width = (int(cell.get(f"table:number-{side}-spanned", 1)) for side in ("rows", "columns"))
            survey.merges.append(Merge(row, column, row + height - 1, column + width - 1))

    def _count_text(self, length: int) -> None:
        self._text_size += length * self._row_repeats * self._repeats
        if self._text_size > MOST_BYTES:
            raise too_large(self._text_size)
