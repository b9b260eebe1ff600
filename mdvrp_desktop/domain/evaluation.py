"""What the evaluator says of a plan. Every figure on screen, in a workbook or on paper comes from here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Literal

from mdvrp_desktop.domain.entities import Quantities, Sailing, Window
from mdvrp_desktop.domain.orders import Cargo, Load
from mdvrp_desktop.domain.plan import Trip, Truck, Way
from mdvrp_desktop.domain.terms import Offer
from mdvrp_desktop.domain.timetable import Step

ViolationKind = Literal[
    "unknown", "repeated", "cut", "space", "weight", "km", "hours", "late", "no road", "base", "access", "trips",
    "fleet", "stock", "term", "carrier", "sailing", "lock",
]  # fmt: skip


@dataclass(frozen=True)
class Violation:
    kind: ViolationKind
    message: str
    trip: int | None = None
    """An index into the plan's trips."""
    place: str | None = None
    order: str | None = None


@dataclass(frozen=True)
class Cost:
    transport: float = 0.0
    """With the hauliers' prices."""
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


def added(costs: Iterable[Cost]) -> Cost:
    parts = [(cost.transport, cost.fixed, cost.holding, cost.incoterms) for cost in costs]
    return Cost(*(float(sum(part)) for part in zip(*parts, strict=True)))


@dataclass(frozen=True)
class Handover:
    """One load leaves the truck. A leg with no road counts 0 km, and is a violation."""

    cargo: Cargo
    place: str
    sailing: Sailing | None
    leg_km: float
    running_km: float
    arrival: float
    start: float
    departure: float
    window: Window | None
    """The one in which it starts. None where it misses them all."""
    units_left: float
    """On board afterwards, like `space_left` and `kg_left`."""
    space_left: float
    kg_left: float

    @property
    def waiting(self) -> float:
        return self.start - self.arrival


@dataclass(frozen=True)
class Call:
    """The handovers at one place, one after another: a stop to the driver."""

    place: str
    handovers: tuple[Handover, ...]

    @property
    def leg_km(self) -> float:
        return self.handovers[0].leg_km

    @property
    def arrival(self) -> float:
        return self.handovers[0].arrival

    @property
    def waiting(self) -> float:
        return sum(handover.waiting for handover in self.handovers)

    @property
    def departure(self) -> float:
        return self.handovers[-1].departure


@dataclass(frozen=True)
class TripReport:
    index: int
    """The trip's place in the plan."""
    trip: Trip
    truck: str
    """The truck's name."""
    number: int
    """1 for a truck's first trip."""
    handovers: tuple[Handover, ...]
    ends_at: str | None
    """The next trip's depot, or home. None where the work ends with the last handover."""
    km: float
    estimated_legs: int
    timeline: tuple[Step, ...]
    """From its loading to the next one. A step's `stay` is 0 for the loading, and 1 for the first handover."""
    leaves: float
    returns: float
    """When it reaches `ends_at`."""
    quantities: Quantities
    space: float
    kg: float
    fill: float
    """The larger of the shares of space and of weight that are used."""
    cost: Cost
    """With the holding and term costs of its loads, and an equal share of its truck's fixed cost."""

    @property
    def begins(self) -> float:
        """The start of loading."""
        return self.timeline[0].start

    @property
    def hours(self) -> float:
        return self.returns - self.begins

    @cached_property
    def calls(self) -> tuple[Call, ...]:
        return tuple(Call(place, tuple(group)) for place, group in groupby(self.handovers, lambda each: each.place))

    @property
    def path(self) -> list[str]:
        """The places that it passes, from its depot on."""
        return [self.trip.depot, *(call.place for call in self.calls), *([self.ends_at] if self.ends_at else [])]


@dataclass(frozen=True)
class TruckReport:
    truck: Truck
    name: str
    trips: tuple[TripReport, ...]
    on_time: bool
    """Its timetable keeps every limit."""
    violations: tuple[Violation, ...] = ()
    """Those that are its own, whatever the stock and the other trucks."""

    @property
    def km(self) -> float:
        return sum(trip.km for trip in self.trips)

    @property
    def hours(self) -> float:
        return self.trips[-1].returns - self.trips[0].begins

    @property
    def cost(self) -> Cost:
        return added(trip.cost for trip in self.trips)


@dataclass(frozen=True)
class LoadReport:
    cargo: Cargo
    depot: str
    way: Way
    trip: TripReport | None
    """None where it is fetched from the depot."""
    offer: Offer | None
    """With the sailing's costs."""
    sailing: Sailing | None
    cost: Cost
    """Its own holding and term costs, and its share by units of the trip's other costs or of the haulier's price."""

    @property
    def handover(self) -> Handover | None:
        return next((each for each in self.trip.handovers if each.cargo is self.cargo), None) if self.trip else None


@dataclass(frozen=True)
class DepotReport:
    depot: str
    trucks: int
    """Those that load here."""
    km: float
    quantities: Quantities
    """All that leaves it, in any way."""
    cost: Cost


@dataclass(frozen=True)
class Evaluation:
    cost: Cost
    trucks: tuple[TruckReport, ...]
    trips: tuple[TripReport, ...]
    """The plan's trips, less any that is empty or names an unknown truck or depot."""
    depots: tuple[DepotReport, ...]
    cargo: Mapping[Load, Cargo]
    """Every load, served or not, order by order."""
    served: Mapping[Load, LoadReport]
    missing: tuple[Load, ...]
    violations: tuple[Violation, ...]

    @property
    def unserved(self) -> tuple[str, ...]:
        """The orders that are left out, wholly or in part."""
        return tuple(dict.fromkeys(load.order for load in self.missing))

    @property
    def valid(self) -> bool:
        """No limit is broken. The plan may still be partial."""
        return not self.violations

    @property
    def complete(self) -> bool:
        return not self.missing

    @property
    def km(self) -> float:
        return sum(trip.km for trip in self.trips)

    @property
    def legs(self) -> int:
        return sum(len(trip.path) - 1 for trip in self.trips)

    @property
    def estimated_legs(self) -> int:
        return sum(trip.estimated_legs for trip in self.trips)

    def going(self, way: Way) -> list[LoadReport]:
        return [report for report in self.served.values() if report.way == way]
