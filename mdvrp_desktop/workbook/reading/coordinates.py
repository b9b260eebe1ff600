"""Latitude and longitude in one cell, as a web map copies them."""

import re
from collections.abc import Sequence

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import bare, bare_set, quoted, trimmed
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.tables.schema import NODES
from mdvrp_desktop.tables.table import Cell
from mdvrp_desktop.workbook.grids import Raw
from mdvrp_desktop.workbook.reading.body import Body
from mdvrp_desktop.workbook.reading.layout import Layout, filled_rows

_LATITUDE, _LONGITUDE = NODES.index("Latitude"), NODES.index("Longitude")
_ORDERED_HEADINGS = bare_set("lat lon, lat long, lat lng, latitude longitude, latitude and longitude, enlem boylam")
_HEADINGS = _ORDERED_HEADINGS | bare_set(
    "coordinates, coordinate, coords, gps, gps coordinates, position, location, koordinat, koordinatlar, konum"
)
_SURE_SEPARATOR = re.compile(r" ?[;/] ?|, ")
_DOUBTFUL_SEPARATORS = (" ", ",")  # each is also found inside one number


def find_pair_column(layout: Layout) -> None:
    """In Nodes without coordinates, a column of pairs stands for Latitude."""
    if layout.spec is not NODES or {"Latitude", "Longitude", "X", "Y"} & set(layout.meanings.values()):
        return
    for position, title in enumerate(layout.titles):
        rows = filled_rows(layout.grid, layout.header_row + 1) if bare(title) in _HEADINGS else ()
        if any(read_pair(layout.grid.rows[row][position]) for row in rows):
            layout.meanings[position] = "Latitude"
            return


def split_pairs(body: Body, columns: Sequence[list[Cell]]) -> bool:
    """Share each pair among the table's `columns`, where its Longitude is blank. Tells whether there was one."""
    layout, first = body.layout, None
    position = layout.position("Latitude")
    if layout.spec is not NODES or position is None:
        return False
    for index, (row, cells) in enumerate(body.rows.items()):
        if columns[_LONGITUDE][index] is None and (pair := read_pair(cells[position])):
            columns[_LATITUDE][index], columns[_LONGITUDE][index] = pair
            first = row if first is None else first
    if first is not None and bare(layout.titles[position]) not in _ORDERED_HEADINGS:
        message = tr(
            "Pairs such as {text} are read as latitude, then longitude. "
            "If that is wrong, give each a column of its own."
        )
        layout.remark("warning", message.format(text=quoted(body.rows[first][position])), first, position)
    return first is not None


def read_pair(raw: Raw) -> tuple[float, float] | None:
    if not isinstance(raw, str):
        return None
    text = trimmed(raw).strip("()")
    splits = [_SURE_SEPARATOR.split(text)]
    splits += [parts for mark in _DOUBTFUL_SEPARATORS if all(map(_has_fraction, parts := text.split(mark)))]
    for parts in (parts for parts in splits if len(parts) == 2):
        latitude, longitude = map(parse_cell, parts, (NODES.columns[_LATITUDE], NODES.columns[_LONGITUDE]))
        if isinstance(latitude, float) and isinstance(longitude, float):
            return latitude, longitude
    return None


def _has_fraction(text: str) -> bool:
    return re.search(r"[0-9][.,°][0-9]", text) is not None
