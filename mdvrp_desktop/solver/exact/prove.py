"""A lower bound for any problem, raised as far as its size allows, up to a proof."""

from math import inf

import numpy as np

from mdvrp_desktop.solver.channel import Channel
from mdvrp_desktop.solver.effort import LARGEST_PRICED
from mdvrp_desktop.solver.exact.branch.standing import Standing
from mdvrp_desktop.solver.exact.branch.tools import Tools
from mdvrp_desktop.solver.exact.branch.tree import Tree
from mdvrp_desktop.solver.exact.model.columns import from_tours
from mdvrp_desktop.solver.exact.model.master import Master
from mdvrp_desktop.solver.exact.shares import report_simple_bound
from mdvrp_desktop.solver.exact.small import solve_small
from mdvrp_desktop.solver.instance import Floats, Instance, smallest_instance

_MAX_JOBS_ALWAYS_CUT, _MAX_JOBS_TO_CUT = 200, 400
_MAX_LEGS = 8_000_000  # over all fleets and depots
_MAX_JOBS_TO_BRANCH = 120
_MAX_JOBS_WITHOUT_ASCENT = 70
_SHARE_BEFORE_GIVING_UP = 0.35
"""A small problem's proof gets nearly all of the time, which the search needs where the stock keeps the gap wide."""
_LEGS_A_SECOND = 2_500_000
"""Over all fleets and depots: what a second of the ascent is enough for."""
_ASCENTS_A_ROOT = 6
"""For a large problem, the tree's root takes at least this many times as long as the ascent."""


def prove(instance: Instance, channel: Channel) -> None:
    """Report bounds as they rise, and solutions met on the way. Returns with a proof, or when it can do no more."""
    if not (instance.jobs and instance.fleets and instance.depots):
        solve_small(instance, channel)
    charges = report_simple_bound(instance, channel)
    if charges is None or charges.bound == inf or instance.jobs > LARGEST_PRICED or channel.seconds_left() <= 0:
        return
    standing, seconds = Standing(instance, channel), channel.seconds_left()
    legs = instance.fleet_depots.sum() * instance.jobs**2
    if instance.jobs <= _MAX_JOBS_WITHOUT_ASCENT:
        standing.give_up_after(_SHARE_BEFORE_GIVING_UP)
        _branch_cut_and_price(standing, charges.by_job)
    elif legs <= _LEGS_A_SECOND * seconds:
        from mdvrp_desktop.solver.exact.ascent.climb import climb  # loads numba

        duals, left = climb(standing, charges.by_job), channel.seconds_left()
        in_reach = instance.jobs <= _MAX_JOBS_ALWAYS_CUT or left >= _ASCENTS_A_ROOT * (seconds - left)
        if left > 0 and in_reach and instance.jobs <= _MAX_JOBS_TO_CUT and legs <= _MAX_LEGS:
            _branch_cut_and_price(standing, duals)


def _branch_cut_and_price(standing: Standing, centre: Floats) -> None:
    from mdvrp_desktop.solver.exact.cuts.fenchel import fenchel_cut  # loads numba
    from mdvrp_desktop.solver.exact.model.simplex import DenseLinear
    from mdvrp_desktop.solver.exact.tours.generation import Generator

    small = standing.instance.jobs <= _MAX_JOBS_TO_BRANCH
    tree = Tree(standing, Tools(DenseLinear, fenchel_cut, trials=16) if small else Tools(), branch_unpooled=small)
    tree.search(Generator(standing.instance, standing.check_time), centre)


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    from mdvrp_desktop.solver.exact.ascent.pricing import BucketPricing  # loads numba
    from mdvrp_desktop.solver.exact.ascent.proximal import ProximalMaster
    from mdvrp_desktop.solver.exact.cuts.fenchel import fenchel_cut
    from mdvrp_desktop.solver.exact.model.simplex import DenseLinear
    from mdvrp_desktop.solver.exact.tours import labelling

    labelling.warm_up()
    instance = smallest_instance()
    BucketPricing(instance).price(ProximalMaster(instance, [], instance.space).step(1.0), thorough=True)
    Master(instance, [], from_tours(instance, []), 1.0, DenseLinear).solve()
    fenchel_cut(np.full((3, 1), 2.0), np.full(1, 3.0), np.full(3, 0.5), 0.0)
