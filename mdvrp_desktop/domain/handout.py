"""What a plan told its drivers, kept so that it is still known once the inputs have changed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple, Self

from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.revisions import SheetKey, digest, sheet_digests


class Told(NamedTuple):
    """Of one load. One that is not on a truck has no place and no times."""

    units: float
    goods: str
    """A digest of its quantities."""
    place: str = ""
    loading: float = 0.0
    handover: float = 0.0


@dataclass(frozen=True)
class Handout:
    loads: Mapping[Load, Told] = field(default_factory=dict)
    """Served or not."""
    names: Mapping[Truck, str] = field(default_factory=dict)
    sheets: Mapping[SheetKey, str] = field(default_factory=dict)
    """A digest of each printed sheet."""
    plan_start: datetime | None = None

    @classmethod
    def of(cls, problem: Problem, evaluation: Evaluation) -> Self:
        loads = {load: Told(cargo.units, digest(cargo.quantities)) for load, cargo in evaluation.cargo.items()}
        for trip in evaluation.trips:
            for each in trip.handovers:
                told = loads[each.cargo.load]
                loads[each.cargo.load] = told._replace(place=each.place, loading=trip.begins, handover=each.start)
        names = {truck.truck: truck.name for truck in evaluation.trucks}
        return cls(loads, names, sheet_digests(problem, evaluation), problem.settings.plan_start)
