"""What the evaluator says of a plan. Every figure on screen, in a workbook or on paper comes from here."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from mdvrp_desktop.domain.plan import Route, Stop
from mdvrp_desktop.domain.shipments import Shipment
from mdvrp_desktop.domain.terms import Offer

ViolationKind = Literal[
    "unknown", "repeated", "space", "weight", "km", "hours", "late", "no road", "base", "fleet", "stock", "term", "lock"
]


@dataclass(frozen=True)
class Violation:
    kind: ViolationKind
    message: str
    route: int | None = None
    """An index into the plan's routes."""
    node: str | None = None


@dataclass(frozen=True)
class Cost:
    transport: float = 0.0
    fixed: float = 0.0
    holding: float = 0.0
    incoterms: float = 0.0
    """Net of recharges, so it may be negative."""

    @property
    def controllable(self) -> float:
        return self.transport + self.fixed + self.holding

    @property
    def total(self) -> float:
        return self.controllable + self.incoterms


@dataclass(frozen=True)
class Visit:
    """One stop of a route. A leg with no road counts 0 km, and is a violation."""

    shipment: Shipment
    leg_km: float
    running_km: float
    arrival: float
    waiting: float
    departure: float
    units_left: float
    """On board after this stop, like `space_left` and `kg_left`."""
    space_left: float
    kg_left: float


@dataclass(frozen=True)
class RouteReport:
    index: int
    """The route's place in the plan."""
    route: Route
    truck: str
    """The vehicle's ID, numbered where its row has several trucks."""
    visits: tuple[Visit, ...]
    km: float
    estimated_legs: int
    leaves: float
    returns: float
    quantities: Mapping[str, float]
    space: float
    kg: float
    fill: float
    """The larger of the shares of space and of weight that are used."""
    cost: Cost
    """With the holding and term costs of its stops."""

    @property
    def hours(self) -> float:
        return self.returns - self.leaves


@dataclass(frozen=True)
class ShipmentReport:
    shipment: Shipment
    depot: str
    route: RouteReport | None
    """None where the buyer collects."""
    offer: Offer | None
    cost: Cost
    """Its own holding and term costs, and its share by units of the route's transport and fixed costs."""


@dataclass(frozen=True)
class DepotReport:
    depot: str
    trucks: int
    km: float
    quantities: Mapping[str, float]
    """Delivered and collected."""
    cost: Cost


@dataclass(frozen=True)
class Evaluation:
    cost: Cost
    routes: tuple[RouteReport, ...]
    """The plan's routes, less any that is empty or names an unknown truck or depot."""
    depots: tuple[DepotReport, ...]
    shipments: Mapping[Stop, ShipmentReport]
    """What is served, in the order of the nodes."""
    missing: tuple[Stop, ...]
    violations: tuple[Violation, ...]

    @property
    def unserved(self) -> tuple[str, ...]:
        """The customers whose order is left out, wholly or in part."""
        return tuple(dict.fromkeys(stop.customer for stop in self.missing))

    @property
    def valid(self) -> bool:
        """No limit is broken. The plan may still be partial."""
        return not self.violations

    @property
    def complete(self) -> bool:
        return not self.missing

    @property
    def km(self) -> float:
        return sum(route.km for route in self.routes)

    @property
    def legs(self) -> int:
        return sum(len(route.visits) + 1 for route in self.routes)

    @property
    def estimated_legs(self) -> int:
        return sum(route.estimated_legs for route in self.routes)
