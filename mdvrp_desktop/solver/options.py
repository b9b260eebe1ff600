"""What a caller tells the solver, and what it hears while the solver runs."""

from dataclasses import dataclass
from typing import Literal

from mdvrp_desktop.domain.result import Result

Method = Literal["auto", "arc"]


@dataclass(frozen=True)
class Progress:
    phase: str
    seconds: float
    time_limit: float
    best: Result | None
    """The best checked plan so far, with the best bound. Its `plan` is the same object until a better one is found."""


class UnsupportedError(ValueError):
    """The chosen method cannot express the problem. The message says which inputs are at fault."""


class SolverError(RuntimeError):
    """The solver broke down. `best` is the best checked plan that it had found, if any."""

    def __init__(self, message: str, best: Result | None = None) -> None:
        super().__init__(message)
        self.best = best
