"""Compiling the solver in the background, before the first solve needs it."""

from mdvrp_desktop.solver.process.child import Child
from mdvrp_desktop.solver.process.messages import Assignment


class WarmUp:
    """A failure is ignored: the first solve meets the same one, and reports it."""

    def __init__(self) -> None:
        self._child = Child(Assignment("warm up"), lambda _child, _message: None)

    @property
    def running(self) -> bool:
        return self._child.running

    def close(self) -> None:
        self._child.kill()


def warm_up() -> WarmUp:
    return WarmUp()
