"""The tables as typed, bad cells included.

Everything is immutable, and an edit shares all that it leaves alone, so a snapshot is a reference. Rows and columns
remember their place in the file through every edit. All positions count from 0.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, time
from functools import cached_property
from itertools import compress
from typing import NamedTuple, Self

from mdvrp_desktop.language import language
from mdvrp_desktop.tables.columns import Column, TableSpec
from mdvrp_desktop.tables.faults import Fault, Severity, address
from mdvrp_desktop.tables.schema import SCHEMA, SETTING_VALUES, SETTINGS


@dataclass(frozen=True)
class Bad:
    """What was typed in a cell that could not be understood."""

    text: str
    reason: str = field(compare=False)
    cell: str = field(default="", compare=False)
    """Its address, where the table was reshaped and the row and column do not give it."""


Cell = str | float | bool | datetime | time | Bad | None


class Row(NamedTuple):
    cells: tuple[Cell, ...]
    source: int | None = None
    """The sheet's row; None for a new one."""


class Heading(NamedTuple):
    name: str
    source: int | None = None
    """The sheet's column; None where the sheet lacks it."""


@dataclass(frozen=True, eq=False)
class Source:
    """A table as it was read."""

    sheet: str
    header_row: int
    """-1 where the sheet has no headings."""
    headings: tuple[Heading, ...]
    rows: tuple[Row, ...]
    reshaped: bool = False
    """The sheet has another shape, such as order lines, so that cells cannot be written back one by one."""
    scales: Mapping[int, float] = field(default_factory=dict)
    """By sheet column whose heading names another unit: the table's number is the sheet's times this."""
    transposed: bool = False
    """The sheet has the table's rows as its columns."""
    held_back: bool = False
    """It was read as format 1 read it, and today's format would read it otherwise."""
    unit: str = ""
    """What the quantities count, where order lines say so."""
    lines: Mapping[tuple[int | None, int], int] = field(default_factory=dict)
    """By a row's source and a column: the sheet's row of a cell that a later order line gave."""
    sequel: "tuple[int, Source] | None" = None
    """The table goes on in another sheet, whose rows are counted from this number."""

    @cached_property
    def cells_by_row(self) -> Mapping[int | None, tuple[Cell, ...]]:
        return {row.source: row.cells for row in self.rows}

    @cached_property
    def index_by_column(self) -> Mapping[int | None, int]:
        return {heading.source: index for index, heading in enumerate(self.headings) if heading.source is not None}


