"""What a method of the solver sees of the rest of the run."""

from collections.abc import Sequence
from typing import Protocol, TypeVar

from mdvrp_desktop.solver.instance import Solution, Tour

S = TypeVar("S")


class Reporter(Protocol[S]):
    """A method runs in a child process that may be ended at any moment, so it reports as it goes."""

    def seconds_left(self) -> float: ...

    def incumbent(self) -> S | None:
        """The cheapest complete, valid solution that any method has found so far. Cheap to call."""

    def report_phase(self, phase: str) -> None:
        """A few words for the planner."""

    def report_solution(self, solution: S) -> None:
        """It is checked again before anyone sees it."""

    def report_bound(self, cost: float) -> None:
        """No complete solution costs less. A bound at the incumbent's cost proves it; infinity proves there is none."""


class Channel(Reporter[Solution], Protocol):
    def pool(self) -> Sequence[Tour]:
        """Valid tours from good solutions of the search, as far as any have arrived."""


class SearchChannel(Channel, Protocol):
    def report_tours(self, scored: list[tuple[float, Tour]]) -> None:
        """Add to the pool. Each tour comes with the cost of the best solution that had it."""
