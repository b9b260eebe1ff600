"""The arrays that the compiled search works on.

A route is a ring of visits. Visit j < jobs is job j; visit jobs + r is the depot of route r, where its ring closes.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.solver.instance import SLACK, Flags, Floats, Ints

Record = Any
"""One element of a structured array, whose fields numba reads as attributes."""
Records = Any

REMOVED, UNSERVED, COLLECTED = -1, -2, -3
"""A visit's `route` while it is on none."""
NONE = -1
FORBIDDEN = 1e13
"""Stands for an infinite cost, so that differences stay numbers."""
MARGIN = SLACK / 2
SPACE, WEIGHT, KM, HOURS, LATENESS, GAPS = range(6)
"""The limits of a route. A gap is a leg with no road."""
LIMITS = 6


def fields(**kinds: str) -> np.dtype[np.void]:
    return np.dtype([(name, kind) for kind, names in kinds.items() for name in names.split()], align=True)


def records(kind: np.dtype[np.void], **columns: Any) -> Records:
    """The first column sets the length."""
    array: Records = np.zeros(len(next(iter(columns.values()))), kind)
    for name, values in columns.items():
        array[name] = values
    return array


def record(kind: np.dtype[np.void], **values: float) -> Record:
    array: Records = np.zeros(1, kind)
    for name, value in values.items():
        array[name] = value
    return array[0]


# least_cost: the cheapest depot's cost. alone: no route of its own costs less. shortcut: the most km that it saves.
# choosy: some fleet that could carry it may not. lines: into `lines`.
JOB = fields(
    f8="space kg ready least_cost alone shortcut depot_km",
    u8="key",
    i4="choosy first_line end_line collectable",
)
PLACE = fields(f8="service opens closes")
LINE = fields(f8="units", u4="product")
FLEET = fields(f8="capacity max_kg max_km max_hours fixed_cost cost_per_km entry")
START = fields(i8="fleet depot")
# leg: the km to the next visit. depot: where its stock is drawn. Unsigned indexes spare numba a test for negative ones.
VISIT = fields(f8="leg", u4="next previous place", i4="route depot")
# handling: the delivery costs of its jobs. ready: the latest of theirs. choosy: how many of them are.
# cost includes penalty. touched, ruined and scanned are stamps.
ROUTE = fields(
    f8="space kg ready km hours lateness handling cost penalty",
    i8="touched ruined scanned",
    i4="fleet depot size choosy gaps",
)
# entry: counted on top of any shortage. price: what a unit is worth to the other jobs.
STOCK = fields(f8="left penalty entry price")
SAVED_ROUTE = fields(i4="route first")
SAVED_JOB = fields(i4="job route depot")
# cost: with penalties. broken: routes and stocks over a limit. slots: no route from here on is in use.
# price_weight: how far this iteration heeds the stock's prices. broken_for: adaptations since a valid solution.
# drawn_worth: the stock drawn, at its prices; only its changes are used.
TOTALS = fields(
    f8="cost best_cost price_weight stock_floor drawn_worth",
    u8="random",
    i8="iteration scan broken unserved best_unserved slots removed saved_routes saved_stops saved_jobs improvements"
    " broken_for blank",
)
POOLED = fields(u8="key", f8="cost score", i4="fleet depot first size")
POOL_TOTALS = fields(f8="reach", i8="entries stops")
TRAITS = fields(
    f8="hours_scale no_road_km unserved_cost refit_gain leg_km leg_cost job_cost",
    i8="jobs depots windows timed limited mixed scarce gaps collections",
)


class Tuning(NamedTuple):
    """Chances are per iteration. Penalties adapt every hundred iterations, by steps in their logarithm."""

    mean_removed: float = 8.0
    longest_string: float = 10.0
    split_string: float = 0.3
    blink: float = 0.01
    near_jobs: int = 12
    scan_all: float = 0.1
    aim: float = 0.5
    """The chance of ruining where a limit is broken."""
    swap_tails: float = 0.1
    change_truck: float = 0.2
    change_depot: float = 0.02
    split_route: float = 0.02
    drop_route: float = 0.02
    open_route: float = 0.05
    zeal: float = 0.7
    """How much a delivery is preferred to a collection, in temperatures."""
    refit_gain: float = 1.0
    """What other trucks may still save an iteration that looks lost, in typical jobs' costs."""
    broken_share: float = 0.3
    """How much of the time the search should break a kind of route limit."""
    route_step: float = 0.07
    load_entry: float = 0.05
    """Counted on top of any overload, in typical jobs: a slight one is no easier to mend than a job's worth."""
    short_share: float = 0.68
    """How much of the time some stock should be short. The floor under all stock penalties adapts to this."""
    floor_step: float = 0.006
    stock_rise: float = 0.15
    stock_fall: float = 0.05
    stock_entry: float = 0.7
    trade_stock: float = 0.0
    """The chance of removing two jobs that could trade depots, in place of strings."""
    trade_noise: float = 2.0
    spare_credit: float = 0.6
    """How much of its price the stock that a move frees counts for that move, since later ones can gain from it."""


class Model(NamedTuple):
    traits: Record
    tuning: Tuning
    jobs: Records
    places: Records
    lines: Records
    fleets: Records
    starts: Records
    """The pairs of fleet and depot that a route may have."""
    fleet_depots: Flags
    admits: Flags
    """[job, fleet]: asked only of choosy jobs, since a truck that is too small has its penalty."""
    km: Floats
    km_into: Floats
    """`km` transposed, so that both legs of an insertion are read along a row."""
    durations: Floats
    deliver_cost: Floats
    collect_cost: Floats
    rough_cost: Floats
    """[job, depot]"""
    demand: Floats
    """[job, product]: `lines` as a table."""
    neighbours: NDArray[np.uint32]
    """[job, rank]: the nearest jobs, itself first."""


class State(NamedTuple):
    totals: Record
    visits: Records
    routes: Records
    times: Floats
    """[visit, 8]: the time spans from the depot to the visit, and from the visit back. Kept only with windows."""
    spare: Ints
    """[fleet]"""
    stock: Records
    """[depot, product]"""
    penalties: Floats
    """[limit]"""
    removed: Ints
    sort_keys: Floats
    depot_costs: Floats
    sequence: Ints
    """Scratch space, like the two before it."""
    saved_routes: Records
    saved_totals: Records
    """What the routes in `saved_routes` were before this iteration; their jobs are in `saved_stops`."""
    saved_stops: Ints
    saved_jobs: Records
    """The removed jobs that were on no route."""


class Archive(NamedTuple):
    """The best solution, and a hash table of the routes of good ones."""

    base_penalties: Floats
    """[limit], then [product]: the scale within which penalties adapt."""
    best_visits: Records
    best_routes: Records
    pool: Records
    pool_stops: NDArray[np.int32]
    pool_totals: Record
