"""A column whose cells are whole windows, such as 08:00-17:00."""

import re
from datetime import time

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import bare, bare_set, plain, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.tables.cells.windows import moments_in
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.workbook.reading.body import Body
from mdvrp_desktop.workbook.reading.layout import Layout, filled_rows

_HEADINGS = bare_set(
    "window, time window, time windows, tw, delivery window, delivery time window, time slot, delivery slot, slot, "
    "opens closes, open close, zaman penceresi, zaman aralığı, saat aralığı, teslimat aralığı, teslim aralığı, "
    "teslimat penceresi, teslimat saat aralığı, açılış kapanış, shift, shift hours, shift times, working hours, "
    "available, availability, vardiya, vardiya saatleri, mesai saatleri"
)
_OPENS = schema.NODES.columns[schema.NODES.index("Opens")]
_ENDS = {
    schema.NODES: ("Opens", "Closes"),
    schema.DEMANDS: ("Not before", "Due"),
    schema.VEHICLES: ("Available from", "Available until"),
}
_SURELY_HOURS = bare_set("hours, çalışma saatleri")
_DAILY = re.compile(r"shift|working|vardiya|mesai|time$|saati$")


def is_window_heading(title: str) -> bool:
    return bare(title) in _HEADINGS


def find_window_column(layout: Layout) -> None:
    """It stands for the window's first column, which takes a whole window too."""
    ends = _ENDS.get(layout.spec)
    if ends is None:
        return
    _drop_what_is_not_weekly(layout)
    opens = layout.position(ends[0])
    if opens is not None and bare(layout.titles[opens]).endswith("hours") and _holds_windows(layout, opens):
        del layout.meanings[opens]  # opening hours come again every day, and a window does not
        layout.units.pop(opens, None)
    if layout.version == 1 or any(layout.position(name) is not None for name in ends):
        return
    for position, title in enumerate(layout.titles):
        if is_window_heading(title) and position not in layout.meanings and _holds_windows(layout, position):
            layout.meanings[position] = ends[0]
            return


def _drop_what_is_not_weekly(layout: Layout) -> None:
    """“Lunch” may hold minutes, and “Opening hours” the one time at which a place opens."""
    for position, meaning in list(layout.meanings.items()):
        if meaning not in ("Hours", "Lunch break") or bare(layout.titles[position]) in _SURELY_HOURS:
            continue
        cells = [layout.grid.rows[row][position] for row in filled_rows(layout.grid, layout.header_row + 1)]
        parsed = [cell for raw in cells if (cell := parse_cell(raw, layout.column(position)))]
        if parsed and not any(isinstance(cell, str) for cell in parsed):
            del layout.meanings[position]
            if layout.position("Opens") is None and match_heading(layout.titles[position], [_OPENS]):
                layout.meanings[position] = "Opens"


def remark_on_shifts(body: Body) -> None:
    """A shift comes again every day, and a truck's availability does not."""
    layout = body.layout
    position = next((at for name in _ENDS[schema.VEHICLES][::-1] if (at := layout.position(name)) is not None), None)
    if position is None or not _DAILY.search(plain(layout.titles[position])):
        return
    ends = (moments_in(parse_cell(raw, _OPENS))[-1:] for raw in body.cells(position))
    if any(isinstance(moment, time) for end in ends for moment in end):
        message = tr("{name} is read as a time of the plan's first day. If the truck works on later days, add a date.")
        layout.remark("warning", message.format(name=quoted(layout.titles[position])), layout.header_row, position)


def _holds_windows(layout: Layout, position: int) -> bool:
    """And no time alone, which would not say which end it is."""
    cells = (layout.grid.rows[row][position] for row in filled_rows(layout.grid, layout.header_row + 1))
    sizes = {len(moments_in(parse_cell(raw, _OPENS))) for raw in cells}
    return 2 in sizes and 1 not in sizes
