"""How the route list's rows look."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap

from mdvrp_desktop.reports.map_look import route_colour
from mdvrp_desktop.reports.table import Column, Row
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.plan.route_rows import Entry
from mdvrp_desktop.ui.plan.table_model import TableModel
from mdvrp_desktop.ui.theme import theme

BADGE_WIDTH, _BADGE_HEIGHT = 50, 16
_TRUCK, _INDENT = "truck", 12


class RouteModel(TableModel):
    remarks_key, spilling_key, stand_in_key = "fault", "place", "deadline"
    ratio = 1.0
    colours: Sequence[int] = ()

    def entry(self, row: int) -> Entry:
        entry = self.rows[row]
        assert isinstance(entry, Entry)
        return entry

    def text(self, row: Row, column: Column) -> str:
        if column.key == "goods" and isinstance(row, Entry) and row.goods:
            return formatting.goods(row.goods)
        return super().text(row, column)

    def remark(self, row: Row) -> str:
        return row.remark if isinstance(row, Entry) else ""

    def fill(self, row: Row) -> str | None:
        if row.cells.get("fault") or (row.marked and row.trip is None and row.place is None):
            return theme.colors.bad_fill
        return theme.colors.window if row.marked and not (isinstance(row, Entry) and row.under_truck) else None

    def ink(self, row: Row, column: Column) -> str:
        counts_orders = column.key == "order" and row.order is None
        faint = column.key == "goods" or counts_orders or not (row.marked or row.place)
        return theme.colors.muted if faint else theme.colors.text

    def badge(self, row: Row) -> QPixmap:
        assert isinstance(row, Entry)
        colour = route_colour(self.colours[row.trip], theme.dark) if row.marked and row.trip is not None else None
        if row.week:
            colour = _TRUCK
        locked = row.locked and not row.under_truck
        return _badge(row.marked, row.folded, locked, row.stop, colour, row.under_truck, theme.dark, self.ratio)


@lru_cache(maxsize=500)
def _badge(
    heading: bool, folded: bool, locked: bool, stop: int, colour: str | None, indented: bool, _dark: bool, ratio: float
) -> QPixmap:
    """A heading's fold arrow and its colour or truck, or a stop's number; and a padlock."""
    width = BADGE_WIDTH if not heading or locked else BADGE_WIDTH - 18 + _INDENT * indented
    pixmap = QPixmap(round(width * ratio), round(_BADGE_HEIGHT * ratio))
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(theme.colors.muted), 1.5))
        painter.translate(_INDENT * indented, 0)
        if heading and colour:
            points = [(5, 4), (9, 8), (5, 12)] if folded else [(3, 6), (7, 10), (11, 6)]
            painter.drawPolyline([QPointF(*point) for point in points])
        if colour == _TRUCK:
            icon("truck").paint(painter, QRect(15, 0, 16, 16))
        elif colour:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colour))
            painter.drawRoundedRect(QRectF(17, 2, 12, 12), 3, 3)
        elif stop:
            place = QRectF(18, 0, width - 22, _BADGE_HEIGHT)
            painter.drawText(place, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, str(stop))
        if locked:
            icon("lock").paint(painter, QRect(33 if heading else 15, 0, 16, 16))
    return pixmap
