"""What the supervisor and its children say to each other."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from mdvrp_desktop.solver.instance import Instance, Tour
from mdvrp_desktop.solver.week.instance import Week

Role = Literal["alone", "prover", "searcher", "arc", "warm up"]


@dataclass(frozen=True)
class Assignment:
    """The first message to a child."""

    role: Role
    instance: Instance | Week | None = None
    seed: int = 0
    iterations: int | None = None
    start: Any = None
    """A Solution of an Instance, or a Roster of a Week."""


class Ready(NamedTuple):
    """The child has read its assignment, and asks for the time."""


class Clock(NamedTuple):
    seconds_left: float
    running: bool


class Phase(NamedTuple):
    text: str


class Found(NamedTuple):
    solution: Any


class Bound(NamedTuple):
    cost: float


class Tours(NamedTuple):
    """Tours of good solutions, each with its solution's cost."""

    scored: list[tuple[float, Tour]]


class Compiling(NamedTuple):
    busy: bool


class Settled(NamedTuple):
    """No more can be gained, though no bound says so."""


class Ended(NamedTuple):
    """Made by the supervisor's side when the child's output closes."""

    crashed: bool
    details: str


Message = Assignment | Ready | Clock | Phase | Found | Bound | Tours | Compiling | Settled | Ended
