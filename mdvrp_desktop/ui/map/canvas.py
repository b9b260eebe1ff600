"""The pyqtgraph canvas: pans and zooms, and shows one cached picture of the scene with an overlay above it."""

from collections.abc import Callable
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QFocusEvent, QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import QGraphicsView

from mdvrp_desktop.geo.projection import Box
from mdvrp_desktop.ui.map.frame import Frame
from mdvrp_desktop.ui.map.legend import legend_height
from mdvrp_desktop.ui.map.painting import Picture, Sheet
from mdvrp_desktop.ui.map.scene import Scene
from mdvrp_desktop.ui.selection import Picked
from mdvrp_desktop.ui.theme import theme

_FIT_MARGIN = QSizeF(60, 20)
"""Room for the labels of the outermost nodes."""
_DEEPEST_ZOOM, _WIDEST_ZOOM = 5000, 20
_WORLD_WIDTH, _STREET_WIDTH = 720.0, 0.005


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    menu_requested = Signal(QPoint, bool)
    """Where, and whether by the mouse."""

    def __init__(self) -> None:
        self.map_scene: Scene | None = None
        self.overlay: Callable[[QPainter, Frame], None] | None = None
        self._selection = Picked()
        self._frame: Frame | None = None
        self._sheet: Sheet | None = None
        self._picture: Picture | None = None
        self.shows_focus = False
        self.fitted = True
        """Until the planner pans or zooms, the view keeps everything in sight."""
        super().__init__(background=None)
        self.view_box = pg.ViewBox(lockAspect=True, enableMenu=False, defaultPadding=0)
        self.view_box.disableAutoRange()
        self.setCentralItem(self.view_box)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.view_box.sigRangeChanged.connect(self.forget_frame)
        self.view_box.sigRangeChangedManually.connect(self._moved_by_hand)

    def show_scene(self, scene: Scene | None) -> None:
        if scene is self.map_scene:
            return
        moved = scene and (self.map_scene is None or self.map_scene.layout.kind != scene.layout.kind)
        self.map_scene = scene
        self.forget_frame()
        if self.fitted or moved:
            self.fit()

    def show_afresh(self) -> None:
        """After the scene's lines have changed."""
        self.forget_frame()
        if self.fitted:
            self.fit()

    def show_selection(self, selection: Picked) -> None:
        self._selection, self._picture = selection, None
        self.viewport().update()

    @property
    def box(self) -> Box:
        (left, right), (bottom, top) = self.view_box.viewRange()
        return Box(left, bottom, right, top).shaped(self._size.width() / self._size.height())

    @property
    def frame(self) -> Frame | None:
        if self._frame is None and self.map_scene is not None:
            self._frame = Frame(self.map_scene, self.box, self._size)
        return self._frame

    @property
    def picture(self) -> Picture | None:
        ratio = self.devicePixelRatioF()
        if self.frame is None:
            return None
        if self._sheet is None or self._sheet.frame is not self.frame or self._sheet.ratio != ratio:
            self._sheet, self._picture = Sheet(self.frame, ratio), None
        if self._picture is None:
            self._picture = Picture(self._sheet, self._selection)
        return self._picture

    def fit(self) -> None:
        scene = self.map_scene
        if scene is not None:
            self._limit_zoom(scene)
            self._fit_to(scene, scene.extent())
        self.fitted = True

    def reveal(self, nodes: list[int]) -> None:
        """Brings the nodes into view if none of them is, keeping the zoom where they fit."""
        frame = self.frame
        if frame is None or not nodes or not set(nodes).isdisjoint(frame.in_view.tolist()):
            return
        wanted, box = frame.scene.layout.box(nodes), self.box
        self.fitted = False
        if len(nodes) > 1 and (wanted.width > 0.8 * box.width or wanted.height > 0.7 * box.height):
            self._fit_to(frame.scene, wanted)
        else:
            across, up = wanted.left + wanted.right - box.left - box.right, wanted.top + wanted.bottom
            self.view_box.translateBy(x=across / 2, y=(up - box.top - box.bottom) / 2)

    def zoom(self, factor: float) -> None:
        self.fitted = False
        self.view_box.scaleBy((1 / factor, 1 / factor))

    def pan(self, across: float, up: float) -> None:
        """By shares of the view."""
        self.fitted = False
        self.view_box.translateBy(x=across * self.box.width, y=up * self.box.height)

    @property
    def _size(self) -> QSizeF:
        return QSizeF(self.size()).expandedTo(QSizeF(1, 1))

    def _limit_zoom(self, scene: Scene) -> None:
        whole = max(scene.layout.box().width, scene.layout.box().height)
        if scene.layout.kind == "geographic":
            self.view_box.setLimits(minXRange=_STREET_WIDTH, maxXRange=max(_WORLD_WIDTH, 8 * whole))
        else:
            self.view_box.setLimits(minXRange=whole / _DEEPEST_ZOOM, maxXRange=whole * _WIDEST_ZOOM)

    def _fit_to(self, scene: Scene, wanted: Box) -> None:
        box = fitted_box(scene, wanted, self._size)
        self.view_box.setRange(QRectF(box.left, box.bottom, box.width, box.height), padding=0)

    def forget_frame(self, *_: Any) -> None:
        self._frame = None
        self.viewport().update()

    def _moved_by_hand(self, *_: Any) -> None:
        self.fitted = False

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._frame = None
        if self.fitted and self.map_scene is not None:
            self.fit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """One who arrives by keyboard has nothing else to tell where the keys now go."""
        super().focusInEvent(event)
        self.shows_focus = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.shows_focus = False
        self.viewport().update()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_requested.emit(event.pos(), event.reason() == QContextMenuEvent.Reason.Mouse)

    def drawForeground(self, painter: QPainter, _rect: QRectF) -> None:
        if self.frame and self.picture:
            painter.drawImage(QPointF(), self.picture.image)
            if self.shows_focus:
                painter.setPen(QPen(QColor(theme.colors.accent), 2))
                painter.drawRect(self.viewport().rect().adjusted(1, 1, -1, -1))
            if self.overlay is not None:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self.overlay(painter, self.frame)


def fitted_box(scene: Scene, wanted: Box, size: QSizeF) -> Box:
    """The view of this size that shows `wanted` clear of the edges and of the legend."""
    legend = legend_height(scene, size.width(), size.height())
    room = (size - _FIT_MARGIN.expandedTo(size * 0.05) * 2 - QSizeF(0, legend)).expandedTo(size * 0.3)
    scale = min(room.width() / wanted.width, room.height() / wanted.height)
    view = wanted.grown((size.width() / scale - wanted.width) / 2, (size.height() / scale - wanted.height) / 2)
    return view._replace(bottom=view.bottom - legend / 2 / scale, top=view.top - legend / 2 / scale)
