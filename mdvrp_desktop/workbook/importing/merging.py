"""Puts imported rows into a table, in place of its rows or beside them."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from mdvrp_desktop.domain.terms import canonical_term
from mdvrp_desktop.names import fold
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.table import Bad, Cell, Heading, Row, Table
from mdvrp_desktop.workbook.importing.mapping import Action
from mdvrp_desktop.workbook.reading.layout import Known

_UNKEYED = (schema.ROADS, schema.LOCKED_ROUTES, schema.LOCKED_LOADS, schema.SCENARIOS)
_ORDER = schema.DEMANDS.index("Order")


class Merged(NamedTuple):
    table: Table
    updated: int


def merge(table: Table, incoming: Table, known: Known, action: Action) -> Merged:
    """Rows and columns that were there keep their place in the planner's sheet, and so its formats.

    An order that comes again under its number is replaced. Without numbers, goods add to the customer's order.
    """
    append = action is not Action.REPLACE
    if table.spec is schema.DEMANDS and action is Action.ADD:
        table = _with_one_row_each(table, incoming)
    headings, places = _merged_headings(table, incoming, known, append)
    key_of = _row_key(table, known)
    old_rows = {} if table.spec in _UNKEYED else {key_of(row): at for at, row in enumerate(table.rows)}
    padding = (None,) * (len(headings) - len(table.headings))
    rows = [Row(row.cells + padding, row.source) for row in table.rows] if append else []
    updated = 0
    for row in incoming.rows:
        old = old_rows.pop(key_of(row), None) if row.cells[0] is not None else None
        is_update = append and old is not None
        at = old if append and old is not None else len(rows)
        cells: list[Cell] = list(rows[at].cells) if is_update else [None] * len(headings)
        if is_update and action is Action.KEEP:
            row = Row(
                tuple(None if cells[place] is not None else cell for place, cell in zip(places, row.cells, strict=True))
            )
        elif is_update and table.spec is schema.DEMANDS and row.cells[_ORDER] is not None:
            cells = [
                row.cells[0],
                *cells[1 : len(table.spec.columns)],
                *[None] * (len(headings) - len(table.spec.columns)),
            ]
        for place, cell in zip(places, row.cells, strict=True):
            if cell is not None and not (is_update and place == 0):
                cells[place] = _combined(
                    cells[place], cell, table.spec is schema.DEMANDS and place >= len(table.spec.columns)
                )
        rows[at : at + 1] = [Row(tuple(cells), None if old is None else table.rows[old].source)]
        updated += is_update
    return Merged(replace(table, headings=tuple(headings), rows=tuple(rows), remarks=()), updated)


def numbered_apart(table: Table, incoming: Table, known: Known) -> tuple[Table, list[str]]:
    """Two exports may both count from 1. An order whose number is another customer's gets a new one, which is given."""

    def owner(row: Row) -> str:
        return _identity(raw_text(row.cells[0]), Entity.CUSTOMER, known)

    owners = {_number(row): owner(row) for row in (*incoming.rows, *table.rows) if _number(row) and row.cells[0]}
    changes: dict[tuple[int, int], Cell] = {}
    for at, row in enumerate(incoming.rows):
        if owners.get(_number(row), owner(row)) != owner(row):
            numbers = (f"{raw_text(row.cells[_ORDER])} ({part})" for part in count(2))
            changes[at, _ORDER] = next(new for new in numbers if owners.setdefault(fold(new), owner(row)) == owner(row))
    return incoming.with_cells(changes), list(map(raw_text, changes.values()))


def _number(row: Row) -> str:
    return fold(raw_text(row.cells[_ORDER]))


def _with_one_row_each(table: Table, incoming: Table) -> Table:
    """Of an order that comes again and has a row for each line, only the first row stays to be replaced."""
    again = set(map(_number, incoming.rows)) - {""}
    firsts = {_number(row): at for at, row in reversed(list(enumerate(table.rows)))}
    return table.without_rows(
        at for at, row in enumerate(table.rows) if _number(row) in again and firsts[_number(row)] != at
    )


def _merged_headings(table: Table, incoming: Table, known: Known, append: bool) -> tuple[list[Heading], list[int]]:
    fixed, entity = len(table.spec.columns), table.spec.across
    old = {_identity(heading.name, entity, known): at for at, heading in enumerate(table.headings) if at >= fixed}
    headings = list(table.headings if append else table.headings[:fixed])
    places = list(range(fixed))
    for name in incoming.across:
        at = old.pop(_identity(name, entity, known), None)
        places.append(at if append and at is not None else len(headings))
        if places[-1] == len(headings):
            heading = Heading(name) if at is None else table.headings[at]
            # A matrix's rows take the file's labels, and its columns have to read like them.
            headings.append(heading._replace(name=name) if table.spec.is_matrix else heading)
    return headings, places


def _row_key(table: Table, known: Known) -> Callable[[Row], Hashable]:
    columns = table.spec.columns
    keys = [at for at, column in enumerate(columns) if at == 0 or column.name in ("Customer", "Order")]
    entities = [columns[at].refers or (Entity.TERM if table.spec is schema.TERMS and at == 0 else None) for at in keys]

    def key(row: Row) -> Hashable:
        if table.spec is schema.DEMANDS and row.cells[_ORDER] is not None:
            return _number(row)
        return tuple(_identity(raw_text(row.cells[at]), e, known) for at, e in zip(keys, entities, strict=True))

    return key


def _identity(name: str, entity: Entity | None, known: Known) -> str:
    if entity and entity.family is Entity.NODE:
        return known.nodes.find(name) or fold(name)
    return fold(canonical_term(name) if entity is Entity.TERM else name)


def _combined(old: Cell, new: Cell, adds_up: bool) -> Cell:
    if isinstance(new, Bad):
        return Bad(new.text, new.reason)  # its address is in the other file
    if adds_up and isinstance(old, float) and isinstance(new, float):
        return old + new
    return new
