"""Named scenarios: rows of the Scenarios table, each a change that is laid over the inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.terms import INCOTERMS, canonical_term
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, fold, quoted, trimmed
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.cells import cell_text, objection, parse_cell, raw_text
from mdvrp_desktop.tables.cells.term_lists import split_terms
from mdvrp_desktop.tables.columns import Column, Entity, Kind
from mdvrp_desktop.tables.faults import Fault
from mdvrp_desktop.tables.references import index_of, names_of, orders_in, removed
from mdvrp_desktop.tables.schema import ALLOWANCES, CAPACITIES, DEMANDS, SCENARIOS, SETTING_VALUES, VEHICLES
from mdvrp_desktop.tables.table import Bad, Cell, Row, Table, Tables

ALLOWED_TERMS, CLOSE_DEPOT, STOCK, SETTING = "Allowed terms", "Close depot", "Stock", "Setting"
FLEET_COLUMNS = {
    "Truck count": "Count",
    "Truck capacity": "Capacity",
    "Fixed cost": "Fixed cost",
    "Cost per km": "Cost per km",
}
"""The column of Vehicles that each change of the fleet sets."""
TARGETS = {
    ALLOWED_TERMS: Entity.CUSTOMER,
    CLOSE_DEPOT: Entity.DEPOT,
    STOCK: Entity.DEPOT,
    **dict.fromkeys(FLEET_COLUMNS, Entity.VEHICLE),
}
"""What each kind of change is for."""


@dataclass(frozen=True)
class Change:
    kind: str
    """One of `schema.SCENARIO_CHANGES`."""
    target: str = ""
    """A customer, order, depot or truck. Blank is all of them."""
    item: str = ""
    """The product of a change of stock, where blank is all of them; or the setting."""
    value: Cell = None
    """For allowed terms, their names with slashes between."""


@dataclass(frozen=True)
class Scenario:
    name: str
    changes: tuple[Change, ...] = ()


def scenarios(tables: Tables) -> list[Scenario]:
    """In the order of their first rows."""
    table, names = tables[SCENARIOS], dict[str, str]()
    for name in filter(None, map(_text, table.values("Scenario"))):
        names.setdefault(fold(name), name)
    return [Scenario(name, tuple(change for _, change in _changes(table, name))) for name in names.values()]


def with_scenario(tables: Tables, scenario: Scenario, replacing: str | None = None) -> Tables:
    """Add a scenario, or put it in the place of the one named `replacing` or of its namesake."""
    table = tables[SCENARIOS]
    old = _rows_of(table, scenario.name if replacing is None else replacing)
    sources = iter([table.rows[row].source for row in old])
    rows = [
        Row((scenario.name, c.kind or None, c.target or None, c.item or None, c.value), next(sources, None))
        for c in scenario.changes or [Change("")]
    ]
    at, others = min(old, default=len(table.rows)), table.without_rows(old).rows
    return tables.with_tables(table.with_rows([*others[:at], *rows, *others[at:]]))


def without_scenario(tables: Tables, name: str) -> Tables:
    return tables.with_tables(tables[SCENARIOS].without_rows(_rows_of(tables[SCENARIOS], name)))


def apply_scenario(tables: Tables, name: str) -> tuple[Tables, list[Fault]]:
    """The inputs as the scenario has them, and an error for each change that could not be made."""
    table, faults = tables[SCENARIOS], []
    if not _rows_of(table, name):
        return tables, [table.fault("error", f"There is no scenario {quoted(name)}.")]
    # Depots close last, so that the other changes may still name them.
    for row, change in sorted(_changes(table, name), key=lambda entry: entry[1].kind == CLOSE_DEPOT):
        try:
            tables = _apply(tables, change)
        except _Unusable as error:
            faults.append(table.fault("error", error.message, row, SCENARIOS.index(error.column)))
    return tables, sorted(faults, key=lambda fault: fault.row or 0)


def scenario_problem(tables: Tables, name: str) -> tuple[Problem | None, list[Fault]]:
    """Like `build_problem`, for a scenario."""
    changed, faults = apply_scenario(tables, name)
    if faults:
        return None, faults
    problem, faults = build_problem(changed.with_tables(Table.new(SCENARIOS)))
    first_row = _rows_of(tables[SCENARIOS], name)[0]
    errors = (
        f"In the scenario {quoted(name)}, {f.table or 'a table'} has a fault: {f.message}" for f in faults if f.is_error
    )
    return problem, [tables[SCENARIOS].fault("error", message, first_row, 0) for message in errors]


def scenario_warnings(tables: Tables) -> list[Fault]:
    """The faults of every scenario. They are warnings, since the inputs themselves can still be solved."""
    faults = (fault for scenario in scenarios(tables) for fault in scenario_problem(tables, scenario.name)[1])
    return [replace(fault, severity="warning") for fault in faults]


def value_column(kind: str, item: str = "") -> Column | None:
    """What a change's value holds; None if it takes none."""
    if kind in FLEET_COLUMNS:
        return VEHICLES.columns[VEHICLES.index(FLEET_COLUMNS[kind])]
    if kind == SETTING:
        return SETTING_VALUES.get(item)
    return {STOCK: CAPACITIES.wide, ALLOWED_TERMS: SCENARIOS.columns[-1]}.get(kind)


