"""A sheet's cells as the file holds them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import NamedTuple

from mdvrp_desktop.names import quoted
from mdvrp_desktop.tables.table import Bad

Raw = str | float | bool | date | time | timedelta | Bad
"""A blank is the empty text."""

Progress = Callable[[float, str], None]
"""Called with the share done and what is being read. It may raise to cancel."""


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True, eq=False)
class Grid:
    name: str
    rows: list[list[Raw]]
    """From A1, all of one length."""
    merges: tuple[Merge, ...] = ()
    hidden: bool = False
    refusal: str = ""
    """Why the sheet was left unread."""
    field_counts: tuple[int, ...] = ()
    """Of each line of a CSV file."""
    caution: str = ""
    """A guess that reading it took."""

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0


@dataclass
class Survey:
    """What calamine does not tell of a sheet, or tells only after it has taken the memory."""

    height: int = 0
    width: int = 0
    bad: dict[tuple[int, int], Bad] = field(default_factory=dict)
    percents: list[tuple[int, int]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)

    def reach(self, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)


def error_value(text: str) -> Bad:
    return Bad(text, f"The cell holds the error {text}. Mend its formula, or type the value.")


def unstored_formula(formula: str) -> Bad:
    shown = f" {quoted('=' + formula)}" if formula else ""
    return Bad(
        f"={formula}",
        f"The formula{shown} has no stored value. Open the workbook in Excel or LibreOffice and save it, or type "
        "the value.",
    )


def padded(rows: Iterable[list[Raw]], width: int) -> list[list[Raw]]:
    return [row if len(row) >= width else [*row, *[""] * (width - len(row))] for row in rows]
