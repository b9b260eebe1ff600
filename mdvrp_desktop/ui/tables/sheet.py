"""A table as the editor shows it: its own rows and columns, then those that the other tables imply.

A new customer thus appears in Demands, Allowances and Distances at once. Implied rows and columns enter the table only
when something is typed in them, because an empty Capacities or Allowances means something else than a blank one.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property, lru_cache, partial

from mdvrp_desktop.domain.terms import INCOTERMS, SELLER_PAYS, canonical_term
from mdvrp_desktop.names import NameIndex, fold
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.columns import Column, Entity, TableSpec
from mdvrp_desktop.tables.references import index_of, names_of, other_customers
from mdvrp_desktop.tables.table import Cell, Table, Tables
from mdvrp_desktop.tables.turkish import local_word

Changes = Mapping[tuple[int, int], Cell]


class NodeNames:
    """Finds the node that a cell refers to, as the reader does."""

    def __init__(self, nodes: Table) -> None:
        pairs = zip(nodes.values("ID"), nodes.values("Name"), strict=True)
        self.names = {key: name if isinstance(name, str) else "" for key, name in pairs if isinstance(key, str)}
        self._tables = Tables().with_tables(nodes)
        self.ids = cache(partial(names_of, self._tables))
        """Of the depots, the customers or all nodes."""

    @cached_property
    def _index(self) -> NameIndex:
        return index_of(self._tables, Entity.NODE)

    def id_of(self, cell: Cell) -> str | None:
        if not isinstance(cell, str):
            return None
        return cell if cell in self.names else self._index.find(cell)

    def name_beside(self, cell: Cell) -> str:
        name = self.names.get(cell, "") if isinstance(cell, str) else ""
        return "" if name == cell else name


node_names = lru_cache(maxsize=2)(NodeNames)


class Sheet:
    def __init__(self, tables: Tables, spec: TableSpec) -> None:
        self.tables, self.spec, self.table = tables, spec, tables[spec]
        self.nodes = node_names(tables[schema.NODES])
        keys = [row.cells[0] for row in self.table.rows]
        self.implied_rows = self._missing(self._expected_rows(), keys, spec.columns[0].refers)
        across = self._names(spec.across) if spec.across else ()
        self.implied_columns = self._missing(across, self.table.across, spec.across)
        self.headings = [*(heading.name for heading in self.table.headings), *self.implied_columns]
        self.keys: list[Cell] = [*keys, *self.implied_rows]

    def cell(self, row: int, column: int) -> Cell:
        if not self.is_implied(row, column):
            return self.table.rows[row].cells[column]
        if row >= len(self.keys):
            return None
        if column == 0:
            return self.keys[row]
        if self.spec is schema.WHO_PAYS:
            return canonical_term(self.headings[column]) in SELLER_PAYS.get(str(self.keys[row]), ()) or None
        return None

    def title(self, column: int) -> str:
        """The heading as the planner sees it."""
        return self.headings[column] if self.is_across(column) else self.spec.columns[column].title

    def is_implied(self, row: int, column: int) -> bool:
        return row >= len(self.table.rows) or column >= len(self.table.headings)

    def is_across(self, column: int) -> bool:
        return column >= len(self.spec.columns)

    def column(self, column: int, row: int | None = None) -> Column:
        if self.spec is schema.SETTINGS and column == 1 and row is not None and row < len(self.keys):
            return schema.SETTING_VALUES.get(str(self.keys[row]), self.spec.columns[1])
        return self.table.column(column)

    def choices(self, row: int, column: int) -> Sequence[str]:
        kind = self.column(column, row)
        if kind.lists is Entity.TERM:
            return list(dict.fromkeys([*self._names(Entity.TERM), *INCOTERMS]))
        return self._names(entity) if (entity := kind.refers or kind.lists) else list(map(local_word, kind.choices))

    def node_at(self, row: int) -> str | None:
        """The node that a row is about."""
        for index, column in enumerate(self.spec.columns):
            if column.defines is Entity.NODE or column.refers is Entity.CUSTOMER:
                return self.nodes.id_of(self.cell(row, index))
        refers = self.spec.columns[0].refers
        return self.nodes.id_of(self.cell(row, 0)) if refers and refers.family is Entity.NODE else None

    def order_at(self, row: int) -> str | None:
        """The ID of the order that a row is about. In Demands, one without a number has its customer's."""
        number = None if self._order_column is None else self.cell(row, self._order_column)
        if isinstance(number, str):
            return number
        return self.node_at(row) if self.spec is schema.DEMANDS else None

    @cached_property
    def _order_column(self) -> int | None:
        return next(
            (at for at, each in enumerate(self.spec.columns) if Entity.ORDER in (each.defines, each.refers)), None
        )

    def rows_changed_since(self, earlier: "Sheet") -> list[int] | None:
        """None where more has changed than the cells of some rows."""
        same_names = self.nodes is earlier.nodes or self.spec is schema.NODES
        same_shape = len(self.table.rows) == len(earlier.table.rows) and self.table.headings == earlier.table.headings
        if not (same_names and same_shape and (self.headings, self.keys) == (earlier.headings, earlier.keys)):
            return None
        pairs = enumerate(zip(self.table.rows, earlier.table.rows, strict=True))
        return [index for index, (row, was) in pairs if row is not was]

    def is_refilled_since(self, earlier: "Sheet") -> bool:
        """Several rows are new, as after an import, here or into the table that this one's grey rows follow."""
        rows = set(map(id, self.table.rows)) - set(map(id, earlier.table.rows))
        return len(rows) > 1 or len(set(self.keys) - set(earlier.keys)) > 1

    def filled_to(self, row: int, column: int) -> Table:
        """The table with the implied rows and columns up to this cell, so that none moves on the screen."""
        table = self.table
        rows, columns = len(table.rows), len(table.headings)
        new_keys = self.implied_rows[: max(0, row + 1 - rows)]
        if column >= columns:
            table = table.with_columns_added(self.implied_columns[: column + 1 - columns])
        if new_keys:
            table = table.with_rows_inserted(rows, [(key,) for key in new_keys])
        if self.spec is schema.WHO_PAYS:
            cells = ((r, c) for r in range(len(table.rows)) for c in range(len(table.headings)))
            table = table.with_cells({at: self.cell(*at) for at in cells if self.is_implied(*at)})
        return table

    def with_cells(self, changes: Changes) -> Table:
        """The same table where nothing would change."""
        changes = {at: value for at, value in changes.items() if not _same(value, self.cell(*at))}
        if not changes:
            return self.table
        last_row, last_column = max(row for row, _ in changes), max(column for _, column in changes)
        table = self.filled_to(last_row, last_column).with_cells(changes)
        # An implied row gives way to one that is typed or pasted for the same thing.
        typed = {self.nodes.id_of(value) or value for (_, column), value in changes.items() if column == 0}
        passed = set(range(len(self.table.rows), min(len(table.rows), len(self.keys)))) - {row for row, _ in changes}
        return table.without_rows(row for row in passed if self.keys[row] in typed) if typed else table

    def _names(self, entity: Entity) -> list[str]:
        if entity is Entity.CUSTOMER:
            return [*self.nodes.ids(entity), *other_customers(self.tables)]
        return self.nodes.ids(entity) if entity.family is Entity.NODE else names_of(self.tables, entity)

    def _expected_rows(self) -> Iterable[str]:
        key = self.spec.columns[0]
        if self.spec is schema.SETTINGS:
            return [name for name in key.choices if name != "Format version"]
        if self.spec is schema.PRODUCTS:
            return self._names(Entity.PRODUCT)
        if key.defines is Entity.OPERATION:
            return key.choices
        return self._names(key.refers) if key.refers and self.spec.wide else ()

    def _missing(self, expected: Iterable[str], present: Sequence[Cell], entity: Entity | None) -> list[str]:
        exact = set(present)
        missing = [name for name in dict.fromkeys(expected) if name not in exact]
        if not missing:
            return []
        if entity and entity.family is Entity.NODE:
            found = {self.nodes.id_of(name) or fold(str(name)) for name in present}
            return [name for name in missing if (name if name in self.nodes.names else fold(name)) not in found]
        standard = canonical_term if entity is Entity.TERM else str
        folded = {fold(standard(name)) for name in present if isinstance(name, str)}
        return [name for name in missing if fold(standard(name)) not in folded]


def _same(one: Cell, other: Cell) -> bool:
    return type(one) is type(other) and one == other
