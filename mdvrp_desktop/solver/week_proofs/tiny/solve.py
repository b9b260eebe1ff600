"""The proof of a tiny week, or its best partial roster."""

from math import inf

from mdvrp_desktop.language import for_tr
from mdvrp_desktop.solver.channel import Reporter
from mdvrp_desktop.solver.exact.model.cbc import GAP
from mdvrp_desktop.solver.week.instance import Roster, Week
from mdvrp_desktop.solver.week_proofs.shortcuts import with_shortcuts
from mdvrp_desktop.solver.week_proofs.tiny.duties import TooLargeError, every_column
from mdvrp_desktop.solver.week_proofs.tiny.model import Outcome, WeekModel

_MAX_LOADS = 12


def solve_tiny(week: Week, channel: Reporter[Roster]) -> bool:
    """Whether nothing more can be gained, under any cut. Gives up soon on a week that is not tiny."""
    if sum(len(job.pieces) for job in week.job_list) > _MAX_LOADS:
        return False
    channel.report_phase(for_tr("Comparing every possible route"))
    known, relaxed = channel.incumbent(), with_shortcuts(week)
    cutoff = inf if known is None else week.cost(known)
    try:
        best = _best(relaxed, cutoff, False, channel)
        settled = _report(week, relaxed, best, cutoff, False, channel)
        if best.proven:  # after the roster, since a bound that meets an earlier one with more loads would end the run
            channel.report_bound(min(best.cost, cutoff))
        if best.proven and min(best.cost, cutoff) == inf:
            return _report(week, relaxed, _best(relaxed, inf, True, channel), inf, True, channel)
    except TooLargeError:
        return False
    return settled


def _best(week: Week, cutoff: float, partial: bool, channel: Reporter[Roster]) -> Outcome:
    columns = every_column(week, cutoff, lambda: channel.seconds_left() > 0)
    model = WeekModel(week, columns, partial, channel.seconds_left)
    fullest = not partial or model.fullest()
    best = model.cheapest()
    return best._replace(proven=best.proven and fullest)


def _report(week: Week, relaxed: Week, best: Outcome, cutoff: float, partial: bool, channel: Reporter[Roster]) -> bool:
    """Whether the relaxation's best roster is as good in the week itself. If not, that is solved too, for a roster."""
    if best.roster is None:
        return False
    if (cost := week.cost(best.roster)) < inf:
        channel.report_solution(best.roster)
    if cost <= best.cost + GAP:
        return best.proven
    roster = None if relaxed is week else _best(week, cutoff, partial, channel).roster
    if roster is not None and (cost := week.cost(roster)) < inf:
        channel.report_solution(roster)
    return best.proven and not partial and cost <= best.cost + GAP
