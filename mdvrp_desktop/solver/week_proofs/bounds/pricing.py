"""Trips of negative reduced cost, by the plain prover's labelling. A trip may end at another depot, or nowhere."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.solver.exact.tours import labelling
from mdvrp_desktop.solver.exact.tours.labelling import PLACE, REDUCED, Effort, Neighbours
from mdvrp_desktop.solver.exact.tours.levels import levels
from mdvrp_desktop.solver.exact.tours.network import Network, advanced, networks
from mdvrp_desktop.solver.exact.tours.pricing import NEGATIVE
from mdvrp_desktop.solver.instance import Flags, Floats
from mdvrp_desktop.solver.week.instance import Week
from mdvrp_desktop.solver.week_proofs.bounds.lots import Lots
from mdvrp_desktop.solver.week_proofs.bounds.programme import BUSY, DRIVING, KM, PACED, Programme
from mdvrp_desktop.solver.week_proofs.bounds.single_trips import single_trips
from mdvrp_desktop.solver.week_proofs.bounds.stops import Stop, may_follow
from mdvrp_desktop.solver.week_proofs.hours import PACE, with_pauses

_MAX_LABELS = 200_000
_QUICK, _THOROUGH = Effort(False, width=2, rivals=6), Effort(True, width=96, rivals=60)
_REMEMBERED = 24
_TRIPS_A_NETWORK = 8


class Trip(NamedTuple):
    reduced: float
    cost: float
    entries: Floats
    """[row]"""


class Stops:
    """What the fleets' pricings share."""

    def __init__(self, week: Week, stops: list[Stop], programme: Programme) -> None:
        self.lots, self.allowed = Lots(week, [stop.lot for stop in stops]), may_follow(week, stops)
        self.options = [week.job_list[stop.lot.job].options[stop.option] for stop in stops]
        self.covers = [stop.covers for stop in stops]
        self.places = np.array([option.place for option in self.options])
        self.entries = np.zeros((week.depots, len(stops), programme.rows))
        for index, stop in enumerate(stops):
            self.entries[:, index, list(stop.covers)] = list(stop.covers.values())
            if stop.is_door:
                self.entries[:, index, programme.call_rows[stop.lot.job]] = 1.0
        for (depot, scarce), row in programme.stock_rows.items():
            self.entries[depot, :, row] = -self.lots.goods[:, scarce]
        self.near = _neighbours(week.km[np.ix_(self.places, self.places)])


