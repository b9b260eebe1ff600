"""The map panel: the canvas with its filters and buttons, kept in step with the document."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QFileDialog,
    QFrame,
    QHBoxLayout,
    QSizePolicy,
    QStackedLayout,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result, unsolved_result
from mdvrp_desktop.geo.layout import Layout
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.map_look import layout_of
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.map import export
from mdvrp_desktop.ui.map.canvas import Canvas
from mdvrp_desktop.ui.map.filters import Filters, compact_box
from mdvrp_desktop.ui.map.pointer import Pointer
from mdvrp_desktop.ui.map.scene import Scene
from mdvrp_desktop.ui.map.tracing import Tracer
from mdvrp_desktop.ui.plan import linking, menus
from mdvrp_desktop.ui.plan.plan_editing import PlanEditor
from mdvrp_desktop.ui.plan.widgets import EmptyState, Refresher
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, set_role, theme

_ZOOM_STEP, _PAN_STEP = 1.5, 0.15


class MapView(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._editor = document, PlanEditor(document, self)
        self._laid_out: tuple[Problem, Layout] | None = None
        self.canvas = Canvas()
        self.canvas.setAccessibleName(tr("Map"))
        self.pointer = Pointer(self.canvas, self._editor)
        self.tracer = Tracer(self)
        self.tracer.caught_up.connect(self._show_traced)
        self.filters = Filters(document)
        self.colouring = compact_box(tr("What the colours stand for"))
        self.colouring.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.colouring.setMinimumWidth(0)
        self.colouring.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.colouring.addItem(tr("Colour by truck"), "truck")
        self.colouring.addItem(tr("Colour by depot"), "depot")
        self.colouring.addItem(tr("Colour by term"), "term")
        self.empty = EmptyState()
        self._add_actions()
        self._lay_out()
        self._refresher = Refresher(self, document, self._refresh)
        document.result_changed.connect(self.pointer.cancel)
        theme.changed.connect(self.canvas.forget_frame)
        document.loaded.connect(self._start_afresh)
        document.selection.filter_changed.connect(self._start_afresh)
        document.selection.changed.connect(self._show_selection)
        self.colouring.activated.connect(self._refresher.request)
        self.canvas.menu_requested.connect(self._show_menu)

    def _add_actions(self) -> None:
        canvas = self.canvas
        self.zoom_in_action = self._action(tr("Zoom in"), partial(canvas.zoom, _ZOOM_STEP), "zoom-in", "+", "=")
        self.zoom_out_action = self._action(tr("Zoom out"), partial(canvas.zoom, 1 / _ZOOM_STEP), "zoom-out", "-")
        self.fit_action = self._action(tr("Zoom to fit"), canvas.fit, "fit", "Home", "0")
        self.export_action = self._action(tr("Save the map as a picture…"), self.export_image, "image")
        self.copy_action = self._action(tr("Copy the map"), self.copy_image, "", "Ctrl+C")
        self._action("", self._escape, "", "Esc")
        for key, across, up in (("Left", -1, 0), ("Right", 1, 0), ("Up", 0, 1), ("Down", 0, -1)):
            self._action("", partial(canvas.pan, across * _PAN_STEP, up * _PAN_STEP), "", key)

    def _action(self, text: str, slot: Callable[[], object], icon_name: str, *keys: str) -> QAction:
        action = QAction(text, self)
        if icon_name:
            action.setIcon(icon(icon_name))
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setToolTip(f"{text} ({keys[0]})" if keys else text)
        action.triggered.connect(lambda: slot())
        self.canvas.addAction(action)
        return action

    def _lay_out(self) -> None:
        self._bar = QFrame()
        set_role(self._bar, "bar")
        self.bar_layout = QHBoxLayout(self._bar)
        self.bar_layout.setContentsMargins(MEDIUM, 2, MEDIUM, 2)
        self.bar_layout.setSpacing(SMALL)
        self.bar_layout.addWidget(self.filters)
        self.bar_layout.addWidget(self.colouring)
        self.bar_layout.addStretch()
        for action in (self.zoom_in_action, self.zoom_out_action, self.fit_action, self.export_action):
            button = QToolButton()
            button.setDefaultAction(action)
            self.bar_layout.addWidget(button)
        self._pages = QStackedLayout()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._bar)
        layout.addLayout(self._pages, 1)
        # Only now: a page that is added to a layout with no parent flashes up as a window of its own.
        self._pages.addWidget(self.empty)
        self._pages.addWidget(self.canvas)

    def _start_afresh(self) -> None:
        self.canvas.fitted = True
        self._refresher.request()

    def _refresh(self) -> None:
        document = self._document
        problem, result = self._to_draw()
        scene = None
        if problem is not None and problem.places:
            scene = self._scene_of(problem, result)
        elif document.faults and document.tables["Nodes"].rows:
            advice = tr(
                "Type coordinates in Nodes, or choose Plan > Locate towns.\n"
                "With distances alone, the map appears once the tables are complete."
            )
            self.empty.say(tr("No positions yet"), advice)
        else:
            self.empty.say(tr("No places yet"), tr("Enter depots and customers in the Nodes table."))
        self.filters.refresh()
        self.colouring.setEnabled(result is not None)
        self._bar.setEnabled(scene is not None)
        self._pages.setCurrentWidget(self.empty if scene is None else self.canvas)
        self.tracer.follow(scene)
        # A search's next plan waits for its lines, and so is painted once and not twice.
        if not (document.solving and self.tracer.busy and self.canvas.map_scene):
            self.canvas.show_scene(scene)
            self.canvas.show_selection(document.selection.picked)

    def _show_traced(self) -> None:
        self.canvas.show_scene(self.tracer.scene)
        self.canvas.show_afresh()

    def _scene_of(self, problem: Problem, result: Result | None) -> Scene:
        """Most edits in the tables change nothing on the map, and a large one is slow to draw."""
        scene, colouring, document = self.canvas.map_scene, self.colouring.currentData(), self._document
        locks, only = document.locks, document.selection.filter
        if scene and scene.colouring == colouring and scene.stands_for(problem, result, locks, only):
            scene.result = result
            return scene
        return Scene(problem, self._layout_of(problem), result, locks, only, colouring, document.trip_colours)

    def _to_draw(self) -> tuple[Problem | None, Result | None]:
        """An out-of-date plan is drawn among the places as they are now, so that a new or moved one shows at once."""
        problem, result, latest = self._document.shown_problem, self._document.shown_result, self._document.problem
        if problem and result and latest and result.status == "outdated" and latest.places != problem.places:
            return latest, unsolved_result(latest, result.plan, "outdated")
        return problem, result

    def _layout_of(self, problem: Problem) -> Layout:
        if self._laid_out is None or self._laid_out[0] is not problem:
            self._laid_out = problem, layout_of(problem)
        return self._laid_out[1]

    def _show_selection(self) -> None:
        selection, scene = self._document.selection.picked, self.canvas.map_scene
        self.canvas.show_selection(selection)
        if scene is not None and not self.canvas.hasFocus():
            index = scene.problem.index
            nodes = [index[place] for place in selection.all_places(scene.problem, scene.plan) if place in index]
            on_routes = [node for route in selection.trips & scene.routes.keys() for node in scene.nodes_of(route)[1:]]
            self.canvas.reveal([node for node in nodes or on_routes if scene.shown[node]])

    def _escape(self) -> None:
        if not self.pointer.cancel():
            self._document.selection.pick()

    def _show_menu(self, position: QPoint, by_mouse: bool) -> None:
        """The menu key acts on the selection, wherever the pointer is."""
        frame, document = self.canvas.frame, self._document
        if frame is None or self.pointer.cancel():
            return
        scene, point = frame.scene, QPointF(position)
        node = frame.node_at(point) if by_mouse else None
        place = None if node is None else scene.problem.places[node].id
        if by_mouse and place not in document.selection.picked.places:
            self.pointer.select_at(frame, point)
        trip = min(document.selection.picked.trips, default=None)
        menu = menus.menu_for(self._editor, linking.picked_orders(document, place), trip)
        if menu.isEmpty():
            menu.addActions([self.fit_action, self.copy_action, self.export_action])
        menu.popup(self.canvas.mapToGlobal(position))

    def copy_image(self) -> None:
        self._refresher.catch_up()
        self.tracer.settle()
        if image := export.map_image(self.canvas, self._document.selection.picked):
            QGuiApplication.clipboard().setImage(image)

    def export_image(self) -> None:
        self._refresher.catch_up()
        self.tracer.settle()
        image, workbook = export.map_image(self.canvas, self._document.selection.picked), self._document.path
        if image is None:
            return
        name = tr("{0} map.png").format(workbook.stem if workbook else tr("Plan"))
        dialog = QFileDialog(self, tr("Save the map as a picture"), str(workbook.parent if workbook else ""))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setNameFilter(tr("Pictures (*.png *.jpg *.jpeg)"))
        dialog.setDefaultSuffix("png")
        dialog.selectFile(name)
        chosen = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        try:
            for path in map(Path, chosen):
                export.save_image(image, path)
        except OSError as error:
            text = tr("{0} could not be saved: {1}\n\nChoose another folder, and a name that ends in .png or .jpg.")
            formatting.tell(self, tr("Save the map"), text.format(chosen[0], error))
