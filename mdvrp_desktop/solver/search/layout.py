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


def _record(**fields: str) -> np.dtype[np.void]:
    return np.dtype([(name, kind) for kind, names in fields.items() for name in names.split()], align=True)


# least_cost: the cheapest depot's cost. alone: no route of its own costs less. shortcut: the most km that it saves.
# fleet: the one that it is pinned to. sibling: the next load of its linked order, else itself. lines: into `lines`.
JOB = _record(
    f8="space kg least_cost alone shortcut depot_km",
    u8="key",
    i4="fleet sibling first_line end_line collectable",
)
PLACE = _record(f8="service opens closes")
LINE = _record(f8="units", u4="product")
FLEET = _record(f8="capacity max_kg max_km max_hours fixed_cost cost_per_km entry")
START = _record(i8="fleet depot")
# leg: the km to the next visit. depot: where its stock is drawn. Unsigned indexes spare numba a test for negative ones.
VISIT = _record(f8="leg", u4="next previous place", i4="route depot")
# handling: the delivery costs of its jobs. cost includes penalty. touched, ruined and scanned are stamps.
ROUTE = _record(
    f8="space kg km hours lateness handling cost penalty",
    i8="touched ruined scanned",
    i4="fleet depot size pinned gaps",
)
# entry: counted on top of any shortage. price: what a unit is worth to the other jobs.
STOCK = _record(f8="left penalty entry price")
SAVED_ROUTE = _record(i4="route first")
SAVED_JOB = _record(i4="job route depot")
# cost: with penalties. broken: routes and stocks over a limit. slots: no route from here on is in use.
TOTALS = _record(
    f8="cost best_cost price_weight",
    u8="random",
    i8="iteration scan broken unserved best_unserved slots removed saved_routes saved_stops saved_jobs improvements"
    " broken_for blank",
)
POOLED = _record(u8="key", f8="cost score", i4="fleet depot first size")
POOL_TOTALS = _record(f8="reach", i8="entries stops")
TRAITS = _record(
    f8="hours_scale no_road_km unserved_cost refit_gain",
    i8="jobs depots windows timed limited mixed scarce gaps",
)


class Tuning(NamedTuple):
    """Chances are per iteration."""

    mean_removed: float = 10.0
    longest_string: float = 10.0
    split_string: float = 0.5
    blink: float = 0.01
    near_jobs: int = 20
    scan_all: float = 0.1
    second_seed: float = 0.3
    swap_tails: float = 0.1
    change_truck: float = 0.1
    change_depot: float = 0.03
    split_route: float = 0.01
    drop_route: float = 0.02
    open_route: float = 0.05
    broken_share: float = 0.5
    """How much of the time the search should break a kind of route limit."""
    short_share: float = 0.1
    """The same for each depot's stock of each product."""
    penalty_step: float = 0.05
    stock_step: float = 0.1
    urgency: float = 0.01
    refit_gain: float = 1.0
    patience: int = 30
    load_entry: float = 0.0
    stock_entry: float = 0.0
    guide: float = 0.0
    guide_spread: float = 0.0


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
    km: Floats
    km_into: Floats
    """`km` transposed, so that both legs of an insertion are read along a row."""
    durations: Floats
    deliver_cost: Floats
    collect_cost: Floats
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