@dataclass(frozen=True, eq=False)
class Table:
    """Its columns are all of the schema's, in the schema's order, and then those for products, terms or nodes."""

    spec: TableSpec
    headings: tuple[Heading, ...]
    rows: tuple[Row, ...] = ()
    source: Source | None = None
    remarks: tuple[Fault, ...] = ()
    """What the reader found wrong with the sheet's layout. They last until the table is edited."""

    @classmethod
    def new(cls, spec: TableSpec, across: Iterable[str] = (), rows: Iterable[Sequence[Cell]] = ()) -> Self:
        names = [*(column.name for column in spec.columns), *across]
        return cls(spec, tuple(map(Heading, names))).with_rows_inserted(0, rows)

    @classmethod
    def keyed(cls, spec: TableSpec, across: Iterable[str], rows: Iterable[Sequence[Cell]]) -> Self:
        """A wide table from rows that hold only the key and the further columns."""
        skipped = [None] * (len(spec.columns) - 1)
        return cls.new(spec, across, ([key, *skipped, *values] for key, *values in rows))

    @property
    def name(self) -> str:
        return self.spec.name

    @property
    def title(self) -> str:
        return self.spec.title

    def heading(self, column: int, code: str | None = None) -> str:
        """In this language, or by default as the planner sees it."""
        is_fixed = column < len(self.spec.columns)
        return self.spec.columns[column].title_in(code or language()) if is_fixed else self.headings[column].name

    @property
    def across(self) -> tuple[str, ...]:
        """The products, terms or nodes that have a column."""
        return tuple(heading.name for heading in self.headings[len(self.spec.columns) :])

    @property
    def is_empty(self) -> bool:
        return all(cell is None for row in self.rows for cell in row.cells)

    def column(self, column: int, row: int | None = None) -> Column:
        """What a column holds; in Settings, that depends on the row."""
        if column >= len(self.spec.columns):
            assert self.spec.wide is not None
            return self.spec.wide
        if self.spec is SETTINGS and column == 1 and row is not None and row < len(self.rows):
            return SETTING_VALUES.get(str(self.rows[row].cells[0]), SETTINGS.columns[1])
        return self.spec.columns[column]

    def cell(self, row: int, column: int) -> Cell:
        return self.rows[row].cells[column]

    def values(self, column_name: str) -> list[Cell]:
        index = self.spec.index(column_name)
        return [row.cells[index] for row in self.rows]

    def is_used(self, column: int) -> bool:
        return any(row.cells[column] is not None for row in self.rows)

    def fault(self, severity: Severity, message: str, row: int | None = None, column: int | None = None) -> Fault:
        """A fault at a cell, at a heading (no row) or in the whole table (neither)."""
        sheet = self.source.sheet if self.source else self.title
        line = None if row is None else self.rows[row].source
        if (
            row is not None
            and line is not None
            and self.source
            and self.source.sequel
            and line >= self.source.sequel[0]
        ):
            offset, source = self.source.sequel
            part = Table(self.spec, source.headings, (Row(self.rows[row].cells, line - offset),), source)
            return replace(part.fault(severity, message, 0, column), row=row)
        return Fault(severity, message, sheet, self._address(row, column), self.name, row, column)

    def _address(self, row: int | None, column: int | None) -> str:
        if column is None:
            return ""
        if self.source is None:
            return address(0 if row is None else row + 1, column)
        if row is not None and isinstance(cell := self.cell(row, column), Bad) and cell.cell:
            return cell.cell
        sheet_row = self.source.header_row if row is None else self.rows[row].source
        sheet_row = self.source.lines.get((sheet_row, column), sheet_row)
        sheet_column = self.headings[column].source
        if sheet_column is None:
            sheet_column = self.headings[0].source
        if sheet_row is None or sheet_row < 0 or sheet_column is None:
            return ""
        return address(sheet_column, sheet_row) if self.source.transposed else address(sheet_row, sheet_column)

    def with_rows(self, rows: Iterable[Row]) -> Self:
        """For sorting and filtering: pass the same Row objects, which know their place in the file."""
        return replace(self, rows=tuple(rows), remarks=())

    def with_cells(self, changes: Mapping[tuple[int, int], Cell]) -> Self:
        """Set cells by (row, column). Rows past the end are added."""
        blank = Row((None,) * len(self.headings))
        rows = [*self.rows, *[blank] * (max((row for row, _ in changes), default=-1) + 1 - len(self.rows))]
        edited = {row: list(rows[row].cells) for row in {row for row, _ in changes}}
        for (row, column), value in changes.items():
            edited[row][column] = value
        for row, cells in edited.items():
            rows[row] = Row(tuple(cells), rows[row].source)
        return self.with_rows(rows)

    def with_rows_inserted(self, at: int, rows: Iterable[Sequence[Cell]]) -> Self:
        """Short rows are padded with blanks."""
        added = [Row((*cells, *[None] * (len(self.headings) - len(cells)))) for cells in rows]
        return self.with_rows([*self.rows[:at], *added, *self.rows[at:]])

    def without_rows(self, indexes: Iterable[int]) -> Self:
        gone = set(indexes)
        return self.with_rows(row for index, row in enumerate(self.rows) if index not in gone)

    def with_columns_added(self, names: Sequence[str]) -> Self:
        padding = (None,) * len(names)
        widened = replace(self, headings=(*self.headings, *map(Heading, names)))
        return widened.with_rows(Row(row.cells + padding, row.source) for row in self.rows)

    def with_column_renamed(self, column: int, name: str) -> Self:
        renamed = Heading(name, self.headings[column].source)
        return replace(self, headings=(*self.headings[:column], renamed, *self.headings[column + 1 :]), remarks=())

    def without_column(self, *columns: int) -> Self:
        gone = set(columns)
        kept = [column not in gone for column in range(len(self.headings))]
        narrowed = replace(self, headings=tuple(compress(self.headings, kept)))
        return narrowed.with_rows(Row(tuple(compress(row.cells, kept)), row.source) for row in self.rows)


@dataclass(frozen=True, eq=False)
class Tables:
    """Every table of the schema. One that the file lacks is empty and has no source."""

    by_name: Mapping[str, Table] = field(default_factory=lambda: {spec.name: Table.new(spec) for spec in SCHEMA})

    def __getitem__(self, table: TableSpec | str) -> Table:
        return self.by_name[table if isinstance(table, str) else table.name]

    def __iter__(self) -> Iterator[Table]:
        return iter(self.by_name.values())

    def with_tables(self, *tables: Table) -> "Tables":
        return Tables({**self.by_name, **{table.name: table for table in tables}})

    def setting(self, name: str) -> Cell:
        return next((row.cells[1] for row in self[SETTINGS].rows if row.cells[0] == name), None)

    def with_setting(self, name: str, value: Cell) -> "Tables":
        names = self[SETTINGS].values("Setting")
        row = names.index(name) if name in names else len(names)
        return self.with_tables(self[SETTINGS].with_cells({(row, 0): name, (row, 1): value}))
