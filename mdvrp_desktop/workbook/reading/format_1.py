"""A workbook of format 1 means what it meant when it was saved, and is told how to have the rest read."""

from collections.abc import Sequence
from dataclasses import replace

from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.names import NameIndex, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import parse_cell, raw_text
from mdvrp_desktop.tables.columns import Kind
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.workbook.reading.body import Body
from mdvrp_desktop.workbook.reading.header import find_layout
from mdvrp_desktop.workbook.reading.layout import Known, Layout, is_blank, is_numeric
from mdvrp_desktop.workbook.reading.windows import is_window_heading


def as_in_format_1(layout: Layout, known: Known, stocked: NameIndex) -> Layout:
    """The layout itself, unless a column that format 1 did not read would change the plan."""
    added = _added_columns(layout, stocked)
    old = (
        find_layout(layout.grid, layout.spec, replace(known, version=1))
        if added and not _has_outgrown(layout)
        else None
    )
    if old is None:
        return layout
    names = listed([quoted(layout.titles[at]) for at in added], most=8)
    meanings = listed([layout.column(at).title for at in added], most=8)
    message = trn(
        "The column {names} is not read as {meanings}, because this workbook was saved in format 1. "
        "To have it read so, set Format version to 2 in the file's Settings sheet, and open the file again.",
        "The columns {names} are not read as {meanings}, because this workbook was saved in format 1. "
        "To have them read so, set Format version to 2 in the file's Settings sheet, and open the file again.",
        len(added),
    )
    old.remark("warning", message.format(names=names, meanings=meanings), layout.header_row, added[0])
    old.held_back, old.explained = True, frozenset(added)
    return old


def reason_to_leave(layout: Layout, version: int | None) -> str:
    """Why a sheet with the name of a table that format 1 lacked is taken for the planner's own, if it is."""
    spec = layout.spec
    lacking = [c.title for c in spec.columns if c.required and not c.unless and layout.position(c.name) is None]
    if lacking:
        message = tr("This sheet is not read as {table}. To have it read so, give it the headings {names}.")
    elif version == 1:
        message = tr(
            "This sheet is not read as {table}, because this workbook was saved in format 1. "
            "To have it read so, set Format version to 2 in the file's Settings sheet, and open the file again."
        )
    else:
        return ""
    return message.format(table=spec.title, names=listed(lacking))


def has_cells_of_format_2(body: Body) -> bool:
    """A later setting, or a depot's service time. Building leaves them aside while the workbook is in format 1."""
    layout = body.layout
    if layout.spec is schema.SETTINGS:
        later = [column for column in schema.SETTING_VALUES.values() if column.since > 1]
        return any(match_heading(raw_text(raw), later) for raw in body.cells(layout.position("Setting")))
    type_, service = layout.position("Type"), layout.position("Service (min)")
    if layout.spec is not schema.NODES or type_ is None or service is None:
        return False
    depots = (row for row in body.rows.values() if parse_cell(row[type_], layout.column(type_)) == schema.DEPOT)
    return any(parse_cell(row[service], layout.column(service)) for row in depots)


def _has_outgrown(layout: Layout) -> bool:
    """Numbered orders that share a customer were an error in format 1, so no plan can rest on that reading."""
    key = layout.position("Customer")
    if not layout.across or key is None or layout.position("Order") is None:
        return False
    order = layout.position("Order") or 0
    rows = [row for row in layout.grid.rows[layout.header_row + 1 :] if not is_blank(row[key])]
    customers = [row[key] for row in rows if row[key] != layout.titles[key] and not is_blank(row[order])]
    return len(set(customers)) < len(customers)


def _added_columns(layout: Layout, stocked: NameIndex) -> Sequence[int]:
    added, bears = [], False
    for position in sorted(layout.meanings):
        column, title = layout.column(position), layout.titles[position]
        is_window = is_window_heading(title) and column.kind is Kind.MOMENT and not match_heading(title, [column])
        if (column.since == 1 and not is_window) or (title in stocked and layout.across):
            continue
        if cells := [raw for row in layout.grid.rows[layout.header_row + 1 :] if not is_blank(raw := row[position])]:
            added.append(position)
            bears |= column.kind is not Kind.TEXT or any(map(is_numeric, cells))
    return added if bears else []
