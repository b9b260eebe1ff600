"""Finds the lines of a scene's legs, a few at each turn of the event loop.

A thread would hold the interpreter's lock against the window, which then paints several times as slowly.
"""

from PySide6.QtCore import QObject, QTimer, Signal

from mdvrp_desktop.geo.roads.lines import main_roads
from mdvrp_desktop.reports.leg_lines import Ends, Traced, courses_of, road_ends, shows_roads, trace
from mdvrp_desktop.ui.map.scene import LEG_END, LEG_ROUTE, LEG_START, Scene
from mdvrp_desktop.ui.tasks import Task

_AT_ONCE = 12
_MOST_KEPT = 10_000


class Tracer(QObject):
    caught_up = Signal()
    """The latest scene has changed."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.scene: Scene | None = None
        self._traced: Traced = {}
        self._ends: list[Ends | None] = []
        self._missing: list[Ends] = []
        self._loaded = False
        self._loading: Task | None = None
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._go_on)

    @property
    def busy(self) -> bool:
        return self._loading is not None or self._timer.isActive()

    def follow(self, scene: Scene | None) -> None:
        if scene is self.scene:
            return
        self.scene = scene
        self._timer.stop()
        self._ends = ends = road_ends(scene.problem, scene.layout, _legs(scene)) if scene else []
        if len(self._traced) > _MOST_KEPT:
            self._traced = {each: self._traced[each] for each in ends if each in self._traced and each}
        self._missing = [each for each in ends if each and each not in self._traced]
        if scene is None or not shows_roads(scene.problem, scene.layout):
            return
        if self._loaded:
            self._trace_some()
        elif self._loading is None:
            self._loading = Task.run(lambda _: main_roads(), self._take_roads, self._fail)
        self._lay_lines()

    def settle(self) -> None:
        if self._loading is not None:
            self._loading.wait()
        while self._timer.isActive():
            self._go_on()

    def _take_roads(self, _roads: object) -> None:
        self._loading, self._loaded = None, True
        self._timer.start()

    def _fail(self, error: Exception) -> None:
        self._loading = None
        raise error

    def _go_on(self) -> None:
        self._trace_some()
        if not self._missing:
            self._lay_lines()
            self.caught_up.emit()

    def _trace_some(self) -> None:
        self._timer.stop()
        some, self._missing = self._missing[:_AT_ONCE], self._missing[_AT_ONCE:]
        self._traced |= trace(some)
        if self._missing:
            self._timer.start()

    def _lay_lines(self) -> None:
        if (scene := self.scene) is not None and shows_roads(scene.problem, scene.layout):
            routes = scene.legs[:, LEG_ROUTE].tolist()
            scene.courses = courses_of(scene.layout, _legs(scene), routes, self._ends, self._traced)
            scene.shows_roads = self._loaded


def _legs(scene: Scene) -> list[list[int]]:
    legs: list[list[int]] = scene.legs[:, [LEG_START, LEG_END]].tolist()
    return legs
