"""Reads a sheet by a mapping, and puts it into the tables."""

from dataclasses import dataclass, replace

from mdvrp_desktop.domain.wording import counted, listed
from mdvrp_desktop.names import NameIndex, fold, name_parts, quoted, trimmed
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import Locale, objection, raw_text
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.faults import Fault, WorkbookError
from mdvrp_desktop.tables.limits import count_refusal
from mdvrp_desktop.tables.references import index_of
from mdvrp_desktop.tables.table import Cell, Table, Tables
from mdvrp_desktop.workbook.grids import Grid
from mdvrp_desktop.workbook.importing.guessing import known_names
from mdvrp_desktop.workbook.importing.mapping import ImportMapping, choice_column, choice_values
from mdvrp_desktop.workbook.importing.merging import merge
from mdvrp_desktop.workbook.reading.body import Body, read_body
from mdvrp_desktop.workbook.reading.conventions import Conventions
from mdvrp_desktop.workbook.reading.layout import ACROSS, Known, Layout, meaningful_columns
from mdvrp_desktop.workbook.reading.reader import table_from

_MOST_FAULTS = 200


@dataclass(frozen=True)
class Imported:
    tables: Tables
    """All the tables, with the import done. The very same object where nothing can be imported."""
    table: Table
    """Only what came in."""
    faults: tuple[Fault, ...]
    """They name cells of the imported file, and rows and columns of `table`."""
    summary: str


def import_into(tables: Tables, grid: Grid, mapping: ImportMapping, append: bool) -> Imported:
    """Appending updates a row that is already there; in Demands, it adds to the order."""
    known, layout = known_names(tables), mapping.layout(grid)
    try:
        incoming = _read(layout, mapping, known, tables)
        merged = merge(tables[layout.spec], incoming, known, append)
        result = tables.with_tables(merged.table)
        missing = _missing_nodes(incoming, mapping, known.nodes)
        added = missing if mapping.add_missing_nodes else []
        result = _with_nodes(result, added, incoming, merged.rows)
        if refusal := count_refusal(len(result[schema.NODES].rows), len(result[schema.DEMANDS].across)):
            raise WorkbookError(refusal)
    except WorkbookError as error:
        fault = Fault("error", str(error), grid.name, table=mapping.table)
        return Imported(tables, Table.new(layout.spec), (fault,), str(error))
    rows = counted(len(incoming.rows), "row")
    summary = f"{rows} will be added to {mapping.table}." if append else f"{rows} will replace {mapping.table}."
    if merged.updated:
        effect = "added to their orders" if layout.spec is schema.DEMANDS else "updated"
        summary += f" {merged.updated:,} of them are there already, and will be {effect}."
    if added:
        summary += f" Nodes will get {counted(len(added), 'new row')}."
    mismatch = "" if added else _mismatch(tables, result, incoming, [name for name, _ in missing])
    warnings = [Fault("warning", mismatch, table=mapping.table)] if mismatch else []
    return Imported(result, incoming, (*warnings, *incoming.remarks, *_cell_faults(incoming)), summary)


def _read(layout: Layout, mapping: ImportMapping, known: Known, tables: Tables) -> Table:
    if reason := layout.grid.refusal or _what_is_lacking(layout):
        raise WorkbookError(reason)
    body = _with_choices(read_body(layout, known), mapping)
    if not body.rows:
        raise WorkbookError("There are no rows below the headings. Choose another row for the headings.")
    conventions = Conventions([body], Locale(mapping.decimal, mapping.day_first))
    conventions.take_plan_start(tables)
    table = table_from(body, conventions, known)
    if layout.spec is schema.NODES and layout.position("ID") is None:
        table = replace(
            table.with_cells({(row, 0): name for row, name in enumerate(table.values("Name"))}), remarks=table.remarks
        )
    if layout.spec is schema.DEMANDS:  # a list of all places has the depots too, with nothing ordered
        table = replace(table, rows=tuple(row for row in table.rows if any(row.cells[1:])))
    return table


