"""From a sheet's rows to a table, cell for cell."""

from collections.abc import Iterable, Sequence

from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.cells.units import in_column_unit
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.tables.table import Bad, Cell, Heading, Row, Source, Table
from mdvrp_desktop.workbook.reading.body import Body
from mdvrp_desktop.workbook.reading.conventions import Conventions
from mdvrp_desktop.workbook.reading.coordinates import split_pairs
from mdvrp_desktop.workbook.reading.layout import Layout


def plain_table(body: Body, conventions: Conventions) -> Table:
    layout = body.layout
    headings = [Heading(column.name, layout.position(column.name)) for column in layout.spec.columns]
    headings += [Heading(layout.titles[position], position) for position in layout.across]
    for position in layout.across if layout.header_row >= 0 else ():
        if isinstance(heading := layout.grid.rows[layout.header_row][position], Bad):
            layout.remark("error", heading.reason, layout.header_row, position)
    columns = [_parsed(body, heading.source, conventions) for heading in headings]
    has_pairs = split_pairs(body, columns)
    rows = [Row(cells, at) for at, cells in zip(body.rows, zip(*columns, strict=True), strict=True)]
    return assembled(layout, headings, rows, reshaped=layout.transposed or has_pairs)


def settings_table(body: Body, conventions: Conventions) -> Table:
    """Each value is parsed as its own setting asks."""
    layout = body.layout
    headings = [Heading(column.name, layout.position(column.name)) for column in layout.spec.columns]
    name_at, value_at = (heading.source for heading in headings)
    if name_at is None or value_at is None:
        return plain_table(body, conventions)
    rows, converted = [], False
    for at, cells in body.rows.items():
        match = match_heading(raw_text(cells[name_at]), tuple(schema.SETTING_VALUES.values()))
        name = match.column.name if match else conventions.parser(body, name_at, layout.column(name_at))(cells[name_at])
        column, unit = (match.column, match.unit) if match else (layout.column(value_at), None)
        if match or layout.header_row >= 0 or cells[value_at] != "":
            rows.append(Row((name, conventions.parser(body, value_at, column, unit)(cells[value_at])), at))
        converted |= unit is not None
    return assembled(layout, headings, rows, reshaped=converted)


def assembled(layout: Layout, headings: Sequence[Heading], rows: Iterable[Row], reshaped: bool = False) -> Table:
    scales = {
        at: in_column_unit(1.0, unit, layout.column(at)) for at, unit in layout.units.items() if at in layout.meanings
    }
    source = Source(
        layout.grid.name,
        layout.header_row,
        tuple(headings),
        tuple(rows),
        reshaped or layout.reshaped,
        scales,
        layout.transposed,
        layout.held_back,
    )
    return Table(layout.spec, source.headings, source.rows, source, tuple(layout.remarks))


def _parsed(body: Body, position: int | None, conventions: Conventions) -> list[Cell]:
    if position is None:
        return [None] * len(body.rows)
    parse = conventions.parser(body, position, body.layout.column(position), body.layout.units.get(position))
    return list(map(parse, body.cells(position)))