class FleetPricing:
    def __init__(self, week: Week, fleet: int, stops: Stops, programme: Programme) -> None:
        self._week, self._kind, self._stops, self._rows = week, week.fleets[fleet], stops, programme.fleet_rows[fleet]
        self._entries = stops.entries.copy() if self._rows.links else stops.entries
        for stop, covers in enumerate(stops.covers):
            for depot, lot in product(range(week.depots), covers):
                self._entries[depot, stop, self._rows.links.get((depot, lot), [])] = -1.0
        instance = single_trips(week, stops.lots, list(stops.options), [fleet])
        self._networks, self._handling = networks(instance), instance.deliver_cost
        self._taken, (self._limit,) = levels(instance, per_stop=8)
        self._labels = labelling.new_labels(_MAX_LABELS, self._limit, instance.jobs)
        self._ends = np.append(week.admits[: week.depots, fleet] & (self._kind.max_trips > 1), not self._kind.returns)
        """[depot or nowhere]: where a trip may end, beside the round trip of a truck that returns."""
        self._legs, self._no_road = _leg_measures(week, self._kind.regulated)

    def price(self, duals: Floats, thorough: bool) -> tuple[float, list[Trip]]:
        """No trip has a lower reduced cost than the first, which is far too low unless `thorough`."""
        rates = np.zeros(len(self._legs))
        rates[list(self._rows.measures)] = duals[list(self._rows.measures.values())]
        rates[KM] += self._kind.cost_per_km
        legs = np.where(self._no_road, np.inf, np.tensordot(rates, self._legs, 1))
        least, trips = 0.0, list[Trip]()
        for network in self._networks:
            lowest, found = self._label(network, legs, duals, thorough)
            least, trips = min(least, lowest), trips + found
        return least, trips

    def _label(self, network: Network, legs: Floats, duals: Floats, thorough: bool) -> tuple[float, list[Trip]]:
        stops, rows, depot, (values, links, _) = self._stops, self._rows, network.depot, self._labels
        count, starts = len(stops.places), np.append(stops.places, depot)
        possible = self._ends | (self._kind.returns & (np.arange(len(self._ends)) == depot))
        endings = legs[stops.places][:, [*range(self._week.depots), -1]] + np.append(duals[rows.flow], 0.0)
        for end, row in enumerate(rows.entered):
            endings[:, end] -= duals[row] * (end != depot)
        endings[:, ~possible] = np.inf
        into = np.full((count + 1, count + 1), np.inf)
        onward = legs[np.ix_(starts, stops.places)] + self._handling[:, depot] - self._entries[depot] @ duals
        into[:-1] = np.where(stops.allowed & np.isfinite(network.km[:, :-1]), onward, np.inf).T
        into[:-1, -1] += duals[rows.trips] - duals[rows.flow[depot]] - duals[rows.starts[depot]]
        into[-1, :-1] = endings.min(axis=1)
        completion = labelling.completion_bounds(into, self._taken, self._limit)
        values[0], links[0] = (*network.start, 0.0), (count, 0, 0, 0, 0)
        effort = _THOROUGH if thorough else _QUICK
        made, whole = labelling.make_labels(network, into, self._taken, completion, stops.near, effort, self._labels)
        reduced = values[1:made, REDUCED] + into[-1, links[1:made, PLACE]]
        ends = 1 + np.flatnonzero(reduced < 0)
        ends = ends[advanced(network, values[ends, :REDUCED], links[ends, PLACE], np.full(len(ends), -1))[1]]
        least = reduced[ends - 1].min(initial=0.0) if whole else completion[-1, -1]
        ends = ends[np.argsort(reduced[ends - 1])]
        ends = ends[np.sort(np.unique(links[ends, PLACE], return_index=True)[1])][:_TRIPS_A_NETWORK]
        paths = labelling.paths_to(self._labels, ends).tolist() if len(ends) else []
        return float(least), list(self._trips(paths, depot, endings, duals))

    def _trips(self, paths: list[list[int]], depot: int, endings: Floats, duals: Floats) -> Iterator[Trip]:
        stops, rows = self._stops, self._rows
        for padded in paths:
            path = [stop for stop in padded if stop < len(stops.places)]
            end = int(endings[path[-1]].argmin())
            places = [depot, *stops.places[path], end if end < self._week.depots else -1]
            taken, entries = self._legs[:, places[:-1], places[1:]].sum(axis=1), self._entries[depot, path].sum(axis=0)
            entries[list(rows.measures.values())] = -taken[list(rows.measures)]
            entries[[rows.trips, rows.flow[depot], rows.starts[depot]]] = -1.0, 1.0, 1.0
            entries[rows.flow[end : end + 1]] -= 1.0
            entries[rows.entered[end : end + 1]] = end != depot
            cost = float(taken[KM] * self._kind.cost_per_km + self._handling[path, depot].sum())
            if (reduced := cost - entries @ duals) < 10 * NEGATIVE:
                yield Trip(float(reduced), cost, entries)


def _neighbours(km: Floats) -> Neighbours:
    """More than the plain prover remembers, since the stops at a single port would fill its memory."""
    near, apart = labelling.nearest_neighbours(km), np.minimum(km, km.T)
    np.fill_diagonal(apart, -1.0)
    nearest, bit = np.argsort(apart, axis=1, kind="stable")[:, :_REMEMBERED], np.zeros_like(near.bit)
    np.put_along_axis(bit[:-1], nearest, 1 << np.arange(nearest.shape[1]), axis=1)
    return Neighbours(np.pad(nearest, ((0, 1), (0, 0))), bit, near.before)


def _leg_measures(week: Week, regulated: bool) -> tuple[Floats, Flags]:
    """[measure, place, place or nowhere], and where there is no road."""
    km, driving = (np.pad(table, ((0, 0), (0, 1))) for table in (week.km, week.hours))
    no_road = np.isinf(km + driving)
    km[no_road] = driving[no_road] = 0.0
    work = week.work[:, None] * (1 - np.eye(*km.shape))
    legs = np.zeros((4, *km.shape))
    legs[KM], legs[DRIVING], legs[PACED] = km, driving, work + PACE * driving
    legs[BUSY] = work + (with_pauses(driving) if regulated else driving)
    return legs, no_road
