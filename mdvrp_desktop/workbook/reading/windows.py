"""A column whose cells are whole windows, such as 08:00-17:00."""

from mdvrp_desktop.names import bare, bare_set
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.tables.cells.windows import moments_in
from mdvrp_desktop.workbook.reading.layout import Layout, filled_rows

_HEADINGS = bare_set(
    "window, time window, time windows, tw, delivery window, delivery time window, time slot, delivery slot, slot, "
    "opens closes, open close, zaman penceresi, zaman aralığı, saat aralığı, teslimat aralığı, teslim aralığı, "
    "teslimat penceresi, teslimat saat aralığı, açılış kapanış"
)
_OPENS = schema.NODES.columns[schema.NODES.index("Opens")]
_ENDS = {schema.NODES: ("Opens", "Closes"), schema.DEMANDS: ("Not before", "Due")}


def is_window_heading(title: str) -> bool:
    return bare(title) in _HEADINGS


def find_window_column(layout: Layout) -> None:
    """It stands for the window's first column, which takes a whole window too."""
    ends = _ENDS.get(layout.spec)
    if ends is None:
        return
    opens = layout.position(ends[0])
    if opens is not None and bare(layout.titles[opens]).endswith("hours") and _holds_windows(layout, opens):
        del layout.meanings[opens]  # opening hours come again every day, and a window does not
        layout.units.pop(opens, None)
    if layout.version == 1 or any(layout.position(name) is not None for name in ends):
        return
    for position, title in enumerate(layout.titles):
        if is_window_heading(title) and _holds_windows(layout, position):
            layout.meanings[position] = ends[0]
            return


def _holds_windows(layout: Layout, position: int) -> bool:
    """And no time alone, which would not say which end it is."""
    cells = (layout.grid.rows[row][position] for row in filled_rows(layout.grid, layout.header_row + 1))
    sizes = {len(moments_in(parse_cell(raw, _OPENS))) for raw in cells}
    return 2 in sizes and 1 not in sizes
