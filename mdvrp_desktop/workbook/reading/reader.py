"""From grids to tables."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from mdvrp_desktop.domain.terms import canonical_term
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import ENGLISH, TURKISH, tr
from mdvrp_desktop.names import NameIndex, quoted, trimmed
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.columns import TableSpec
from mdvrp_desktop.tables.faults import Fault, WorkbookError
from mdvrp_desktop.tables.limits import count_refusal
from mdvrp_desktop.tables.table import Table, Tables
from mdvrp_desktop.workbook.grids import Grid
from mdvrp_desktop.workbook.reading.assembly import plain_table, settings_table
from mdvrp_desktop.workbook.reading.body import Body, read_body
from mdvrp_desktop.workbook.reading.conventions import Conventions, remark_on_clashing_headings
from mdvrp_desktop.workbook.reading.extras import drop_extra_columns, stocked_names, valued_headings
from mdvrp_desktop.workbook.reading.format_1 import as_in_format_1, has_cells_of_format_2, reason_to_leave
from mdvrp_desktop.workbook.reading.header import find_layout
from mdvrp_desktop.workbook.reading.layout import Known, Layout, filled_rows
from mdvrp_desktop.workbook.reading.lines import table_from_lines
from mdvrp_desktop.workbook.reading.node_sheets import joined, node_layouts
from mdvrp_desktop.workbook.reading.order_columns import remark_on_unlikely_products, restore_products
from mdvrp_desktop.workbook.reading.sheets import sheets_for, sheets_nearly_for
from mdvrp_desktop.workbook.reading.unused import remark_on_order_details, remark_on_unused_columns, unused_sheets
from mdvrp_desktop.workbook.reading.windows import remark_on_shifts

_FIRST = (schema.SETTINGS, schema.NODES, schema.PRODUCTS, schema.TERMS)
"""They define the names, and the year, by which the others are read."""


def tables_from(
    grids: Sequence[Grid], vouched: Iterable[tuple[str, str]] = (), plan_format: int | None = None
) -> Tables:
    """`vouched` are the `doubtful_names` of the tables that were saved in this workbook.

    `plan_format` is that of its saved plan, and stands in where Settings gives no Format version.
    """
    tables, known, bodies = Tables(), Known(vouched=frozenset(vouched)), list[Body]()
    version = plan_format
    for spec in (
        *_FIRST,
        *(spec for spec in schema.SCHEMA if spec not in _FIRST and spec is not schema.DEMANDS),
        schema.DEMANDS,
    ):
        layout, remarks = _chosen_layout(spec, grids, known)
        layouts = [layout] if layout else node_layouts(grids, known) if spec is schema.NODES else []
        if layout and spec.since > 1 and (reason := reason_to_leave(layout, version)):
            remarks, layouts = [Fault("warning", reason, layout.grid.name, table=spec.name)], []
            for body in bodies[:1] if version == 1 else ():
                body.layout.held_back = True
        remarks += unused_sheets(grids) if spec is schema.NODES else []
        if not layouts:
            tables = tables.with_tables(replace(tables[spec], remarks=tuple(remarks)))
            continue
        if layout and version == 1:
            layouts = [as_in_format_1(layout, known, valued_headings(bodies))]
        layouts[0].remarks += remarks
        found = [read_body(each, known) for each in layouts]
        for body in found if spec.wide is None and spec is not schema.SETTINGS else ():
            remark_on_unused_columns(body, known)
        if spec is schema.NODES and (refusal := count_refusal(nodes=sum(len(body.rows) for body in found))):
            raise WorkbookError(refusal)
        if spec is schema.SETTINGS:
            version = _stated_version(found[0]) or version
            known = replace(known, states_version=version == schema.FORMAT_VERSION)
        for body in found if version == 1 else ():
            body.layout.held_back |= has_cells_of_format_2(body)
        known = _with_names_of(found, known)
        bodies += found
    bodies.sort(key=lambda body: (*_FIRST, *schema.SCHEMA).index(body.layout.spec))
    known = replace(known, vouched={*known.vouched, *stocked_names(bodies)})
    _settle_wide_columns(bodies, known)
    remark_on_clashing_headings(bodies)
    conventions = Conventions(bodies, version=version or schema.FORMAT_VERSION)
    for body in bodies:
        if body.layout.spec is schema.VEHICLES and tables.setting("Plan start"):
            remark_on_shifts(body)
        table = table_from(body, conventions, known)
        tables = tables.with_tables(joined(tables[table.name], table) if tables[table.name].source else table)
        if body.layout.spec is schema.SETTINGS:
            conventions.take_plan_start(tables)
    if refusal := count_refusal(products=len(tables[schema.DEMANDS].across)):
        raise WorkbookError(refusal)
    return tables


def _settle_wide_columns(bodies: Sequence[Body], known: Known) -> None:
    """Which columns are products, terms or nodes, and what to say of the rest."""
    elsewhere = valued_headings(body for body in bodies if body.layout.spec is not schema.DEMANDS)
    valued = valued_headings(bodies)
    for body in bodies:
        is_demands = body.layout.spec is schema.DEMANDS
        if is_demands:
            restore_products(body, elsewhere)
        if body.layout.across:
            drop_extra_columns(body, known, valued)
        if is_demands:
            remark_on_order_details(body, any(other.layout.spec is schema.ALLOWANCES for other in bodies))
        if is_demands and not known.products.ids and not elsewhere.ids:  # else those tables point a stranger out
            remark_on_unlikely_products(body, known)


def table_from(body: Body, conventions: Conventions, known: Known) -> Table:
    if body.layout.spec is schema.SETTINGS:
        return settings_table(body, conventions)
    return table_from_lines(body, conventions, known) if body.layout.is_lines else plain_table(body, conventions)


def _chosen_layout(spec: TableSpec, grids: Sequence[Grid], known: Known) -> tuple[Layout | None, list[Fault]]:
    named, nearly = sheets_for(spec, grids, known.states_version), sheets_nearly_for(spec, grids)
    candidates = named or (nearly if spec.required and len(nearly) == 1 else [])
    layouts = []
    for grid in candidates:
        if grid.refusal:
            raise WorkbookError(grid.refusal)
        if layout := find_layout(grid, spec, known):
            layouts.append(layout)
    if not layouts:
        unread = [_no_headings(spec, grid, known) for grid in named if next(filled_rows(grid), None) is not None]
        message = tr("This sheet is not read. If it holds the table {table}, give it that name.").format(
            table=spec.title
        )
        return None, unread or [Fault("warning", message, grid.name, table=spec.name) for grid in nearly if not named]
    grid = layouts[0].grid
    messages = [(grid.name, grid.caution)] if grid.caution else []
    if not named:
        message = tr("This sheet is read as {table}. Give it that name to be sure.")
        messages.append((grid.name, message.format(table=spec.title)))
    for other in layouts[1:]:
        message = tr("This sheet is not read, because {other} is. Merge or rename it.")
        messages.append((other.grid.name, message.format(other=quoted(grid.name))))
    return layouts[0], [Fault("warning", message, sheet, table=spec.name) for sheet, message in messages]


def _no_headings(spec: TableSpec, grid: Grid, known: Known) -> Fault:
    if spec.is_matrix:
        message = tr(
            "No {table} table was found in this sheet. "
            "Give it the nodes' IDs along its top and its left edge, or bring it in with Import."
        )
    else:
        message = tr(
            "No {table} table was found in this sheet. Give it the headings {columns}, or bring it in with Import."
        )
    columns = [column.title for column in spec.columns if column.required]
    columns += [tr("one for each {kind}").format(kind=spec.across.noun)] if spec.across else []
    message = message.format(table=spec.title, columns=listed(columns))
    is_named = spec.language_of(grid.name) in ((ENGLISH, TURKISH) if known.states_version else (ENGLISH,))
    is_sure = spec.required or (is_named and spec.since == 1)
    return Fault("error" if is_sure else "warning", message, grid.name, "A1", spec.name)


def _with_names_of(bodies: Sequence[Body], known: Known) -> Known:
    layout = bodies[0].layout
    if layout.spec not in _FIRST:
        return known
    keys, labels = list[str](), dict[str, str]()
    for body in bodies:
        names = body.cells(body.layout.position("Name"))
        own = body.cells(body.layout.position(layout.spec.columns[0].name)) or (names if len(bodies) > 1 else [])
        keys += (ids := [trimmed(raw_text(raw)) for raw in own])
        labels |= {key: raw_text(name) for key, name in zip(ids, names, strict=False) if key}
    if layout.spec is schema.NODES:
        return replace(known, nodes=NameIndex(filter(None, keys), labels))
    if layout.spec is schema.PRODUCTS:
        return replace(known, products=NameIndex(filter(None, keys)))
    if layout.spec is schema.TERMS:
        return replace(known, terms=NameIndex(map(canonical_term, filter(None, keys))))
    return known


def _stated_version(settings: Body) -> int | None:
    """Raises WorkbookError for a newer one."""
    copy = Body(replace(settings.layout, remarks=[]), settings.rows)
    version = Tables().with_tables(settings_table(copy, Conventions([copy]))).setting("Format version")
    if isinstance(version, float) and version > schema.FORMAT_VERSION:
        raise WorkbookError(schema.newer_format_message(version))
    return int(version) if isinstance(version, float) and version >= 1 else None
