"""A plan is decisions alone: `evaluate` gives its costs, loads and times."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from mdvrp_desktop.domain.orders import Cuts, Load

Way = Literal["truck", "collected", "carrier"]
"""How an order goes: on the planner's trucks, fetched by the buyer, or by haulier."""
Route = tuple[str, str, tuple[Load, ...]]
"""A vehicle, a depot and loads."""


class Truck(NamedTuple):
    """One of the trucks of a row of Vehicles."""

    vehicle: str
    number: int = 1


@dataclass(frozen=True)
class Trip:
    """Loaded at the depot, and handed over in this order."""

    truck: Truck
    depot: str
    loads: tuple[Load, ...]

    @property
    def vehicle(self) -> str:
        return self.truck.vehicle

    @property
    def route(self) -> Route:
        """What a lock holds to: all but which truck of the row drives it."""
        return self.vehicle, self.depot, self.loads


@dataclass(frozen=True)
class Pickup:
    """A load that the buyer or a haulier fetches from a depot."""

    load: Load
    depot: str


@dataclass(frozen=True)
class Plan:
    trips: tuple[Trip, ...] = ()
    """A truck drives its trips in this order, and its first one's depot is its home."""
    collections: tuple[Pickup, ...] = ()
    terms: Mapping[str, str] = field(default_factory=dict)
    """By order, so that an order's loads cannot differ in it."""
    by_carrier: tuple[Pickup, ...] = ()
    cuts: Cuts = field(default_factory=dict)
    sailings: Mapping[str, str] = field(default_factory=dict)
    """By order, for those with a destination that are not collected."""

    def trips_by_truck(self) -> dict[Truck, list[int]]:
        """Indexes into `trips`."""
        trucks: dict[Truck, list[int]] = {}
        for index, trip in enumerate(self.trips):
            trucks.setdefault(trip.truck, []).append(index)
        return trucks

    def weeks(self) -> dict[Truck, tuple[Route, ...]]:
        """What each truck drives, whichever of its row it is."""
        return {truck: tuple(self.trips[at].route for at in trips) for truck, trips in self.trips_by_truck().items()}

    def pickups(self) -> Iterator[tuple[Pickup, Way]]:
        yield from ((pickup, "collected") for pickup in self.collections)
        yield from ((pickup, "carrier") for pickup in self.by_carrier)

    def sources(self) -> Iterator[tuple[Load, str]]:
        """Each load that is served, with its depot."""
        yield from ((load, trip.depot) for trip in self.trips for load in trip.loads)
        yield from ((pickup.load, pickup.depot) for pickup, _ in self.pickups())

    def loads_of(self, order: str) -> list[Load]:
        """Served or not."""
        return [Load(order, part + 1) for part in range(len(self.cuts.get(order, ())))] or [Load(order)]


@dataclass(frozen=True)
class Locks:
    """The planner's own decisions, which the solver keeps. Pins are by order."""

    trips: tuple[Trip, ...] = ()
    """A locked truck drives exactly its trips. Its number says only which of them share a truck."""
    depots: Mapping[str, str] = field(default_factory=dict)
    vehicles: Mapping[str, str] = field(default_factory=dict)
    """The order travels on a truck of this row of Vehicles."""
    terms: Mapping[str, str] = field(default_factory=dict)
    sailings: Mapping[str, str] = field(default_factory=dict)
    cuts: Cuts = field(default_factory=dict)
    """The orders that travel in just these loads."""

    def __bool__(self) -> bool:
        return bool(self.trips or self.depots or self.vehicles or self.terms or self.sailings or self.cuts)

    def holds(self, trip: Trip) -> bool:
        return any(locked.route == trip.route for locked in self.trips)
