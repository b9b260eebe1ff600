"""Finds the lines of a scene's legs: a few at once, and many in the background."""

from functools import partial

from PySide6.QtCore import QObject, Signal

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
        self._traced: Traced = {}
        self._scene: Scene | None = None
        self._loaded = False
        self._task: Task | None = None

    def follow(self, scene: Scene | None) -> None:
        if scene is not self._scene:
            self._scene = scene
            self._lay_lines()

    def settle(self) -> None:
        while self._task is not None:
            self._task.wait()

    def _lay_lines(self) -> None:
        scene = self._scene
        if scene is None or not shows_roads(scene.problem, scene.layout):
            return
        legs = scene.legs[:, [LEG_START, LEG_END]].tolist()
        ends = road_ends(scene.problem, scene.layout, legs)
        if len(self._traced) > _MOST_KEPT:
            self._traced = {each: self._traced[each] for each in ends if each in self._traced and each}
        missing = [each for each in ends if each and each not in self._traced]
        if self._loaded and len(missing) <= _AT_ONCE:
            self._traced |= trace(missing)
        elif self._task is None:
            self._task = Task.run(partial(_trace, missing), self._take, self._fail)
        scene.courses = courses_of(scene.layout, legs, scene.legs[:, LEG_ROUTE].tolist(), ends, self._traced)
        scene.shows_roads = self._loaded

    def _take(self, traced: Traced) -> None:
        cancelled, self._task = self._task is not None and self._task.cancelled, None
        if not cancelled:
            self._traced |= traced
            self._loaded = True
            self._lay_lines()
            self.caught_up.emit()

    def _fail(self, error: Exception) -> None:
        self._task = None
        raise error


def _trace(legs: list[Ends], task: Task) -> Traced:
    main_roads()
    return trace(leg for leg in legs if not task.cancelled)
