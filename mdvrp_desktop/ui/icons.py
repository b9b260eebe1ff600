"""Line icons from resources/icons, drawn in the theme's colours at the screen's own resolution."""

from functools import cache

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.ui.theme import theme


@cache
def icon(name: str, color: str = "text") -> QIcon:
    """`color` names a field of `Colors`. The icon follows the theme by itself."""
    source = (bundled_folder("resources") / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    return QIcon(_Engine(source, color))


def app_icon() -> QIcon:
    return QIcon(str(bundled_folder("resources") / "icons" / "app.svg"))


@cache
def _pixmap(source: str, color: str, side: int) -> QPixmap:
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(source.replace("currentColor", color).encode()).render(painter, QRectF(pixmap.rect()))
    return pixmap


class _Engine(QIconEngine):
    def __init__(self, source: str, color: str) -> None:
        super().__init__()
        self._source, self._color = source, color

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        color = getattr(theme.colors, "outline" if mode == QIcon.Mode.Disabled else self._color)
        return _pixmap(self._source, color, max(1, min(size.width(), size.height())))

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        side = min(rect.width(), rect.height())
        square = QRect(QPoint(), QSize(side, side))
        square.moveCenter(rect.center())
        painter.drawPixmap(square, self.pixmap(square.size() * painter.device().devicePixelRatioF(), mode, state))

    def clone(self) -> QIconEngine:
        return _Engine(self._source, self._color)
