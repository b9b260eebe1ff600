"""The terms in which the schema describes a table."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from mdvrp_desktop.language import ENGLISH, TURKISH, for_tr, language, tr
from mdvrp_desktop.names import bare
from mdvrp_desktop.tables.turkish import DRIVING_HOURS, local_word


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
    HOURS = "hours"  # str, which `read_hours` understands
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

    @property
    def noun(self) -> str:
        """In the planner's language, for a sentence such as “If it is a product, …”."""
        return tr(_NOUNS[self])


_NOUNS = {
    Entity.NODE: for_tr("node"),
    Entity.CUSTOMER: for_tr("customer"),
    Entity.DEPOT: for_tr("depot"),
    Entity.PORT: for_tr("port"),
    Entity.ORDER: for_tr("order"),
    Entity.PRODUCT: for_tr("product"),
    Entity.TERM: for_tr("term"),
    Entity.VEHICLE: for_tr("vehicle"),
    Entity.OPERATION: for_tr("operation"),
    Entity.SAILING: for_tr("sailing"),
    Entity.DESTINATION: for_tr("destination"),
}


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    """Its key, and its heading in English."""
    kind: Kind
    help: str
    """scripts/catalogue.py enters it in the catalogue, and it goes through `tr` where it is shown."""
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

    @property
    def title(self) -> str:
        """Its name as the planner sees it."""
        return self.title_in(language())

    def title_in(self, code: str) -> str:
        is_driving = code == TURKISH and self.name == "Hours" and self.kind is Kind.NUMBER
        return DRIVING_HOURS if is_driving else local_word(self.name, code)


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

    @property
    def title(self) -> str:
        """Its name as the planner sees it."""
        return local_word(self.name)

    def language_of(self, sheet: str) -> str | None:
        """The language in which a sheet has this table's own name, if it has."""
        return next((code for code in (ENGLISH, TURKISH) if bare(sheet) == bare(local_word(self.name, code))), None)

    def index(self, column_name: str) -> int:
        return self._indexes[column_name]

    @cached_property
    def _indexes(self) -> dict[str, int]:
        return {column.name: index for index, column in enumerate(self.columns)}

    @property
    def is_matrix(self) -> bool:
        return self.across is Entity.NODE
