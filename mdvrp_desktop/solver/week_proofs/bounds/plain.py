"""A week of single round trips, relaxed to a plain instance and given to the plain prover."""

from collections import defaultdict
from collections.abc import Sequence
from math import inf

import numpy as np

from mdvrp_desktop.solver.channel import Reporter
from mdvrp_desktop.solver.instance import Solution, Tour
from mdvrp_desktop.solver.week.instance import Drop, Duty, Fetch, Roster, Run, Units, Week
from mdvrp_desktop.solver.week_proofs.bounds.lots import Lot, Lots, of_one_product
from mdvrp_desktop.solver.week_proofs.bounds.single_trips import single_trips

_MAX_UNITS = 120


def is_nearly_plain(week: Week) -> bool:
    divisible = [job for job in week.job_list if job.divisible]
    return (
        bool(week.fleets and week.depots)
        and all(kind.max_trips == 1 and kind.returns for kind in week.fleets)
        and all(len(job.options) <= 1 for job in week.job_list)
        and all(job.whole_units for job in divisible)
        and sum(sum(job.units) for job in divisible) <= _MAX_UNITS
    )


class PlainChannel:
    """Translates between the two. Each unit of a divisible job is a job of its own, so every cut is a solution."""

    def __init__(self, week: Week, channel: Reporter[Roster]) -> None:
        self._week, self._channel = week, channel
        self.seconds_left, self.report_phase = channel.seconds_left, channel.report_phase
        self.report_bound = channel.report_bound
        self._lots = [lot for job, facts in enumerate(week.job_list) for p in facts.pieces for lot in self._cut(job, p)]
        options = [next(iter(week.job_list[lot.job].options), None) for lot in self._lots]
        self.instance = single_trips(week, Lots(week, self._lots), options, list(range(len(week.fleets))))
        self._heard: tuple[Roster | None, Solution | None] = None, None

    def pool(self) -> Sequence[Tour]:
        return ()

    def incumbent(self) -> Solution | None:
        if (roster := self._channel.incumbent()) is not None and roster is not self._heard[0]:
            self._heard = roster, self._solution(roster)
        return self._heard[1]

    def report_solution(self, solution: Solution) -> None:
        """It is passed on if it keeps the rules that were relaxed."""
        duties = []
        for fleet, depot, jobs in solution.tours:
            drops = tuple(Drop(job, 0, units) for job, units in self._joined(jobs))
            duties.append(Duty(fleet, (Run(depot, drops),)))
        fetches = [
            Fetch(job, depot, units)
            for depot in range(self._week.depots)
            for job, units in self._joined(sorted(lot for lot, at in solution.collections if at == depot))
        ]
        if self._week.cost(roster := Roster(tuple(duties), tuple(fetches))) < inf:
            self._channel.report_solution(roster)

    def _cut(self, job: int, units: Units) -> list[Lot]:
        if not self._week.job_list[job].divisible:
            return [Lot(job, units)]
        return [of_one_product(self._week, job, at, 1.0) for at, count in enumerate(units) for _ in range(round(count))]

    def _joined(self, lots: Sequence[int]) -> list[Lot]:
        loads: list[Lot] = []
        for job, units in (self._lots[lot] for lot in lots):
            if loads and loads[-1].job == job and self._week.job_list[job].divisible:
                loads[-1] = Lot(job, tuple(np.add(loads[-1].units, units).tolist()))
            else:
                loads.append(Lot(job, units))
        return loads

    def _solution(self, roster: Roster) -> Solution:
        unused = defaultdict(list)
        for index, lot in enumerate(self._lots):
            unused[lot].append(index)

        def taken(job: int, units: Units) -> list[int]:
            return [unused[lot].pop() for lot in self._cut(job, units)]

        tours = (
            Tour(fleet, depot, tuple(lot for job, _, units in drops for lot in taken(job, units)))
            for fleet, ((depot, drops),) in roster.duties
        )
        return Solution(
            tuple(tours), tuple((lot, at) for job, at, units in roster.fetches for lot in taken(job, units))
        )
