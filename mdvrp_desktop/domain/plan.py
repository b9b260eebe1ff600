"""A plan is decisions alone: `evaluate` gives its costs, loads and times."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import inf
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


class Loaded(NamedTuple):
    """A load that is on its truck already, with the times that its driver was given."""

    truck: Truck
    depot: str
    loading: float
    place: str
    handover: float
    next_depot: str
    """Where the truck was to go after that trip. Empty where its work ended with it."""


@dataclass(frozen=True)
class Dispatch:
    """What updates have fixed, once the plan was out. `domain/dispatch.py` holds the trucks to it."""

    moments: tuple[float, ...] = ()
    """The times for which it was updated, in order."""
    loaded: Mapping[Load, Loaded] = field(default_factory=dict)
    out_of_service: frozenset[Truck] = frozenset()
    names: Mapping[Truck, str] = field(default_factory=dict)
    """Of the trucks that a change of their row's Count would have renamed."""

    @property
    def now(self) -> float:
        return self.moments[-1] if self.moments else -inf

    def on_board(self, trip: Trip, load: Load) -> Loaded | None:
        """A load that the planner has moved by hand was evidently not loaded after all."""
        loaded = self.loaded.get(load)
        return loaded if loaded and (loaded.truck, loaded.depot) == (trip.truck, trip.depot) else None

    def loading_of(self, trip: Trip) -> Loaded | None:
        return next(filter(None, (self.on_board(trip, load) for load in trip.loads)), None) if self.loaded else None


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
    dispatch: Dispatch = field(default_factory=Dispatch)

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
