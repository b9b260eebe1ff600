"""Sheets other than orders and places, which the workbook's own reader reads by the mapping."""

from dataclasses import replace

from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.names import NameIndex, fold, name_parts, trimmed
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import objection
from mdvrp_desktop.tables.cells.words import ANY_NODE
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.references import NODE_TYPES
from mdvrp_desktop.tables.table import Cell, Table, Tables
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.workbook.importing.contents import unit_meant
from mdvrp_desktop.workbook.importing.fields import VOYAGE
from mdvrp_desktop.workbook.importing.lines import settled_conventions
from mdvrp_desktop.workbook.importing.places import Places, Site
from mdvrp_desktop.workbook.importing.request import Sheet
from mdvrp_desktop.workbook.importing.review import Account, Question, some
from mdvrp_desktop.workbook.importing.schedule import whole_schedule
from mdvrp_desktop.workbook.reading.body import read_body
from mdvrp_desktop.workbook.reading.layout import ACROSS, Known, Layout, filled_rows, meaningful_columns
from mdvrp_desktop.workbook.reading.reader import table_from

_NOT_ROWS = for_tr("Left out as totals, notes or repeated headings: {rows}.")
_MOST_FAULTS = 200


def read_table(
    index: int, sheet: Sheet, tables: Tables, known: Known, account: Account, questions: list[Question]
) -> Table:
    """Raises WorkbookError where the mapping lacks something."""
    layout = sheet.mapping.layout(sheet.grid)
    layout.meanings = {at: name for at, name in layout.meanings.items() if name != VOYAGE}
    _check_mapping(layout)
    body = read_body(layout, known)
    below = filled_rows(sheet.grid, layout.header_row + 1, len(sheet.grid.rows))
    if others := [row for row in below if row not in body.rows]:
        account.left_out[_NOT_ROWS] = others
    account.used = len(body.rows)
    layout.remarks = [remark for remark in layout.remarks if remark.is_error]
    table = table_from(body, settled_conventions(index, sheet, body, tables, questions), known)
    account.faults += [replace(fault, sheet=account.name) for fault in table.remarks]
    for row, (cells, _) in enumerate(table.rows):
        for column, cell in enumerate(cells if len(account.faults) < _MOST_FAULTS else ()):
            is_plain = cell is None or (type(cell) is float and column >= len(table.spec.columns) and 0 <= cell <= 1e6)
            if not is_plain and (reason := objection(cell, table.column(column, row))):
                account.faults.append(replace(table.fault("error", reason, row, column), sheet=account.name))
    if table.spec is schema.SAILINGS:
        return whole_schedule(table, sheet, account)
    return _whole_fleet(table, tables, account) if table.spec is schema.VEHICLES else table


def with_places(table: Table, places: Places, buyers: NameIndex, add_missing: bool, account: Account) -> Table:
    """Each place that the table names, under its ID. One that the workbook lacks is added, but no buyer abroad."""
    changes: dict[tuple[int, int], Cell] = {}
    ids: dict[tuple[str, str], str | None] = {}
    for at, column in enumerate(table.spec.columns):
        if (type_ := NODE_TYPES.get(column.refers)) is None:
            continue
        for row, text in enumerate(table.values(column.name)):
            if (
                isinstance(text, str)
                and fold(text) not in ANY_NODE
                and not (type_ == schema.CUSTOMER and text in buyers)
            ):
                if (type_, text) not in ids:
                    site = Site(type_, trimmed(text))
                    found = places.find(text, type_)
                    ids[type_, text] = found or (places.enter([site], overwrite=False)[site] if add_missing else None)
                changes[row, at] = ids[type_, text] or text
    if missing := [text for (_, text), id_ in ids.items() if id_ is None]:
        account.warn(
            tr("Nodes lacks {places}. Check the column, or have unknown places added.").format(places=some(missing))
        )
    return table.with_cells(changes)


def add_matrix_places(table: Table, places: Places, nodes: NameIndex, add_missing: bool, account: Account) -> None:
    """A matrix may list other places too, and call a node by a part of its name."""
    labels = [*table.across, *(row.cells[0] for row in table.rows)]
    names = [trimmed(label) for label in labels if isinstance(label, str)]
    if add_missing:
        places.enter((Site(schema.CUSTOMER, name) for name in names if name not in nodes), overwrite=False)
    elif not any(part in nodes for name in names for part in (name, *name_parts(name))):
        account.warn(tr("None of these places is in Nodes. Check the sheet, or have unknown places added."))


def _check_mapping(layout: Layout) -> None:
    spec = layout.spec
    key = spec.columns[0]
    needed = [] if spec is schema.VEHICLES or key.unless else [key.name]
    needed = ["Port", "Destination"] if spec is schema.SAILINGS else needed
    needed += ["To"] * (spec.is_matrix and layout.is_lines)
    if lacking := next((name for name in needed if layout.position(name) is None), None):
        raise WorkbookError(tr("Choose the column that holds the {column}.").format(column=local_word(lacking)))
    if spec.wide is None:
        return
    of_lines = meaningful_columns(spec)[len(spec.columns) :]
    if layout.across and any(layout.position(column.name) is not None for column in of_lines):
        raise WorkbookError(
            tr("Use either “{own}”, or {columns}, but not both.").format(
                own=local_word(ACROSS), columns=some(column.title for column in of_lines)
            )
        )
    if not layout.across and not layout.is_lines:
        raise WorkbookError(
            tr("Choose the column that holds the {column}, or mark several as “{own}”.").format(
                column=spec.wide.title, own=local_word(ACROSS)
            )
        )
    if not all(layout.titles[column] for column in layout.across):
        raise WorkbookError(
            tr("A column marked “{own}” needs a heading. Choose the headings' row.").format(own=local_word(ACROSS))
        )


def _whole_fleet(table: Table, tables: Tables, account: Account) -> Table:
    """Trucks may come without names, and with nothing but a payload."""
    id_, capacity, kg = map(schema.VEHICLES.index, ("ID", "Capacity", "Max kg"))
    changes: dict[tuple[int, int], Cell] = {}
    if not table.is_used(id_):
        changes |= {(row, id_): tr("Truck {number}").format(number=row + 1) for row in range(len(table.rows))}
    if not table.is_used(capacity) and table.is_used(kg):
        unit = unit_meant(str(tables.setting("Unit")))
        loads = enumerate(table.values("Max kg"))
        changes |= {
            (row, capacity): load / (1000 if unit == "t" else 1) for row, load in loads if isinstance(load, float)
        }
        if unit not in ("kg", "t"):
            account.warn(
                tr("The trucks have only a weight limit, so space is not limited. Type each Capacity in Vehicles.")
            )
    return table.with_cells(changes)
