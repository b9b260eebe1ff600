"""Named scenarios: rows of the Scenarios table, each a change that is laid over the inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time
from math import inf

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.terms import canonical_term
from mdvrp_desktop.domain.wording import amount, date_text
from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.names import NameIndex, fold, quoted, trimmed
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.cells import cell_text, objection, parse_cell, raw_text
from mdvrp_desktop.tables.cells.term_lists import split_terms
from mdvrp_desktop.tables.columns import Column, Entity, Kind
from mdvrp_desktop.tables.faults import Fault
from mdvrp_desktop.tables.order_changes import (
    known_terms,
    own_terms,
    ticked_terms,
    with_due,
    with_further_terms,
    with_order_cells,
)
from mdvrp_desktop.tables.references import OrderRows, index_of, names_of, orders_in, removed
from mdvrp_desktop.tables.schema import ALLOWANCES, CAPACITIES, DEMANDS, SCENARIOS, SETTING_VALUES, VEHICLES
from mdvrp_desktop.tables.table import Bad, Cell, Row, Table, Tables
from mdvrp_desktop.tables.turkish import local_word

ALLOWED_TERMS, CLOSE_DEPOT, STOCK, SETTING = "Allowed terms", "Close depot", "Stock", "Setting"
FURTHER_TERMS, DUE_DATE, MAY_SPLIT, TRUCK_COUNT = "Further terms", "Due date", "May split", "Truck count"
TERM_LISTS = (ALLOWED_TERMS, FURTHER_TERMS)
ORDER_CHANGES = (*TERM_LISTS, DUE_DATE, MAY_SPLIT)
"""These are for a customer, or for one order."""
FLEET_COLUMNS = {
    TRUCK_COUNT: "Count",
    "Truck capacity": "Capacity",
    "Fixed cost": "Fixed cost",
    "Cost per km": "Cost per km",
}
"""The column of Vehicles that each change of the fleet sets."""
TARGETS = {
    **dict.fromkeys(ORDER_CHANGES, Entity.CUSTOMER),
    CLOSE_DEPOT: Entity.DEPOT,
    STOCK: Entity.DEPOT,
    **dict.fromkeys(FLEET_COLUMNS, Entity.VEHICLE),
}
"""What each kind of change is for."""
_UNKNOWN = {
    Entity.CUSTOMER: for_tr("There is no customer {name}."),
    Entity.DEPOT: for_tr("There is no depot {name}."),
    Entity.VEHICLE: for_tr("There is no vehicle {name}."),
    Entity.PRODUCT: for_tr("There is no product {name}."),
    Entity.TERM: for_tr("There is no term {name}."),
    None: for_tr("There is no setting {name}."),
}


@dataclass(frozen=True)
class Change:
    kind: str
    """One of `schema.SCENARIO_CHANGES`."""
    target: str = ""
    """A customer, order, depot or truck. Blank is all of them."""
    item: str = ""
    """The product of a change of stock, where blank is all of them; or the setting."""
    value: Cell = None
    """For terms, their names with slashes between."""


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
        return tables, [table.fault("error", tr("There is no scenario {name}.").format(name=quoted(name)))]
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
    text = tr("In the scenario {name}, {table} has a fault: {fault}")
    errors = (
        text.format(name=quoted(name), table=tables[f.table].title, fault=f.message) for f in faults if f.is_error
    )
    return problem, [tables[SCENARIOS].fault("error", message, first_row, 0) for message in errors]


def changed_problem(tables: Tables, changes: Sequence[Change]) -> Problem | None:
    """That of a scenario which the workbook does not have. None where it would have a fault."""
    alone = tables.with_tables(Table.new(SCENARIOS))
    return scenario_problem(with_scenario(alone, Scenario("Trial", tuple(changes))), "Trial")[0]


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
    if kind in (DUE_DATE, MAY_SPLIT):
        return DEMANDS.columns[DEMANDS.index("Due" if kind == DUE_DATE else "May split")]
    return SCENARIOS.columns[-1] if kind in TERM_LISTS else CAPACITIES.wide if kind == STOCK else None


def describe(change: Change) -> str:
    """Such as "Truck count for Semi: 4"."""
    column = value_column(change.kind, change.item)
    cell = parse_cell(change.value, column) if column else change.value
    value = cell_text(cell, column) if column else raw_text(cell)
    if isinstance(cell, float) and cell < inf:
        value = amount(cell, 6)
    elif isinstance(cell, datetime):
        value = date_text(cell, "%a %d %b %Y" if cell.time() == time() else "%a %d %b %Y %H:%M")
    if change.kind == CLOSE_DEPOT:
        return tr("Close depot {depot}").format(depot=change.target)
    if change.kind == SETTING:
        return ": ".join((local_word(change.item), value or tr("the default")))
    subject = local_word(change.kind)
    if change.kind == STOCK:
        subject = tr("Stock of {product}").format(product=change.item) if change.item else tr("Stock of every product")
    text = tr("{change} for {target}: {value}") if change.target else tr("{change} for all: {value}")
    return text.format(change=subject, target=change.target, value=value or tr("none"))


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
        name = _known(change.item, NameIndex(SETTING_VALUES), "Item", None)
        return tables.with_setting(name, _value(change, SETTING_VALUES[name], blank_allowed=True))
    if change.kind not in TARGETS:
        kinds = ", ".join(map(local_word, [*TARGETS, SETTING]))
        raise _Unusable("Change", tr("Choose one of the changes: {changes}.").format(changes=kinds))
    if change.kind in ORDER_CHANGES:
        return _change_orders(tables, change)
    targets = _targets(tables, change)
    if change.kind == CLOSE_DEPOT:
        if names_of(tables, Entity.DEPOT) == targets:
            raise _Unusable("For", tr("This closes the last depot. Leave at least one open."))
        return removed(tables, Entity.DEPOT, targets[0])
    column = value_column(change.kind)
    assert column is not None
    if change.kind == STOCK:
        return _stock(tables, targets, change.item, _value(change, column))
    table, value = tables[VEHICLES], _value(change, column)
    rows = [row for row, id_ in enumerate(table.values("ID")) if _text(id_) in targets]
    return tables.with_tables(table.with_cells({(row, VEHICLES.index(column.name)): value for row in rows}))


def _targets(tables: Tables, change: Change) -> list[str]:
    entity = TARGETS[change.kind]
    targets = names_of(tables, entity)
    if not change.target and change.kind != CLOSE_DEPOT:
        return targets
    if (target := _known(change.target, index_of(tables, entity), "For", entity)) in targets:
        return [target]
    if entity is Entity.DEPOT:
        raise _Unusable("For", tr("{name} is not a depot. Name a depot.").format(name=quoted(change.target)))
    raise _Unusable("For", tr("{name} is not a customer. Name a customer.").format(name=quoted(change.target)))


def _change_orders(tables: Tables, change: Change) -> Tables:
    number = _order_number(tables, change.target)
    customers = [] if number else _targets(tables, change)
    wanted = set(customers)
    orders = [each for each in orders_in(tables) if each.customer in wanted or (each.numbered and each.id == number)]
    column = value_column(change.kind)
    assert column is not None
    if change.kind == DUE_DATE:
        return with_due(tables, orders, _value(change, column, blank_allowed=True))
    if change.kind == MAY_SPLIT:
        return with_order_cells(tables, "May split", dict.fromkeys(orders, _value(change, column)))
    terms = _terms(tables, change.value)
    if change.kind == FURTHER_TERMS:
        return _allow_further(tables, customers, orders, terms)
    if number or tables[DEMANDS].is_used(DEMANDS.index("Terms")):  # they would overrule Allowances
        return with_order_cells(tables, "Terms", dict.fromkeys(orders, "/".join(terms)))
    return _tick(tables, customers, terms, only=True)


def _order_number(tables: Tables, target: str) -> str | None:
    """None where the target is a customer, or blank."""
    customers, numbers = index_of(tables, Entity.CUSTOMER), index_of(tables, Entity.ORDER)
    if not target or customers.find(target) in names_of(tables, Entity.CUSTOMER):
        return None
    if (number := numbers.find(target)) or not numbers.ids or target in customers:
        return number
    message = tr("There is no customer or order {name}.").format(name=quoted(target))
    hint = numbers.suggestion(target) or customers.suggestion(target)
    raise _Unusable("For", message + (hint or " " + tr("Correct the name.")))


def _known(name: str, index: NameIndex, column: str, entity: Entity | None) -> str:
    """Without an entity, a setting. Only that and a depot to close cannot be left blank."""
    if not name:
        raise _Unusable(column, tr("Name the depot here.") if entity else tr("Name the setting here."))
    if (found := index.find(name)) is None:
        hint = index.suggestion(name) or " " + tr("Correct the name.")
        raise _Unusable(column, tr(_UNKNOWN[entity]).format(name=quoted(name)) + hint)
    return found


def _value(change: Change, column: Column, blank_allowed: bool = False) -> Cell:
    value = parse_cell(change.value.text if isinstance(change.value, Bad) else change.value, column)
    if value is None and not (blank_allowed or column.kind is Kind.TICK):
        raise _Unusable("Value", tr("Type the new value here."))
    if reason := objection(value, column):
        raise _Unusable("Value", reason)
    return value


def _terms(tables: Tables, value: Cell) -> list[str]:
    known = known_terms(tables)
    typed = split_terms(_text(value), known)
    if not typed:
        text = tr("Type the allowed terms here, such as {terms}.")
        raise _Unusable("Value", text.format(terms="/".join([*known.ids][:2])))
    return [_known(canonical_term(name), known, "Value", Entity.TERM) for name in typed]


def _allow_further(tables: Tables, customers: list[str], orders: list[OrderRows], terms: list[str]) -> Tables:
    """In Allowances for a customer that has a row there, and else in the orders' own Terms."""
    known = known_terms(tables)
    with_row = ticked_terms(tables, known).keys() & customers
    apart = [order for order in orders if order.customer not in with_row or own_terms(tables, order, known)]
    tables = with_further_terms(tables, dict.fromkeys(apart, terms))
    return _tick(tables, sorted(with_row), terms, only=False) if with_row else tables


def _tick(tables: Tables, customers: Sequence[str], terms: Sequence[str], only: bool) -> Tables:
    table, known = tables[ALLOWANCES], known_terms(tables)
    present = [known.find(canonical_term(name)) or name for name in table.across]
    ticks: dict[str, Cell] = {**dict.fromkeys(present if only else ()), **dict.fromkeys(terms, True)}
    return tables.with_tables(_with_block(tables, table, customers, present, ticks))


def _stock(tables: Tables, depots: Sequence[str], item: str, value: Cell) -> Tables:
    products, table = index_of(tables, Entity.PRODUCT), tables[CAPACITIES]
    chosen = [_known(item, products, "Item", Entity.PRODUCT)] if item else list(products.ids)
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
