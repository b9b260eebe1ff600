"""What the trucks of one fleet see from one depot: jobs 0 to n - 1, and the depot as place n.

A path's limits are checked on six resources, of which less is always better. Three tell its time: if the truck
leaves at t, no later than the latest that keeps every cut-off, it is done at max(t + busy, clock). So the least time
that it is out is max(busy, clock - latest). A job that is ready later than the
truck would have left pushes the clock to ready + busy, and must be ready by the latest. A resource that nothing limits
stays 0, and so blocks no dominance.
"""

from typing import NamedTuple

import numpy as np

from mdvrp_desktop.solver.instance import SLACK, Flags, Floats, Instance, Ints

SPACE, KG, KM, BUSY, CLOCK, HASTE = range(6)
"""HASTE is minus the latest leaving time."""
RESOURCES = 6


class Network(NamedTuple):
    """Limits include the solver's slack."""

    fleet: int
    depot: int
    km: Floats
    """[place, place]; infinite into a job that this fleet cannot serve from here."""
    hours: Floats
    km_home: Floats
    """[place]: the shortest way back. It may lead through other jobs, since km need not be metric."""
    hours_home: Floats
    space: Floats
    kg: Floats
    service: Floats
    opens: Floats
    closes: Floats
    ready: Floats
    capacity: float
    max_kg: float
    max_km: float
    max_hours: float
    timed: bool
    """Whether the clock matters."""
    flexible: bool
    """Whether the leaving time matters."""

    @property
    def start(self) -> Floats:
        """The resources of the path that has not left."""
        resources = np.zeros(RESOURCES)
        if self.timed:
            resources[CLOCK] = self.opens[-1]
            resources[HASTE] = -self.closes[-1] if self.flexible else 0.0
        return resources


def networks(instance: Instance) -> list[Network]:
    """One for each fleet and depot that can serve anything."""
    servable = instance.fleet_allowed[:, :, None] & np.isfinite(instance.deliver_cost)[:, None, :]
    pairs = np.argwhere(instance.fleet_depots & servable.any(axis=0)).tolist()
    return [_network(instance, fleet, depot) for fleet, depot in pairs]


def _network(instance: Instance, fleet: int, depot: int) -> Network:
    places = np.append(np.arange(instance.jobs), instance.jobs + depot)
    km = instance.km[np.ix_(places, places)]
    hours = instance.durations[np.ix_(places, places)] * instance.hours_scale
    barred = np.append(~instance.fleet_allowed[:, fleet] | np.isinf(instance.deliver_cost[:, depot]), False)
    km[:, barred] = np.inf
    np.fill_diagonal(km, np.inf)
    hours[np.isinf(km)] = np.inf
    opens, closes, max_hours = instance.opens[places], instance.closes[places], instance.max_hours[fleet]
    ready = np.append(instance.ready, 0.0)
    timed = bool(np.isfinite(closes).any() or (np.isfinite(max_hours) and opens.any()))
    return Network(
        fleet=fleet,
        depot=depot,
        km=km,
        hours=hours,
        km_home=shortest_from(km.T, instance.jobs),
        hours_home=shortest_from(hours.T, instance.jobs),
        space=np.append(instance.space, 0.0) * (instance.space.sum() > instance.capacity[fleet]),
        kg=np.append(instance.kg, 0.0) * (instance.kg.sum() > instance.max_kg[fleet]),
        service=instance.service[places],
        opens=opens,
        closes=closes + SLACK,
        ready=ready,
        capacity=float(instance.capacity[fleet] + SLACK),
        max_kg=float(instance.max_kg[fleet] + SLACK),
        max_km=float(instance.max_km[fleet] + SLACK),
        max_hours=float(max_hours + SLACK),
        timed=timed,
        flexible=bool(np.isfinite(max_hours) or (timed and ready.max() > opens[-1])),
    )


def advanced(network: Network, before: Floats, last: Ints, place: Ints) -> tuple[Floats, Flags]:
    """The resources after one more leg and its service, and whether they can still keep the limits."""
    after = before.copy()
    after[:, SPACE] += network.space[place]
    after[:, KG] += network.kg[place]
    after[:, KM] += network.km[last, place]
    km = after[:, KM] + network.km_home[place]
    feasible = (km < np.inf) & (km <= network.max_km) & (after[:, KG] <= network.max_kg)
    if network.timed or network.flexible:
        hours = np.where(feasible, network.hours[last, place], 0.0)
        service, rest = network.service[place], np.where(feasible, network.hours_home[place], 0.0)
        if network.timed:
            leaves = np.maximum(before[:, CLOCK], network.ready[place] + before[:, BUSY])
            begins = np.maximum(leaves + hours, network.opens[place])
            after[:, CLOCK] = begins + service
            feasible &= (begins <= network.closes[place]) & (begins + service + rest <= network.closes[-1])
        if network.flexible:
            after[:, BUSY] += hours + service
            if network.timed:
                after[:, HASTE] = np.maximum(before[:, HASTE], before[:, BUSY] + hours - network.closes[place])
                feasible &= network.ready[place] + before[:, HASTE] <= 0
            feasible &= np.maximum(after[:, BUSY], after[:, CLOCK] + after[:, HASTE]) + rest <= network.max_hours
    return after, feasible


def shortest_from(lengths: Floats, source: int) -> Floats:
    """[place], by Dijkstra's method on the full matrix."""
    best, settled = np.full(len(lengths), np.inf), np.zeros(len(lengths))
    best[source] = 0.0
    for _ in lengths:
        place = (best + settled).argmin()
        settled[place] = np.inf
        np.minimum(best, best[place] + lengths[place], out=best)
    return best
