"""A plan is decisions alone: `evaluate` gives its costs, loads and times."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Stop(NamedTuple):
    """A customer's whole order (part 0), or one load of a split order (parts 1, 2, ...)."""

    customer: str
    part: int = 0


@dataclass(frozen=True)
class Route:
    vehicle: str
    depot: str
    stops: tuple[Stop, ...]


@dataclass(frozen=True)
class Collection:
    """Goods that the buyer fetches from a depot."""

    stop: Stop
    depot: str


@dataclass(frozen=True)
class Plan:
    routes: tuple[Route, ...] = ()
    collections: tuple[Collection, ...] = ()
    terms: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Locks:
    """The planner's own decisions, which the solver keeps. Pins are by customer."""

    routes: tuple[Route, ...] = ()
    """Each is driven exactly as it stands."""
    depots: Mapping[str, str] = field(default_factory=dict)
    vehicles: Mapping[str, str] = field(default_factory=dict)
    """The order travels on a truck of this row of Vehicles."""
    terms: Mapping[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.routes or self.depots or self.vehicles or self.terms)
