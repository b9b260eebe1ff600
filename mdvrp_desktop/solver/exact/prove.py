"""A lower bound for any problem, raised as far as its size allows, up to a proof."""

from math import inf

from mdvrp_desktop.solver.channel import Channel
from mdvrp_desktop.solver.exact.branch.standing import Standing
from mdvrp_desktop.solver.exact.branch.tree import Tree
from mdvrp_desktop.solver.exact.shares import report_simple_bound
from mdvrp_desktop.solver.exact.small import solve_small
from mdvrp_desktop.solver.instance import Instance

_MAX_JOBS = 400
_MAX_LEGS = 8_000_000  # over all fleets and depots
_MAX_JOBS_TO_BRANCH = 70


def prove(instance: Instance, channel: Channel) -> None:
    """Report bounds as they rise, and solutions met on the way. Returns with a proof, or when it can do no more."""
    if not (instance.jobs and instance.fleets and instance.depots):
        solve_small(instance, channel)
    if (charges := report_simple_bound(instance, channel)) is None:
        return
    too_large = instance.jobs > _MAX_JOBS or instance.fleet_depots.sum() * instance.jobs**2 > _MAX_LEGS
    if charges.bound == inf or too_large or channel.seconds_left() <= 0:
        return
    from mdvrp_desktop.solver.exact.tours.generation import Generator  # loads numba

    standing = Standing(instance, channel)
    tree = Tree(standing, branch_unpooled=instance.jobs <= _MAX_JOBS_TO_BRANCH)
    tree.search(Generator(instance, standing.check_time), charges.by_job)


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    from mdvrp_desktop.solver.exact.tours import labelling  # loads numba

    labelling.warm_up()
