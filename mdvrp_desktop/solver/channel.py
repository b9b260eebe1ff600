"""What a method of the solver sees of the rest of the run."""

from collections.abc import Sequence
from typing import Protocol

from mdvrp_desktop.solver.instance import Solution, Tour


class Channel(Protocol):
    """A method runs in a child process that may be ended at any moment, so it reports as it goes."""

    def seconds_left(self) -> float: ...

    def incumbent(self) -> Solution | None:
        """The cheapest complete, valid solution that any method has found so far. Cheap to call."""

    def pool(self) -> Sequence[Tour]:
        """Valid tours from good solutions of the search, as far as any have arrived."""

    def report_phase(self, phase: str) -> None:
        """A few words for the planner."""

    def report_solution(self, solution: Solution) -> None:
        """It is checked again before anyone sees it."""

    def report_bound(self, cost: float) -> None:
        """No complete solution costs less. A bound at the incumbent's cost proves it; infinity proves there is none."""


class SearchChannel(Channel, Protocol):
    def report_tours(self, scored: list[tuple[float, Tour]]) -> None:
        """Add to the pool. Each tour comes with the cost of the best solution that had it."""
