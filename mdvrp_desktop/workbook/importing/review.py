"""What an import has to tell and to ask. The window and the command line show the same."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum, auto
from itertools import groupby

from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.names import quoted
from mdvrp_desktop.tables.faults import Fault
from mdvrp_desktop.tables.table import Table, Tables


class Topic(Enum):
    ROLE = auto()
    DECIMAL = auto()
    DATES = auto()
    TOWN = auto()


@dataclass(frozen=True)
class Question:
    """It always has an answer, which is a guess until the planner gives one."""

    topic: Topic
    subject: str
    """The sheet's index, or the text that was looked up as a town."""
    text: str
    choices: tuple[tuple[str, str], ...]
    """Each answer with its wording."""
    answer: str


@dataclass
class Account:
    """What became of one sheet."""

    name: str
    summary: str = ""
    details: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    """They name the cells of the imported file."""
    used: int = 0
    left_out: dict[str, list[int]] = field(default_factory=dict)
    """The sheet's rows, by a sentence with {rows} that says why. With `used`, they are all below the headings."""
    table: Table | None = None
    """What came in. None where nothing did."""

    def warn(self, message: str, cell: str = "") -> None:
        self.faults.append(Fault("warning", message, self.name, cell))


@dataclass(frozen=True)
class Review:
    tables: Tables
    """With the import done."""
    accounts: tuple[Account, ...]
    """One for each sheet."""
    notes: tuple[str, ...]
    questions: tuple[Question, ...]
    problems: tuple[Fault, ...]
    """One for each cause."""
    can_be_solved: bool
    is_new_week: bool = False
    """The orders are replaced, so that the old plan has no meaning."""
    unserved: tuple[str, ...] = ()
    """Last week's, that can be carried over."""
    plan_start: datetime | None = None
    """Where the import sets it."""

    @property
    def brings_anything(self) -> bool:
        return any(account.table is not None for account in self.accounts)


def some(names: Iterable[str], most: int = 4) -> str:
    return listed([quoted(name) for name in names], most)


def row_numbers(rows: Sequence[int]) -> str:
    """As a spreadsheet numbers them: 4–6 and 9."""
    runs = [[row + 1 for _, row in run] for _, run in groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0])]
    return listed([str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs], 8)