def describe(change: Change) -> str:
    """Such as "Truck count for Semi: 4"."""
    column = value_column(change.kind, change.item)
    value = cell_text(change.value, column) if column else raw_text(change.value)
    if change.kind == CLOSE_DEPOT:
        return f"Close depot {change.target}"
    if change.kind == SETTING:
        return f"{change.item}: {value or 'the default'}"
    subject = f"Stock of {change.item or 'every product'}" if change.kind == STOCK else change.kind
    return f"{subject} for {change.target or 'all'}: {value}"


class _Unusable(Exception):
    def __init__(self, column: str, message: str) -> None:
        super().__init__(message)
        self.column, self.message = column, message


def _text(cell: Cell) -> str:
    return trimmed(raw_text(cell))


def _rows_of(table: Table, name: str) -> list[int]:
    return [row for row, cell in enumerate(table.values("Scenario")) if fold(_text(cell)) == fold(name)]


def _changes(table: Table, name: str) -> Iterator[tuple[int, Change]]:
    for row in _rows_of(table, name):
        _, kind, target, item, value = table.rows[row].cells
        if (change := Change(_text(kind), _text(target), _text(item), value)) != Change(""):
            yield row, change


def _apply(tables: Tables, change: Change) -> Tables:
    if change.kind == SETTING:
        name = _known(change.item, NameIndex(SETTING_VALUES), "Item", "setting")
        return tables.with_setting(name, _value(change, SETTING_VALUES[name], blank_allowed=True))
    if change.kind not in TARGETS:
        raise _Unusable("Change", f"Choose one of the changes: {', '.join([*TARGETS, SETTING])}.")
    entity = TARGETS[change.kind]
    targets = names_of(tables, entity)
    if change.kind == ALLOWED_TERMS and index_of(tables, entity).find(change.target) not in targets:
        numbers = index_of(tables, Entity.ORDER)
        if order := numbers.find(change.target):
            rows = [row for each in orders_in(tables) if each.numbered and each.id == order for row in each.rows]
            return _with_own_terms(tables, rows, _terms(tables, change.value))
        if numbers.ids and change.target and change.target not in index_of(tables, entity):
            message = tr("There is no customer or order {name}.").format(name=quoted(change.target))
            hint = numbers.suggestion(change.target) or index_of(tables, entity).suggestion(change.target)
            raise _Unusable("For", message + (hint or " " + tr("Correct the name.")))
    if change.target or change.kind == CLOSE_DEPOT:
        target = _known(change.target, index_of(tables, entity), "For", entity)
        if target not in targets:
            raise _Unusable("For", f"{quoted(change.target)} is not a {entity}. Name a {entity}.")
        targets = [target]
    if change.kind == CLOSE_DEPOT:
        if names_of(tables, entity) == targets:
            raise _Unusable("For", "This closes the last depot. Leave at least one open.")
        return removed(tables, entity, targets[0])
    if change.kind == ALLOWED_TERMS:
        return _allow(tables, targets, change.value)
    column = value_column(change.kind)
    assert column is not None
    if change.kind == STOCK:
        return _stock(tables, targets, change.item, _value(change, column))
    table, value = tables[VEHICLES], _value(change, column)
    rows = [row for row, id_ in enumerate(table.values("ID")) if _text(id_) in targets]
    return tables.with_tables(table.with_cells({(row, VEHICLES.index(column.name)): value for row in rows}))


