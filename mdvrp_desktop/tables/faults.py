"""What is wrong with a workbook, as data that the window and the command line both show."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import trn

Severity = Literal["error", "warning"]
_FEWEST_UNLIKE = 3  # two faults with different words are clearer as two lines


class WorkbookError(Exception):
    """A file that cannot be opened at all. The message is for the planner."""


class Cause(NamedTuple):
    """What faults have in common, though their words differ or they are in different tables."""

    key: str
    subject: str = ""
    """Whom this one is about. Where it is given, the key is a sentence about them all, with {count} and {names}."""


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
    cause: Cause | None = field(default=None, compare=False)
    members: tuple["Fault", ...] = field(default=(), compare=False, repr=False)
    """The faults that this one line stands for. Its place is the first one's."""

    @property
    def each(self) -> tuple["Fault", ...]:
        """One for every cell concerned, in that cell's own words."""
        return self.members or (self,)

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


def by_cause(faults: Iterable[Fault]) -> list[Fault]:
    """One line for each cause, where its first fault stood."""
    single = [each for fault in faults for each in fault.each]
    causes = Counter((fault.severity, fault.cause.key) for fault in single if fault.cause)
    groups: dict[tuple[str, ...], list[Fault]] = {}
    for fault in single:
        key: tuple[str, ...] = (fault.severity, "" if fault.cause else fault.sheet, fault.message)
        if fault.cause and causes[fault.severity, fault.cause.key] >= _FEWEST_UNLIKE:
            key = (fault.severity, fault.cause.key)
        groups.setdefault(key, []).append(fault)
    return [_as_one(group) for group in groups.values()]


def _as_one(group: list[Fault]) -> Fault:
    first, more = group[0], len({(fault.place, fault.table, fault.row, fault.column) for fault in group}) - 1
    subjects = list(dict.fromkeys(fault.cause.subject for fault in group if fault.cause))
    if first.cause and len(subjects) > 1:
        message = first.cause.key.format(count=len(subjects), names=listed(subjects))
    elif more:
        sentence = trn("The same goes for {count} more cell.", "The same goes for {count} more cells.", more)
        message = f"{first.message} {sentence.format(count=more)}"
    else:
        message = first.message
    return replace(first, message=message, members=tuple(group)) if len(group) > 1 else first


def column_letters(column: int) -> str:
    """A for 0, AA for 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def address(row: int, column: int) -> str:
    """A1 for row 0 and column 0."""
    return f"{column_letters(column)}{row + 1}"
