"""A sheet's cells as the file holds them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import NamedTuple

from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import quoted
from mdvrp_desktop.tables.limits import MOST_CHARACTERS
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
    """From A1, all of one length. Blank rows may be one and the same list."""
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
    """What calamine does not tell of a sheet."""

    height: int = 0
    width: int = 0
    values: dict[tuple[int, int], Raw] = field(default_factory=dict)
    """Those that it gives as blanks, or gives wrongly."""
    percents: list[tuple[int, int]] = field(default_factory=list)
    clocks: list[tuple[int, int]] = field(default_factory=list)
    """Cells whose format shows a time and no date."""
    merges: list[Merge] = field(default_factory=list)

    def reach(self, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)


def error_value(text: str) -> Bad:
    return Bad(text, tr("The cell holds the error {error}. Mend its formula, or type the value.").format(error=text))


def unstored_formula(formula: str) -> Bad:
    if not formula:
        return Bad(
            "=",
            tr(
                "The formula has no stored value. Open the workbook in Excel or LibreOffice and save it, or type the "
                "value."
            ),
        )
    message = tr(
        "The formula {formula} has no stored value. Open the workbook in Excel or LibreOffice and save it, or type the "
        "value."
    )
    return Bad(f"={formula}", message.format(formula=quoted(f"={formula}")))


def within_length(raw: Raw) -> Raw:
    if not isinstance(raw, str) or len(raw) <= MOST_CHARACTERS:
        return raw
    message = tr("The cell holds {count} characters, and the limit is {limit}. Shorten it.")
    return Bad(f"{raw[:40]}…", message.format(count=amount(len(raw)), limit=amount(MOST_CHARACTERS)))


def padded(rows: Iterable[list[Raw]], width: int) -> list[list[Raw]]:
    blank: list[Raw] = [""] * width
    return [blank if not row else row if len(row) >= width else row + blank[len(row) :] for row in rows]
