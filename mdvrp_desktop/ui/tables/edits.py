"""The editor's changes to the tables, as plain functions. Renaming or removing something carries through them all."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import fold, lower, sort_key
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.defaults import USUAL_HOURS, with_usual_hours
from mdvrp_desktop.tables.references import names_of, removed, renamed
from mdvrp_desktop.tables.table import Bad, Cell, Table, Tables
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.ui.document import Rename
from mdvrp_desktop.ui.tables.sheet import Changes, Sheet


class RefusedError(Exception):
    """The edit would mix two things up. The message is for the planner."""


@dataclass(frozen=True)
class Edit:
    tables: Tables
    renames: tuple[Rename, ...] = ()


def set_cells(sheet: Sheet, changes: Changes) -> Edit:
    """A new value in one cell that defines a name is a renaming. A block of them is new data."""
    if len(changes) == 1:
        (((row, column), new),) = changes.items()
        entity, old = sheet.column(column).defines, _name_defined(sheet, row)
        if entity and old and isinstance(new, str) and _is_renaming(sheet, entity, old, new):
            return rename(sheet.tables, entity, old, new)
    return _with_new_places(sheet, _replaced(sheet, sheet.with_cells(changes)), changes)


def _with_new_places(sheet: Sheet, edit: Edit, changed: Collection[tuple[int, int]]) -> Edit:
    """A new place gets the usual Hours with its Type, and they follow the Type until they are edited."""
    if sheet.spec is schema.SETTINGS:
        return Edit(with_usual_hours(edit.tables, sheet.tables, ()))
    if sheet.spec is not schema.NODES or edit.tables is sheet.tables:
        return edit
    type_, hours = map(schema.NODES.index, ("Type", "Hours"))
    nodes = edit.tables[schema.NODES]
    rows = [
        row
        for row, column in changed
        if column == type_ and (row, hours) not in changed and row < len(nodes.rows) and nodes.rows[row].source is None
    ]
    retyped = {
        (row, hours): USUAL_HOURS[nodes.cell(row, type_)]
        for row in rows
        if nodes.cell(row, type_) in USUAL_HOURS
        and nodes.cell(row, hours) == USUAL_HOURS.get(sheet.cell(row, type_), "")
    }
    new = [row for row in rows if sheet.cell(row, type_) not in USUAL_HOURS]
    return Edit(with_usual_hours(edit.tables.with_tables(nodes.with_cells(retyped)), sheet.tables, new))


def rename(tables: Tables, entity: Entity, old: str, new: str) -> Edit:
    _check_free(new, [name for name in names_of(tables, entity.family) if name != old])
    return Edit(renamed(tables, entity.family, old, new), (Rename(entity, old, new),))


def insert_rows(sheet: Sheet, at: int, count: int) -> Edit:
    at = min(at, len(sheet.keys))
    return _replaced(sheet, sheet.filled_to(at - 1, 0).with_rows_inserted(at, [()] * count))


def delete_rows(sheet: Sheet, rows: Iterable[int]) -> Edit:
    gone = {row for row in rows if row < len(sheet.keys)}
    own = {row for row in gone if row < len(sheet.table.rows)}
    tables = sheet.tables.with_tables(sheet.table.without_rows(own)) if own else sheet.tables
    column = _defining_column(sheet)
    kept = {sheet.cell(row, column) for row in range(len(sheet.keys)) if row not in gone}
    names = [name for row in sorted(gone) if (name := _name_defined(sheet, row)) and name not in kept]
    if names and (entity := sheet.spec.columns[column].defines):
        tables = removed(tables, entity, *dict.fromkeys(names))
    return Edit(tables)


def add_column(sheet: Sheet, name: str) -> Edit:
    """A product's home is Demands and a term's is Incoterms. The other tables then imply the column."""
    _check_free(name, sheet.headings[len(sheet.spec.columns) :])
    if sheet.spec.across is Entity.TERM:
        terms = sheet.tables[schema.TERMS]
        return Edit(sheet.tables.with_tables(terms.with_rows_inserted(len(terms.rows), [(name,)])))
    demands = Sheet(sheet.tables, schema.DEMANDS)
    return _replaced(demands, demands.filled_to(-1, len(demands.headings) - 1).with_columns_added([name]))


def rename_column(sheet: Sheet, column: int, name: str) -> Edit:
    """A misspelt heading that is corrected to a name in use elsewhere changes here alone, as does one in a matrix."""
    assert sheet.spec.across is not None
    if sheet.spec.is_matrix or (name in sheet.implied_columns and column < len(sheet.table.headings)):
        _check_free(name, [each for index, each in enumerate(sheet.table.across, 1) if index != column])
        return _replaced(sheet, sheet.filled_to(-1, column).with_column_renamed(column, name))
    return rename(sheet.tables, sheet.spec.across, sheet.headings[column], name)


def delete_columns(sheet: Sheet, columns: Iterable[int]) -> Edit:
    """A matrix loses only the column; a product or a term goes from every table."""
    assert sheet.spec.across is not None
    if not sheet.spec.is_matrix:
        return Edit(removed(sheet.tables, sheet.spec.across, *(sheet.headings[column] for column in columns)))
    table = sheet.table
    for column in sorted((column for column in columns if column < len(table.headings)), reverse=True):
        table = table.without_column(column)
    return _replaced(sheet, table)


def sort_rows(sheet: Sheet, column: int, *, descending: bool) -> Edit:
    """Blanks go last either way, and C2 comes before C10."""
    if column >= len(sheet.table.headings):
        return Edit(sheet.tables)
    filled = [row for row in sheet.table.rows if row.cells[column] is not None]
    filled.sort(key=lambda row: _sort_key(row.cells[column], sheet.column(column).choices), reverse=descending)
    rows = (*filled, *(row for row in sheet.table.rows if row.cells[column] is None))
    return _replaced(sheet, sheet.table if rows == sheet.table.rows else sheet.table.with_rows(rows))


def _sort_key(cell: Cell, choices: Collection[str]) -> tuple[int, float, list[str | int]]:
    if isinstance(cell, float):
        return 0, cell, []
    text = cell.text if isinstance(cell, Bad) else str(cell)
    return 1, 0.0, sort_key(local_word(text) if text in choices else text)


def _defining_column(sheet: Sheet) -> int:
    return next((at for at, column in enumerate(sheet.spec.columns) if column.defines), 0)


def _name_defined(sheet: Sheet, row: int) -> str | None:
    """The node, order, truck, product or term that a row stands for. A customer's or an order's rate is none."""
    column = _defining_column(sheet)
    name = sheet.cell(row, column)
    is_own_rate = sheet.spec is schema.TERMS and any(
        sheet.cell(row, sheet.spec.index(owner)) is not None for owner in ("Customer", "Order")
    )
    defines = sheet.spec.columns[column].defines not in (None, Entity.OPERATION) and not is_own_rate
    return name if defines and isinstance(name, str) else None


def _is_renaming(sheet: Sheet, entity: Entity, old: str, new: str) -> bool:
    """Not where a duplicate is being told apart, or the row is moved to an order, term or product that is known."""
    column = _defining_column(sheet)
    namesakes = (row for row in range(len(sheet.keys)) if sheet.cell(row, column) == old)
    if old == new or sum(_name_defined(sheet, row) == old for row in namesakes) > 1:
        return False
    known = names_of(sheet.tables, entity) if entity in (Entity.TERM, Entity.ORDER) else sheet.implied_rows
    return fold(new) not in {fold(name) for name in known if name != old}


def _replaced(sheet: Sheet, table: Table) -> Edit:
    return Edit(sheet.tables if table is sheet.table else sheet.tables.with_tables(table))


def _check_free(name: str, taken: Sequence[str]) -> None:
    if lower(name) in map(lower, taken):
        message = tr("“{0}” is already in use. Choose another name.")
        raise RefusedError(message.format(name))
