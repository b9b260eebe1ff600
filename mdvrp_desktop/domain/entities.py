"""The records that a problem is made of. Times are hours after the plan's start."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from math import inf

TOLERANCE = 1e-6
"""How far rounding may take a load, a distance or a time past its limit."""

Quantities = Mapping[str, float]
"""Positive units by product."""
Window = tuple[float, float]


@dataclass(frozen=True)
class Place:
    """A row of Nodes."""

    id: str
    is_depot: bool = False
    name: str = ""
    x: float | None = None
    """The longitude, where the problem is geographic."""
    y: float | None = None
    """The latitude, where the problem is geographic."""
    approximate: bool = False
    """The position is a town's centre, not the address."""
    address: str = ""
    note: str = ""
    service_hours: float = 0.0
    """Spent once at each call, however many orders it hands over. A depot's is not counted."""
    opens: float = 0.0
    closes: float = inf
    trucks: tuple[str, ...] = ()
    """The rows of Vehicles that may call. None listed admits all."""
    loading_hours: float = 0.0
    """What each trip from this depot begins with."""
    weekly_hours: tuple[Window, ...] = ()
    """When work may start, in hours after Monday 00:00. One may run on past Sunday. None listed is always."""
    is_port: bool = False

    @property
    def label(self) -> str:
        return self.name or self.id

    def admits(self, vehicle: str) -> bool:
        return not self.trucks or vehicle in self.trucks


@dataclass(frozen=True)
class Product:
    name: str
    space: float = 1.0
    kg: float = 0.0
    value: float = 0.0


@dataclass(frozen=True)
class Vehicle:
    """`count` trucks of one kind. Without a depot, the plan chooses a home for each."""

    id: str
    capacity: float
    count: int = 1
    depot: str | None = None
    fixed_cost: float = 0.0
    cost_per_km: float = 1.0
    max_km: float = inf
    """Over all of a truck's trips, like `max_hours`."""
    max_hours: float = inf
    max_kg: float = inf
    max_trips: int = 1
    available_from: float = 0.0
    available_until: float = inf
    cost_per_hour: float = 0.0
    returns: bool = True
    """Otherwise its work ends with its last handover."""
    regulated: bool = False
    """Its driver keeps the hours of the AETR."""

    def carries(self, space: float, kg: float) -> bool:
        return space <= self.capacity + TOLERANCE and kg <= self.max_kg + TOLERANCE


@dataclass(frozen=True)
class Sailing:
    """A ship, a Ro-Ro or a train, which takes goods at its port between `opens` and `cut_off`."""

    id: str
    port: str
    destination: str
    opens: float = 0.0
    cut_off: float = inf
    freight_per_unit: float = 0.0
    freight_per_shipment: float = 0.0
    charges_per_unit: float = 0.0
    """The port's, like `charges_per_shipment`."""
    charges_per_shipment: float = 0.0


@dataclass(frozen=True)
class Settings:
    currency: str = ""
    detour_factor: float = 1.3
    by_roads: bool = False
    """Legs between latitudes and longitudes are estimated on the road network."""
    road_factor: float = 1.0
    speed_kmh: float = 60.0
    plan_start: datetime | None = None
    split_oversize: bool = False
    time_limit: float | None = None
    unit: str = ""
    """The planner's word for what quantities count, such as pallets."""
    safety_margin: float = 0.0
    """Hours by which every latest start of a handover is brought forward."""
