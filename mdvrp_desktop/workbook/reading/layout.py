"""Where a table stands in its sheet, and what each of the sheet's columns means."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import islice

from mdvrp_desktop.names import NameIndex, trimmed
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.cells.numbers import written_number
from mdvrp_desktop.tables.columns import Column, Entity, Kind, TableSpec
from mdvrp_desktop.tables.faults import Cause, Fault, Severity, address
from mdvrp_desktop.tables.table import Bad
from mdvrp_desktop.workbook.grids import Grid, Raw

ACROSS = "Own column"
"""The meaning of a column that holds the values of the product, term or node in its heading."""
_ROWS_SEARCHED = 60


@dataclass(frozen=True)
class Known:
    """The names that the other tables define."""

    nodes: NameIndex = field(default_factory=NameIndex)
    products: NameIndex = field(default_factory=NameIndex)
    terms: NameIndex = field(default_factory=NameIndex)
    vouched: Collection[tuple[str, str]] = ()
    """A table and a name in it that is a real one, though it looks like a total or like another kind of heading."""
    version: int = schema.FORMAT_VERSION
    """The format whose columns are looked for."""
    states_version: bool = False
    """The workbook says that it is in today's format, so no heading of that format is an older product."""

    def of(self, entity: Entity | None) -> NameIndex:
        indexes = {Entity.NODE: self.nodes, Entity.PRODUCT: self.products, Entity.TERM: self.terms}
        return indexes.get(entity.family, NameIndex()) if entity else NameIndex()

    def vouches(self, spec: TableSpec, raw: Raw) -> bool:
        return (spec.name, trimmed(raw_text(raw))) in self.vouched


@dataclass
class Layout:
    spec: TableSpec
    grid: Grid
    header_row: int
    """-1 where there are no headings."""
    titles: list[str]
    """The heading of each of the sheet's columns."""
    meanings: dict[int, str] = field(default_factory=dict)
    """By the sheet's column: the name of one of `meaningful_columns(spec)`, or ACROSS."""
    units: dict[int, str] = field(default_factory=dict)
    transposed: bool = False
    """The grid is the sheet with its rows and columns exchanged."""
    remarks: list[Fault] = field(default_factory=list)
    version: int = schema.FORMAT_VERSION
    reshaped: bool = False
    """Labels that the sheet lacks have been supplied."""
    held_back: bool = False
    """As in `Source`."""
    explained: frozenset[int] = frozenset()
    """The columns that a remark has already said not to be read."""

    def position(self, meaning: str) -> int | None:
        return next((column for column, found in self.meanings.items() if found == meaning), None)

    @property
    def across(self) -> list[int]:
        return sorted(column for column, meaning in self.meanings.items() if meaning == ACROSS)

    @property
    def is_lines(self) -> bool:
        """A wide table given as one row for each value, as an ERP exports it."""
        return self.spec.wide is not None and self.position(self.spec.wide.name) is not None

    def column(self, position: int) -> Column:
        meaning = self.meanings[position]
        if meaning == ACROSS and self.spec.wide:
            return self.spec.wide
        return next(column for column in meaningful_columns(self.spec) if column.name == meaning)

    def address(self, row: int, column: int) -> str:
        return "" if row < 0 else address(column, row) if self.transposed else address(row, column)

    def remark(
        self, severity: Severity, message: str, row: int = -1, column: int = 0, cause: Cause | None = None
    ) -> None:
        self.remarks.append(
            Fault(severity, message, self.grid.name, self.address(row, column), self.spec.name, cause=cause)
        )


@cache
def meaningful_columns(spec: TableSpec, version: int = schema.FORMAT_VERSION) -> tuple[Column, ...]:
    """The schema's columns. In a wide table, the key is followed by those of its form with one row for each value."""
    columns = tuple(column for column in spec.columns if column.since <= version)
    if spec.wide is None:
        return columns
    if spec.across is Entity.PRODUCT:
        product = Column("Product", Kind.ID, "", schema.PRODUCT_NAMES)
        return (columns[0], product, spec.wide, *columns[1:])
    if spec.is_matrix:
        return (*spec.columns, schema.ROADS.columns[1], spec.wide)
    return (*spec.columns, spec.wide) if spec is schema.ALLOWANCES else spec.columns


def is_blank(raw: Raw) -> bool:
    return isinstance(raw, str) and not trimmed(raw)


def is_numeric(raw: Raw) -> bool:
    """A number, however written, or an error that may stand for one."""
    return written_number(raw) is not None if isinstance(raw, str) else isinstance(raw, float | int | Bad)


def texts(row: Sequence[Raw]) -> list[str]:
    return ["" if is_blank(raw) else raw_text(raw) for raw in row]


def filled_rows(grid: Grid, start: int = 0, most: int = _ROWS_SEARCHED) -> Iterator[int]:
    blank = [""] * grid.width
    rows = (at for at in range(start, len(grid.rows)) if grid.rows[at] != blank)
    return islice((at for at in rows if not all(map(is_blank, grid.rows[at]))), most)
