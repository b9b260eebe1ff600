"""Keeps the work of reading a spreadsheet in proportion to its file, and tells the caller how far it is."""

from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.table import Bad
from mdvrp_desktop.workbook.grids.grid import Grid, Progress, Survey
from mdvrp_desktop.workbook.grids.refusals import memory_refusal

# Rows and cells that differ cannot be packed into less than a byte each, so only endless repeats reach these.
_HARMLESS_ELEMENTS, _ELEMENTS_A_BYTE = 1_000_000, 10
_HARMLESS_ROWS = 20_000


class Interrupted(BaseException):
    """Carries what the caller's `progress` raised past the code that takes any Exception for damage."""

    def __init__(self, cause: Exception) -> None:
        self.cause = cause


class Meter:
    def __init__(self, file_size: int, progress: Progress) -> None:
        self._progress, self._share, self._text = progress, 0.0, ""
        self._elements_left = max(_HARMLESS_ELEMENTS, _ELEMENTS_A_BYTE * file_size)
        self._most_rows = max(_HARMLESS_ROWS, file_size)

    def report(self, share: float, text: str) -> None:
        self._share, self._text = max(share, self._share), text
        try:
            self._progress(self._share, text)
        except Exception as error:
            raise Interrupted(error) from error

    def count_elements(self, count: int) -> None:
        self._elements_left -= count
        if self._elements_left < 0:
            raise memory_refusal()
        self.report(self._share, self._text)  # a chance to cancel

    def refusal(self, grid: Grid, survey: Survey) -> str:
        """Each row and each faulty cell will take far longer to check than it took to read."""
        rows = len(grid.rows) - grid.rows.count([""] * grid.width)
        if max(rows, sum(isinstance(value, Bad) for value in survey.values.values())) <= self._most_rows:
            return ""
        message = tr("The sheet “{sheet}” repeats the same cells more than {limit} times. Delete the repeats.")
        return message.format(sheet=grid.name, limit=amount(_HARMLESS_ROWS))
