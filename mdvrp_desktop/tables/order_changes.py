"""The changes that a scenario makes to single orders: their terms and their due dates."""

from collections.abc import Iterable, Mapping, Sequence

from mdvrp_desktop.domain.terms import INCOTERMS, canonical_term
from mdvrp_desktop.names import NameIndex
from mdvrp_desktop.tables.cells import parse_cell, raw_text
from mdvrp_desktop.tables.cells.term_lists import split_terms
from mdvrp_desktop.tables.cells.windows import moments_in
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.references import OrderRows, index_of, names_of
from mdvrp_desktop.tables.schema import ALLOWANCES, DEMANDS
from mdvrp_desktop.tables.table import Cell, Tables

_TERMS, _NOT_BEFORE, _DUE = map(DEMANDS.index, ("Terms", "Not before", "Due"))


def known_terms(tables: Tables) -> NameIndex:
    return NameIndex([*names_of(tables, Entity.TERM), *INCOTERMS])


def with_order_cells(tables: Tables, column: str, values: Mapping[OrderRows, Cell]) -> Tables:
    """On every line of each order, since its lines have to agree."""
    at = DEMANDS.index(column)
    cells = {(row, at): value for order, value in values.items() for row in order.rows}
    return tables.with_tables(tables[DEMANDS].with_cells(cells)) if cells else tables


def own_terms(tables: Tables, order: OrderRows, known: NameIndex) -> list[str]:
    texts = (raw_text(tables[DEMANDS].cell(row, _TERMS)) for row in order.rows)
    return split_terms(next((text for text in texts if text.strip("-–— ")), ""), known)


def ticked_terms(tables: Tables, known: NameIndex) -> dict[str, list[str]]:
    """What Allowances has for each customer."""
    table, customers, first = tables[ALLOWANCES], index_of(tables, Entity.CUSTOMER), len(ALLOWANCES.columns)
    terms = [known.find(canonical_term(name)) or name for name in table.across]
    return {
        customer: [term for term, cell in zip(terms, row.cells[first:], strict=True) if cell is True]
        for row in table.rows
        if (customer := customers.find(raw_text(row.cells[0])))
    }


def with_further_terms(tables: Tables, further: Mapping[OrderRows, Sequence[str]]) -> Tables:
    """Each order gets Terms of its own: those that it accepts now, and these."""
    known = known_terms(tables)
    ticked = ticked_terms(tables, known)
    lists: dict[OrderRows, Cell] = {
        order: "/".join(dict.fromkeys([*(own_terms(tables, order, known) or ticked.get(order.customer, [])), *terms]))
        for order, terms in further.items()
    }
    return with_order_cells(tables, "Terms", lists)


def with_due(tables: Tables, orders: Iterable[OrderRows], due: Cell) -> Tables:
    """A whole window in one cell keeps its start."""
    table, cells = tables[DEMANDS], dict[tuple[int, int], Cell]()
    for row in (row for order in orders for row in order.rows):
        for column in (_NOT_BEFORE, _DUE):
            if len(window := moments_in(table.cell(row, column))) == 2:
                cells[row, _NOT_BEFORE] = parse_cell(window[0], DEMANDS.columns[_NOT_BEFORE])
        cells[row, _DUE] = due
    return tables.with_tables(table.with_cells(cells))
