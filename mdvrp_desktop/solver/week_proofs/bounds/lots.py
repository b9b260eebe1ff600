"""A week's goods in lots that a relaxation may serve independently, each for its share of its job's costs."""

from typing import NamedTuple

import numpy as np

from mdvrp_desktop.solver.instance import SLACK, Floats
from mdvrp_desktop.solver.week.instance import Units, Week


class Lot(NamedTuple):
    job: int
    units: Units


class Lots:
    """Their figures, by lot."""

    def __init__(self, week: Week, lots: list[Lot]) -> None:
        self.list, self.jobs = lots, [lot.job for lot in lots]
        facts = [week.job_list[job] for job in self.jobs]
        self.goods: Floats = np.zeros((len(lots), len(week.unit_space)))
        for goods, lot, job in zip(self.goods, lots, facts, strict=True):
            goods[list(job.products)] = lot.units
        self.space: Floats = self.goods @ week.unit_space
        self.kg: Floats = self.goods @ week.unit_kg
        ordered, evenly = np.array([sum(job.units) for job in facts]), np.array([1 / len(job.pieces) for job in facts])
        self.share: Floats = np.divide(self.goods.sum(axis=1), ordered, out=evenly, where=ordered > 0)
        divisible = np.array([job.divisible for job in facts], dtype=np.bool_)[:, None]
        stocked = np.array([(self.goods <= held + SLACK).all(axis=1) for held in week.stock]).T | divisible
        self.holding: Floats = np.where(stocked & week.job_depots[self.jobs], self.goods @ week.holding.T, np.inf)
        """[lot, depot], like `fetching`. Infinite where it cannot come from."""
        prices = np.array([job.pickup_cost for job in facts])
        self.fetching: Floats = self.holding + (np.where(prices < np.inf, self.share, 1.0) * prices)[:, None]
        fits = (self.space[:, None] <= [kind.capacity + SLACK for kind in week.fleets]) & (
            self.kg[:, None] <= [kind.max_kg + SLACK for kind in week.fleets]
        )
        self.fleets = week.job_fleets[self.jobs] & (fits | divisible)
        """[lot, fleet]: whether it can take some."""

    def __len__(self) -> int:
        return len(self.list)


def whole_lots(week: Week) -> Lots:
    """Each settled load, and each product of a divisible job."""
    lots: list[Lot] = []
    for job, facts in enumerate(week.job_list):
        by_product = (of_one_product(week, job, at, units) for at, units in enumerate(facts.units))
        lots += by_product if facts.divisible else [Lot(job, piece) for piece in facts.pieces]
    return Lots(week, lots)


def of_one_product(week: Week, job: int, at: int, units: float) -> Lot:
    return Lot(job, tuple(units * (other == at) for other in range(len(week.job_list[job].products))))
