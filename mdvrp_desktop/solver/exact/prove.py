"""A lower bound for any problem, raised as far as its size allows, up to a proof."""

from math import inf

from mdvrp_desktop.solver.channel import Channel
from mdvrp_desktop.solver.exact.shares import rising_bounds
from mdvrp_desktop.solver.exact.small import solve_small
from mdvrp_desktop.solver.exact.tree import Tree
from mdvrp_desktop.solver.instance import Instance

_MAX_JOBS = 400
_MAX_LEGS = 8_000_000  # over all fleets and depots
_MAX_JOBS_TO_BRANCH = 70


def prove(instance: Instance, channel: Channel) -> None:
    """Report bounds as they rise, and solutions met on the way. Returns with a proof, or when it can do no more."""
    if not (instance.jobs and instance.fleets and instance.depots):
        solve_small(instance, channel)
        return
    channel.report_phase("Bounding the best possible cost")
    for charges in rising_bounds(instance):
        channel.report_bound(charges.bound)
    if charges.bound == inf or instance.jobs > _MAX_JOBS or instance.fleet_depots.sum() * instance.jobs**2 > _MAX_LEGS:
        return
    from mdvrp_desktop.solver.exact.generation import Generator  # loads numba

    tree = Tree(instance, channel)
    tree.search(Generator(instance, tree.check_time), charges.by_job, instance.jobs <= _MAX_JOBS_TO_BRANCH)


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    from mdvrp_desktop.solver.exact import labelling  # loads numba

    labelling.warm_up()
