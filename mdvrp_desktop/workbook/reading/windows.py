"""A column whose cells are whole windows, such as 08:00-17:00."""

from mdvrp_desktop.names import bare, bare_set
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.tables.cells.windows import moments_in
from mdvrp_desktop.workbook.reading.layout import Layout, filled_rows, is_blank

_HEADINGS = bare_set(
    "window, time window, time windows, tw, delivery window, delivery time window, time slot, delivery slot, slot, "
    "opens closes, open close, zaman penceresi, zaman aralığı, saat aralığı, teslimat aralığı, teslim aralığı, "
    "teslimat penceresi, teslimat saat aralığı, açılış kapanış"
)
_ENDS = {schema.NODES: ("Opens", "Closes"), schema.DEMANDS: ("Not before", "Due")}


def is_window_heading(title: str) -> bool:
    return bare(title) in _HEADINGS


def find_window_column(layout: Layout) -> None:
    """It stands for the window's first column, which takes a whole window too."""
    ends = _ENDS.get(layout.spec)
    if ends is None or layout.version == 1 or any(layout.position(name) is not None for name in ends):
        return
    for position, title in enumerate(layout.titles):
        rows = filled_rows(layout.grid, layout.header_row + 1) if is_window_heading(title) else ()
        cells = [raw for row in rows if not is_blank(raw := layout.grid.rows[row][position])]
        parsed = [parse_cell(raw, layout.spec.columns[layout.spec.index(ends[0])]) for raw in cells]
        sizes = {len(moments_in(cell)) for cell in parsed}
        if 2 in sizes and 1 not in sizes:  # a time alone would not say which end it is
            layout.meanings[position] = ends[0]
            return
