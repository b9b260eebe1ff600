"""How wide an input table's columns need to be. It measures a sample, where Qt would read a thousand rows of each."""

from PySide6.QtGui import QFontMetrics

from mdvrp_desktop.tables.columns import Kind
from mdvrp_desktop.ui.plan.table_model import on_two_lines
from mdvrp_desktop.ui.tables.delegate import PADDING
from mdvrp_desktop.ui.tables.model import TableModel

MEASURED_ROWS, WIDEST = 40, 190
_LEAST = {Kind.TICK: 44, Kind.CHOICE: 84, Kind.MOMENT: 100, Kind.TEXT: 130, Kind.HOURS: 150, Kind.ANY: 130}


def natural_widths(model: TableModel, metrics: QFontMetrics, column: int) -> tuple[int, int]:
    """With its heading on one line, and on two."""
    count, heading = len(model.sheet.keys), model.heading(column)
    sample = range(0, count, 1 + count // (MEASURED_ROWS if column < 12 else 4))
    least = _LEAST.get(model.sheet.column(model.columns[column]).kind, 56)
    cells = max([least, *(cell_width(model, metrics, row, column) for row in sample)])
    one, two = (max(map(metrics.horizontalAdvance, text.split("\n"))) for text in (heading, on_two_lines(heading)))
    return min(WIDEST, max(cells, one + 2 * PADDING + 6)), min(WIDEST, max(cells, two + 2 * PADDING + 6))


def cell_width(model: TableModel, metrics: QFontMetrics, row: int, column: int) -> int:
    look, arrow = model.look(row, column), 12 if model.has_choices(row, column) else 0
    return metrics.horizontalAdvance(f"{look.text}  {look.aside}".strip()) + 2 * PADDING + 4 + arrow