def _known(name: str, index: NameIndex, column: str, noun: str) -> str:
    if not name:
        raise _Unusable(column, f"Name the {noun} here.")
    if (found := index.find(name)) is None:
        raise _Unusable(column, f"There is no {noun} {quoted(name)}.{index.suggestion(name) or ' Correct the name.'}")
    return found


def _value(change: Change, column: Column, blank_allowed: bool = False) -> Cell:
    value = parse_cell(change.value.text if isinstance(change.value, Bad) else change.value, column)
    if value is None and not (blank_allowed or column.kind is Kind.TICK):
        raise _Unusable("Value", f"Type the new {column.name.lower()} here.")
    if reason := objection(value, column):
        raise _Unusable("Value", reason)
    return value


def _terms(tables: Tables, value: Cell) -> list[str]:
    known = NameIndex([*names_of(tables, Entity.TERM), *INCOTERMS])
    typed = split_terms(_text(value), known)
    if not typed:
        raise _Unusable("Value", f"Type the allowed terms here, such as {'/'.join([*known.ids][:2])}.")
    return [_known(canonical_term(name), known, "Value", "term") for name in typed]


def _with_own_terms(tables: Tables, rows: Sequence[int], terms: Sequence[str]) -> Tables:
    column = DEMANDS.index("Terms")
    return tables.with_tables(tables[DEMANDS].with_cells({(row, column): "/".join(terms) for row in rows}))


def _allow(tables: Tables, customers: Sequence[str], value: Cell) -> Tables:
    terms, table = _terms(tables, value), tables[ALLOWANCES]
    if tables[DEMANDS].is_used(DEMANDS.index("Terms")):  # they would overrule Allowances
        wanted = set(customers)
        rows = [row for order in orders_in(tables) if order.customer in wanted for row in order.rows]
        return _with_own_terms(tables, rows, terms)
    known = NameIndex([*names_of(tables, Entity.TERM), *INCOTERMS])
    present = [known.find(canonical_term(name)) or name for name in table.across]
    ticks: dict[str, Cell] = {name: True if name in terms else None for name in [*present, *terms]}
    return tables.with_tables(_with_block(tables, table, customers, present, ticks))


def _stock(tables: Tables, depots: Sequence[str], item: str, value: Cell) -> Tables:
    products, table = index_of(tables, Entity.PRODUCT), tables[CAPACITIES]
    chosen = [_known(item, products, "Item", "product")] if item else list(products.ids)
    if table.is_empty:  # nothing was limited, and the rest is to stay so
        rows: list[list[Cell]] = [[depot, *[inf] * len(products.ids)] for depot in names_of(tables, Entity.DEPOT)]
        table = Table.new(CAPACITIES, products.ids, rows)
    present = [products.find(name) or name for name in table.across]
    return tables.with_tables(_with_block(tables, table, depots, present, dict.fromkeys(chosen, value)))


def _with_block(
    tables: Tables, table: Table, nodes: Sequence[str], present: Sequence[str], values: dict[str, Cell]
) -> Table:
    """Set these columns of a wide table for these nodes, adding the rows and columns that it lacks."""
    index, wanted = index_of(tables, Entity.CUSTOMER), set(nodes)
    keys = [index.find(_text(row.cells[0])) for row in table.rows]
    new_nodes = sorted(wanted.difference(keys), key=nodes.index)
    added = [name for name in values if name not in present]
    table = table.with_columns_added(added).with_rows_inserted(len(keys), [(node,) for node in new_nodes])
    rows = [row for row, key in enumerate([*keys, *new_nodes]) if key in wanted]
    columns = [
        (column, name) for column, name in enumerate([*present, *added], len(table.spec.columns)) if name in values
    ]
    return table.with_cells({(row, column): values[name] for row in rows for column, name in columns})