def _what_is_lacking(layout: Layout) -> str:
    spec = layout.spec
    key = spec.columns[0].name
    if layout.position(key) is None and not (spec is schema.NODES and layout.position("Name") is not None):
        return f"Choose the column that holds the {key}."
    if spec.wide is None:
        return ""
    of_lines = [column.name for column in meaningful_columns(spec)[1:]]
    if layout.across and any(layout.position(name) is not None for name in of_lines):
        return f"Use either “{ACROSS}”, or {listed(of_lines)}, but not both."
    if not layout.across and not layout.is_lines:
        return f"Mark each {spec.across}'s column as “{ACROSS}”" + (
            f", or choose {listed(of_lines)}." if of_lines else "."
        )
    if spec.is_matrix and layout.is_lines and layout.position("To") is None:
        return "Choose the column that holds the To."
    if not all(layout.titles[column] for column in layout.across):
        return f"A column marked “{ACROSS}” needs a heading that names its {spec.across}. Choose the headings' row."
    return ""


def _with_choices(body: Body, mapping: ImportMapping) -> Body:
    at, choices = choice_column(mapping), choice_values(body.layout.grid, mapping)
    if at is not None:
        for number, row in body.rows.items():
            body.rows[number] = [*row[:at], choices.get(trimmed(raw_text(row[at])), row[at]), *row[at + 1 :]]
    return body


def _missing_nodes(incoming: Table, mapping: ImportMapping, nodes: NameIndex) -> list[tuple[str, str]]:
    """IDs and types."""
    named = [(name, schema.CUSTOMER) for name in incoming.across] if incoming.spec.is_matrix else []
    for column in mapping.place_columns:
        type_ = schema.DEPOT if column.refers is Entity.DEPOT else schema.CUSTOMER
        named += [(cell, type_) for cell in incoming.values(column.name) if isinstance(cell, str)]
    missing: dict[str, tuple[str, str]] = {}
    for name, type_ in named:
        if name not in nodes:
            missing.setdefault(fold(name), (trimmed(name), type_))
    return list(missing.values())


def _mismatch(before: Tables, after: Tables, incoming: Table, missing: list[str]) -> str:
    """Where the import does not go with Nodes, as when the wrong file or column is chosen."""
    remedy = "Check the file and its columns, or tick “Add unknown places to Nodes”."
    if incoming.spec is schema.NODES:
        old, new = index_of(before, Entity.NODE), index_of(after, Entity.NODE)
        customers = map(raw_text, before[schema.DEMANDS].values("Customer"))
        lost = [name for name in customers if name in old and name not in new]
        advice = "Choose Append to keep them, or replace Demands too."
        return f"Nodes will lose {_some(lost, 'customer')} that Demands names. {advice}" if lost else ""
    if incoming.spec.is_matrix:  # It may list other places too, and call a node by a part of its name.
        labels = _parts_of([*incoming.across, *(row.cells[0] for row in incoming.rows)])
        nodes = _parts_of([*before[schema.NODES].values("ID"), *before[schema.NODES].values("Name")])
        return f"None of these places is in Nodes. {remedy}" if labels.isdisjoint(nodes) else ""
    return f"Nodes lacks {_some(missing, 'place')} named here. {remedy}" if missing else ""


def _some(names: list[str], noun: str) -> str:
    return f"{counted(len(names), noun)} ({listed([quoted(name) for name in names], 3)})"


def _parts_of(names: list[Cell]) -> set[str]:
    return {part for name in names if isinstance(name, str) for part in name_parts(name)}


def _with_nodes(tables: Tables, added: list[tuple[str, str]], incoming: Table, rows: list[int]) -> Tables:
    """With the missing nodes; and where a list of nodes gives no types, with its new nodes as customers."""
    nodes, type_at = tables[schema.NODES], schema.NODES.index("Type")
    changes: dict[tuple[int, int], Cell] = {}
    for row, (id_, type_) in enumerate(added, len(nodes.rows)):
        changes |= {(row, 0): id_, (row, type_at): type_}
    if incoming.spec is schema.NODES and not incoming.is_used(type_at):
        changes |= {(row, type_at): schema.CUSTOMER for row in rows if nodes.cell(row, type_at) is None}
    return tables.with_tables(nodes.with_cells(changes)) if changes else tables


def _cell_faults(table: Table) -> list[Fault]:
    faults = []
    for row, (cells, _) in enumerate(table.rows):
        for column, cell in enumerate(cells):
            if cell is None or (type(cell) is float and column >= len(table.spec.columns) and 0 <= cell <= 1e6):
                continue
            if reason := objection(cell, table.column(column, row)):
                faults.append(table.fault("error", reason, row, column))
        if len(faults) >= _MOST_FAULTS:
            break
    return faults
