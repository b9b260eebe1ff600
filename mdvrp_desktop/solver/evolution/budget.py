"""How far a search has come through its time or its iterations."""

from math import inf
from typing import Any

from mdvrp_desktop.solver.channel import Reporter

_CLOSING_SECONDS = 0.05


class Budget:
    """With an iteration limit the clock only cuts the search short and never steers it, so that a run repeats."""

    def __init__(self, channel: Reporter[Any], iterations: int | None) -> None:
        self._channel, self._limit = channel, iterations
        self.seconds = channel.seconds_left() - _CLOSING_SECONDS
        self.iterations_done = 0

    @property
    def timed(self) -> bool:
        return self._limit is None

    @property
    def used(self) -> float:
        """From 0 to 1."""
        left = self._channel.seconds_left() - _CLOSING_SECONDS
        if left <= 0:
            return 1.0
        return min(1.0, self.iterations_done / self._limit) if self._limit else 1 - left / self.seconds

    @property
    def expected_iterations(self) -> float:
        """In all, at the speed so far."""
        return self._limit or self.iterations_done / max(self.used, 1e-9)

    def take(self, iterations: int) -> int:
        allowed = int(min(iterations, (self._limit or inf) - self.iterations_done))
        self.iterations_done += allowed
        return allowed
