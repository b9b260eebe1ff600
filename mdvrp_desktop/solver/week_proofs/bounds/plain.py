"""A week of single round trips, relaxed to a plain instance and given to the plain prover."""

from collections import defaultdict
from collections.abc import Sequence
from math import inf

from mdvrp_desktop.solver.channel import Reporter
from mdvrp_desktop.solver.instance import Solution, Tour
from mdvrp_desktop.solver.week.instance import Drop, Duty, Fetch, Roster, Run, Week
from mdvrp_desktop.solver.week_proofs.bounds.lots import Lot, whole_lots
from mdvrp_desktop.solver.week_proofs.bounds.single_trips import single_trips


def is_nearly_plain(week: Week) -> bool:
    return (
        bool(week.fleets and week.depots)
        and all(kind.max_trips == 1 and kind.returns for kind in week.fleets)
        and all(len(job.options) <= 1 and not job.divisible for job in week.job_list)
    )


class PlainChannel:
    """Translates between the two."""

    def __init__(self, week: Week, channel: Reporter[Roster]) -> None:
        self._week, self._channel, lots = week, channel, whole_lots(week)
        self._lots = lots.list
        options = [next(iter(week.job_list[job].options), None) for job in lots.jobs]
        self.instance = single_trips(week, lots, options, list(range(len(week.fleets))))
        self._heard: tuple[Roster | None, Solution | None] = None, None

    def seconds_left(self) -> float:
        return self._channel.seconds_left()

    def report_phase(self, phase: str) -> None:
        self._channel.report_phase(phase)

    def report_bound(self, cost: float) -> None:
        self._channel.report_bound(cost)

    def pool(self) -> Sequence[Tour]:
        return ()

    def incumbent(self) -> Solution | None:
        if (roster := self._channel.incumbent()) is not None and roster is not self._heard[0]:
            self._heard = roster, self._solution(roster)
        return self._heard[1]

    def report_solution(self, solution: Solution) -> None:
        """It is passed on if it keeps the rules that were relaxed."""
        lots = self._lots
        duties = (
            Duty(fleet, (Run(depot, tuple(Drop(lots[lot].job, 0, lots[lot].units) for lot in stops)),))
            for fleet, depot, stops in solution.tours
        )
        fetches = (Fetch(lots[lot].job, depot, lots[lot].units) for lot, depot in solution.collections)
        if self._week.cost(roster := Roster(tuple(duties), tuple(fetches))) < inf:
            self._channel.report_solution(roster)

    def _solution(self, roster: Roster) -> Solution:
        unused = defaultdict(list)
        for index, lot in enumerate(self._lots):
            unused[lot].append(index)
        tours = tuple(
            Tour(fleet, depot, tuple(unused[Lot(job, units)].pop() for job, _, units in drops))
            for fleet, ((depot, drops),) in roster.duties
        )
        return Solution(tours, tuple((unused[Lot(job, units)].pop(), depot) for job, depot, units in roster.fetches))
