"""The published formulation, corrected: a binary for each leg and truck. The numbers are those of docs/proofs.md.

Terms do not interact with the routes here, so (3) is settled beforehand, in the instance's costs.
"""

from collections import defaultdict
from itertools import pairwise, permutations
from math import inf

import mip
import numpy as np

from mdvrp_desktop.language import for_tr
from mdvrp_desktop.solver.channel import Channel
from mdvrp_desktop.solver.exact.model.cbc import GAP, new_model, optimize
from mdvrp_desktop.solver.instance import SLACK, Instance, Solution, Tour

_SHARE_OF_TIME = 0.9  # CBC overruns its limit, and what it has found is lost if it is ended first


def solve_arc(instance: Instance, channel: Channel) -> None:
    """The instance must pass `arc_support.unsupported`."""
    channel.report_phase(for_tr("Solving the published model"))
    if not instance.jobs:
        channel.report_solution(Solution())
        channel.report_bound(0.0)
        return
    if np.isinf(instance.deliver_cost).all(axis=1).any():
        channel.report_bound(inf)
        return
    model = new_model()
    trucks = _formulate(instance, model)
    while True:
        solved, finished = optimize(model, channel.seconds_left() * _SHARE_OF_TIME - 0.2)
        if not solved:
            if finished:
                channel.report_bound(inf)
            return
        solution = Solution(tuple(tour for truck in trucks if (tour := truck.tour())))
        if solution.served == instance.jobs and (cost := instance.cost(solution)) < inf:
            channel.report_solution(solution)
            if finished or model.objective_bound < cost - GAP:
                channel.report_bound(cost if finished else model.objective_bound)
            return
        if not finished:
            return
        # CBC's tolerance let a limit slip, so these legs cannot all be driven.
        legs = [x for truck in trucks for x in truck.legs.values() if x.x > 0.5]
        model.add_constr(mip.xsum(legs) <= len(legs) - 1)


class _Truck:
    """One truck's legs, and the rows that concern it alone."""

    def __init__(self, instance: Instance, model: mip.Model, fleet: int) -> None:
        self._instance, self.fleet = instance, fleet
        self.jobs: list[int] = np.flatnonzero(instance.fleet_allowed[:, fleet]).tolist()
        self.homes: list[int] = (instance.jobs + np.flatnonzero(instance.fleet_depots[fleet])).tolist()
        self.legs: dict[tuple[int, int], mip.Var] = {}
        self.into: dict[int, mip.LinExpr] = defaultdict(mip.LinExpr)
        self.out_of: dict[int, mip.LinExpr] = defaultdict(mip.LinExpr)
        for start, end in permutations(self.jobs + self.homes, 2):
            if min(start, end) < instance.jobs and (km := instance.km[start, end]) < inf:
                cost = km * instance.cost_per_km[fleet] + (start >= instance.jobs) * instance.fixed_cost[fleet]
                x = self.legs[start, end] = model.add_var(var_type=mip.BINARY, obj=float(cost))  # (1)
                self.out_of[start].add_var(x)
                self.into[end].add_var(x)
        self.used = mip.xsum(self.out_of[home] for home in self.homes)
        if self.legs:
            self._add_rows(model)

    def _add_rows(self, model: mip.Model) -> None:
        instance, count = self._instance, self._instance.jobs
        load = mip.xsum(float(instance.space[job]) * self.into[job] for job in self.jobs)
        model.add_constr(load <= min(instance.capacity[self.fleet], instance.space.sum()) + SLACK)  # (4)
        rank = {job: model.add_var(ub=count - 1) for job in self.jobs}
        for (start, end), x in self.legs.items():
            if max(start, end) < count:
                model.add_constr(rank[start] - rank[end] + count * x <= count - 1)  # (5)
        for place in self.jobs + self.homes:
            model.add_constr(self.out_of[place] == self.into[place])  # (6)
        model.add_constr(self.used <= 1)  # (7)

    def tour(self) -> Tour | None:
        following = dict(leg for leg, x in self.legs.items() if x.x > 0.5)
        for home in following.keys() & self.homes:
            jobs, place = [], following.pop(home)
            while place in following:
                jobs.append(place)
                place = following.pop(place)
            return Tour(self.fleet, home - self._instance.jobs, tuple(jobs))
        return None


def _formulate(instance: Instance, model: mip.Model) -> list[_Truck]:
    trucks = [_Truck(instance, model, fleet) for fleet, count in enumerate(instance.count) for _ in range(count)]
    serves = {
        (job, depot): model.add_var(var_type=mip.BINARY, obj=float(instance.deliver_cost[job, depot]))  # (1)
        for job, depot in np.argwhere(np.isfinite(instance.deliver_cost)).tolist()
    }
    for job in range(instance.jobs):
        model.add_constr(mip.xsum(truck.into[job] for truck in trucks) == 1)  # (2)
        model.add_constr(mip.xsum(serves.get((job, depot), 0) for depot in range(instance.depots)) == 1)  # (10)
    for (depot, product), held in np.ndenumerate(instance.stock):
        if held < inf:
            drawn = (
                units * serves.get((job, depot), 0) for job, units in enumerate(instance.demand[:, product].tolist())
            )
            model.add_constr(mip.xsum(drawn) <= held + SLACK)  # (8)
    for truck in trucks:
        for home in truck.homes:
            for job in truck.jobs:
                assigned = serves.get((job, home - instance.jobs), 0)
                model.add_constr(truck.out_of[home] + truck.into[job] - assigned <= 1)  # (9)
    for first, second in pairwise(trucks):
        if first.fleet == second.fleet:
            model.add_constr(first.used >= second.used)  # trucks that are alike are used in order
    return trucks
