"""Small problems: every tour is enumerated, and the best partition of the jobs is proven. Needs no numba."""

from math import inf

from mdvrp_desktop.language import for_tr
from mdvrp_desktop.solver.channel import Channel
from mdvrp_desktop.solver.effort import LARGEST_ENUMERATED
from mdvrp_desktop.solver.exact.branch.standing import Standing
from mdvrp_desktop.solver.exact.branch.tools import Tools
from mdvrp_desktop.solver.exact.branch.tree import Tree
from mdvrp_desktop.solver.exact.model.columns import Columns, collections, joined
from mdvrp_desktop.solver.exact.model.integer import IntegerModel
from mdvrp_desktop.solver.exact.tours.enumeration import Enumerator, TooManyError
from mdvrp_desktop.solver.exact.tours.network import networks
from mdvrp_desktop.solver.exact.tours.pricing import Pool
from mdvrp_desktop.solver.instance import Instance, Solution

_MAX_STEPS = 300_000
_MAX_LAYER_STEPS = 40_000


def solve_small(instance: Instance, channel: Channel) -> bool:
    """Whether the optimum, or that there is none, was proven. Gives up at once on a problem that is not small."""
    if (columns := _every_column(instance)) is None:
        return False
    channel.report_phase(for_tr("Comparing every possible route"))
    standing = Standing(instance, channel)
    if instance.jobs and len(columns):
        return Tree(standing, Tools()).search(Pool(columns))
    standing.offer(Solution())
    standing.report(inf)
    return True


def best_partial(instance: Instance, channel: Channel) -> bool:
    """Report the cheapest of the solutions that serve the most jobs, and say whether it is proven to be that."""
    if (columns := _every_column(instance)) is None:
        return False
    if not len(columns):
        channel.report_solution(Solution())
        return True
    channel.report_phase(for_tr("Serving as many orders as possible"))
    model = IntegerModel(instance, columns, partial=True)
    for stage in (model.fullest, model.cheapest):
        solution, proven = stage(channel.seconds_left())
        if solution is not None:
            channel.report_solution(solution)
        if solution is None or not proven:
            return False
    return True


def _every_column(instance: Instance) -> Columns | None:
    if instance.jobs > LARGEST_ENUMERATED:
        return None
    enumerator = Enumerator(instance, _MAX_STEPS, _MAX_LAYER_STEPS)
    try:
        return joined([collections(instance), *map(enumerator.tours, networks(instance))])
    except TooManyError:
        return None
