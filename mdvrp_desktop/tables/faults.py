"""What is wrong with a workbook, as data that the window and the command line both show."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning"]


class WorkbookError(Exception):
    """A file that cannot be opened at all. The message is for the planner."""


@dataclass(frozen=True)
class Fault:
    """An error stops the solving; a warning does not."""

    severity: Severity
    message: str
    """The cause and the remedy."""
    sheet: str = ""
    """As the file names it."""
    cell: str = ""
    """Such as B7, where the file has it, or where a new sheet would."""
    table: str = ""
    """The name in the schema."""
    row: int | None = None
    """An index into the table's rows; None for a heading or the whole table."""
    column: int | None = None

    @property
    def is_error(self) -> bool:
        return self.severity == "error"

    @property
    def place(self) -> str:
        return "!".join(filter(None, (self.sheet, self.cell)))

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


def has_errors(faults: Iterable[Fault]) -> bool:
    return any(fault.is_error for fault in faults)


def column_letters(column: int) -> str:
    """A for 0, AA for 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def address(row: int, column: int) -> str:
    """A1 for row 0 and column 0."""
    return f"{column_letters(column)}{row + 1}"
