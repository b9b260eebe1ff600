"""Tables as plain data, so that the screen, a workbook and paper show the same figures."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from math import fsum, isinf
from typing import Literal

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.wording import amount, fixed, moment, money, percent
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.days import day_name

Kind = Literal["text", "count", "quantity", "km", "money", "share", "moment", "duration", "day"]
"""A share of 1 is 100%. A moment is in hours after the plan's start, a duration in hours, and its first day is 0."""

Value = str | float | None
"""None is a blank. Infinity is no limit."""
Cells = dict[str, Value]


@dataclass(frozen=True)
class Column:
    key: str
    title: str
    kind: Kind = "text"
    unit: str = ""
    summed: bool = False

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    @property
    def numeric(self) -> bool:
        return self.kind != "text"


@dataclass(frozen=True)
class Row:
    cells: Mapping[str, Value]
    """By column key."""
    place: str | None = None
    trip: int | None = None
    """An index into the plan's trips."""
    marked: bool = False
    """To be shown in bold, like the chosen term among those allowed."""
    order: str | None = None
    load: Load | None = None
    """None where the row is about a whole order, however it is cut."""

    def __getitem__(self, column: Column) -> Value:
        return self.cells.get(column.key)


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]

    @property
    def total(self) -> Row | None:
        """The sums of the columns that can be added up, if there are any."""
        keys = [column.key for column in self.columns if column.summed]
        if not keys or not self.rows:
            return None
        sums = {key: fsum(float(row.cells.get(key) or 0) for row in self.rows) for key in keys}
        return Row({self.columns[0].key: tr("Total"), **sums}, marked=True)

    def only(self, keys: Collection[str]) -> "Table":
        return replace(self, columns=tuple(column for column in self.columns if column.key in keys))

    def without(self, keys: Collection[str]) -> "Table":
        return replace(self, columns=tuple(column for column in self.columns if column.key not in keys))


def make_table(title: str, columns: Sequence[Column | None], rows: Iterable[Row]) -> Table:
    """A column that the problem has no use for is given as None."""
    return Table(title, tuple(filter(None, columns)), tuple(rows))


def cell_text(value: Value, kind: Kind, settings: Settings) -> str:
    """A cell as it is printed."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinf(value):
        return "" if kind == "moment" else tr("unlimited")
    match kind:
        case "money":
            return money(value)
        case "km":
            return fixed(value, 1)
        case "share":
            return percent(round(value, 2))
        case "moment":
            return moment(value, settings)
        case "duration":
            return moment(value, Settings())
        case "day":
            return day_name(int(value), settings, brief=True)
    return amount(value)


def clock_time(hours: float, settings: Settings) -> datetime | None:
    """To the minute. None where the plan has no start, or the calendar has no such day."""
    try:
        return settings.plan_start + timedelta(minutes=round(hours * 60)) if settings.plan_start else None
    except OverflowError:
        return None
