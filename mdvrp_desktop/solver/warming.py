"""Compiling the solver before the first solve needs it: while installing, or in the background."""

from collections.abc import Callable, Iterator
from queue import Empty, SimpleQueue

from mdvrp_desktop.solver.options import SolverError
from mdvrp_desktop.solver.process.child import Child
from mdvrp_desktop.solver.process.messages import Assignment, Compiling, Ended, Message

_POLL_SECONDS = 0.2


class WarmUp:
    """Unless it is waited for, a failure is ignored: the first solve meets the same one, and reports it."""

    def __init__(self) -> None:
        self._inbox: SimpleQueue[Message] = SimpleQueue()
        self._child = Child(Assignment("warm up"), lambda _child, message: self._inbox.put(message))

    def wait(self, on_compiling: Callable[[], object]) -> None:
        """`on_compiling` is called for each part that is not compiled yet. Raises SolverError."""
        for message in self._messages():
            match message:
                case Compiling(True):
                    on_compiling()
                case Ended(True, details):
                    raise SolverError(details)
                case Ended():
                    return

    def close(self) -> None:
        self._child.kill()

    def _messages(self) -> Iterator[Message]:
        while True:
            try:
                yield self._inbox.get(timeout=_POLL_SECONDS)
            except Empty:  # on Windows, a wait without an end would not heed Ctrl+C
                continue


def warm_up() -> WarmUp:
    return WarmUp()
