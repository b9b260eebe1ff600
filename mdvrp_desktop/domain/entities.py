"""The records that a problem is made of. Times are hours after the plan's start."""

from dataclasses import dataclass
from datetime import datetime
from math import inf

TOLERANCE = 1e-6
"""How far rounding may take a load, a distance or a time past its limit."""


@dataclass(frozen=True)
class Node:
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
    """Spent at each visit to a customer. A depot's is not counted."""
    opens: float = 0.0
    closes: float = inf

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(frozen=True)
class Product:
    name: str
    space: float = 1.0
    kg: float = 0.0
    value: float = 0.0


@dataclass(frozen=True)
class Vehicle:
    """`count` trucks of one kind. Without a depot, the plan chooses one for each."""

    id: str
    capacity: float
    count: int = 1
    depot: str | None = None
    fixed_cost: float = 0.0
    cost_per_km: float = 1.0
    max_km: float = inf
    max_hours: float = inf
    max_kg: float = inf

    def carries(self, space: float, kg: float) -> bool:
        return space <= self.capacity + TOLERANCE and kg <= self.max_kg + TOLERANCE


@dataclass(frozen=True)
class Settings:
    currency: str = ""
    detour_factor: float = 1.3
    speed_kmh: float = 60.0
    plan_start: datetime | None = None
    split_oversize: bool = False
    time_limit: float | None = None
