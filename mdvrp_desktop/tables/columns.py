"""The terms in which the schema describes a table."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property


class Kind(StrEnum):
    """What a column holds. Any cell may also be None (blank) or `Bad`."""

    ID = "id"  # str
    TEXT = "text"  # str
    CHOICE = "choice"  # str, one of the column's choices
    NUMBER = "number"  # float; infinity where the column has a word for it
    WHOLE = "whole"  # float without a fraction
    TICK = "tick"  # True, or None for no
    MOMENT = "moment"  # float (hours after the start), time (of the first day), datetime, or str (25:00, 08:00-17:00)
    DATE_TIME = "date and time"  # datetime
    HOURS = "hours"  # str, as typed, which `read_hours` understands
    ANY = "any"  # str, float, bool or datetime, as found


class Entity(StrEnum):
    NODE = "node"
    CUSTOMER = "customer"
    DEPOT = "depot"
    PORT = "port"
    ORDER = "order"
    PRODUCT = "product"
    TERM = "term"
    VEHICLE = "vehicle"
    OPERATION = "operation"
    SAILING = "sailing"
    DESTINATION = "destination"

    @property
    def family(self) -> "Entity":
        """Customers, depots and ports are nodes, and share their IDs."""
        return Entity.NODE if self in (Entity.CUSTOMER, Entity.DEPOT, Entity.PORT) else self


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    kind: Kind
    help: str
    aliases: str = ""
    """Other headings for it, separated by commas. Case, spaces and accents do not matter."""
    unit: str = ""
    """km, h, min, s, kg, km/h, %, ° or money."""
    default: float | str | None = None
    """What a blank means, where that is a value."""
    choices: tuple[str, ...] = ()
    """All that a CHOICE takes; suggestions for other kinds."""
    required: bool = False
    core: bool = False
    """Always shown. Other columns appear when they are used or asked for."""
    defines: Entity | None = None
    refers: Entity | None = None
    least: float = 0.0
    most: float = 1e12
    positive: bool = False
    infinity: str = ""
    """The word for an infinite value, where one is allowed."""
    lists: Entity | None = None
    """A cell holds several such names, with slashes between."""
    unless: str = ""
    """A required cell may be blank where this column is filled."""
    ends_day: bool = False
    """A date alone is the end of that day."""
    since: int = 1
    """The format version that first read it."""


@dataclass(frozen=True, eq=False)
class TableSpec:
    name: str
    help: str
    aliases: str
    columns: tuple[Column, ...]
    wide: Column | None = None
    """The cells of the further columns, of which there is one for each product, term or node."""
    across: Entity | None = None
    """What the headings of the further columns name."""
    required: bool = False
    core: bool = False
    since: int = 1
    """The format version that first read it. A sheet of that name in an older workbook is the planner's own."""

    def index(self, column_name: str) -> int:
        return self._indexes[column_name]

    @cached_property
    def _indexes(self) -> dict[str, int]:
        return {column.name: index for index, column in enumerate(self.columns)}

    @property
    def is_matrix(self) -> bool:
        return self.across is Entity.NODE
