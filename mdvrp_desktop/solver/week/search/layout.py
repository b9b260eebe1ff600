"""The arrays that the compiled search for a week works on.

A truck is a row of stops: each trip's loading, then its handovers, and after the last of them where the work ends.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.solver.instance import Flags, Floats, Ints
from mdvrp_desktop.solver.search.layout import Record, Records, fields
from mdvrp_desktop.solver.week.timing import Sheet

NONE, FETCHED = -1, -2
"""A load's `truck` while it is on none. NONE is also the `load` of a stop that is a loading."""
EXTRA_LOAD = 1e-3
"""What each further load of an order counts for, so that none is cut off without a saving."""

# least_cost: it adds no less anywhere. on_spare_truck: nor less there.
# alone: roughly what it costs by itself. closes, slack: of its widest option. quickest: from loading to arrival.
# lines, options and loads: ranges in those arrays. whole: it is cut in whole units.
JOB = fields(
    f8="ready pickup_cost least_cost on_spare_truck alone space depot_km closes slack quickest",
    i8="first_line end_line first_option end_option first_load end_load divisible whole",
)
# worth: a unit's share of its job.
LINE = fields(f8="units space kg worth", i4="product")
# first, after: a range of windows, as in PLACE for a depot's loadings.
OPTION = fields(f8="cost", i4="place first after")
PLACE = fields(f8="work closes", i4="first after")
# screened: the screen of earliest and latest starts is exact for it.
FLEET = fields(
    f8="capacity max_kg max_km max_hours fixed_cost cost_per_km cost_per_hour available_from available_until",
    i4="max_trips returns regulated screened",
)
# ready, space and kg: a loading has its trip's. hours: of its work. leg, drive: the km and hours to the next stop.
# earliest, latest: bounds on its start. end: of a loading's trip. ruined: a stamp.
STOP = fields(f8="ready space kg hours leg drive earliest latest", i4="load place first after end ruined")
# span and cost: with a quick timetable. saving: what the shortest takes off that, as last worked out.
# size: its stops, without the end. touched and scanned are stamps. changed: its figures are out of date.
TRUCK = fields(f8="km driving span cost saving", i8="touched scanned fleet size trips changed")
# first_unit: into `units`, which has one for each line of its job.
LOAD = fields(f8="space kg", i8="job truck depot option first_unit")
# missing: 0 if served, else above a half by the share left out. cost: with `missing` at its `weight`.
STANDING = fields(f8="cost missing weight", i8="touched", i4="queued")
STOCK = fields(f8="left price")
# score: expected. floor: no less. scale: the same for a whole job as for this share of it. goods: holding and term.
# position: the stop to go before. depot: of the trip, which is new if `opens`.
CANDIDATE = fields(f8="score floor scale goods", i8="truck position option depot fleet opens")
# cost: of the cheapest way to an option of a stop. before: the option of the stop before on that way.
WAY = fields(f8="cost", i8="before")
# quick and shortest: spans.
TIMED = fields(u8="key", f8="quick shortest")
# slots: no truck from here on is in use. appetite: how much larger loads are preferred. firm: nothing may be left
# out for a saving. bar: what a candidate has to beat. queued_space: of the jobs after the one being inserted.
TOTALS = fields(
    f8="cost missing best_cost best_missing price_weight appetite bar room_price queued_space",
    u8="random",
    i8="iteration scan slots queued touched_trucks touched_jobs candidates first_line blank firm",
)
TRAITS = fields(f8="leg_cost space_cost hour_cost unserved_cost", i8="jobs depots nowhere scarce mixed reloads choices")


class Tuning(NamedTuple):
    """Chances are per iteration."""

    mean_removed: float = 4.0
    longest_string: float = 10.0
    across_trips: float = 0.25
    blink: float = 0.01
    room_worth: float = 2.0
    """A new trip's spare room counts for up to this many times its usual cost, as far as queued jobs could fill it."""
    near_jobs: int = 10
    other_trucks: int = 3
    """Tried beside those of the nearest jobs, since any truck with time to spare can drive one more trip."""
    shortlist: int = 7
    rivals: int = 2
    """How many more insertions get a timetable once one has passed."""
    paid_share: float = 0.5
    """Of the work that an insertion adds, how much is taken to add paid hours at the least."""
    doubt: float = 1.0
    """An insertion whose greedy timetable is later than this many hours is given up."""
    timed_exactly: int = 3
    """Up to so many stops, the shortest timetable is quick enough."""
    later_starts: int = 2
    """How many later days a greedy timetable tries to start on, where hours are paid."""
    timing_gain: float = 3.0
    """The hours that the shortest timetables may still save an iteration that looks lost."""
    trade_trips: float = 0.12
    trades_tried: int = 3
    trade_only: float = 0.9
    """The chance that nothing is ruined after a trade."""
    change_truck: float = 0.1
    change_depot: float = 0.14
    move_trip: float = 0.08
    swap_tails: float = 0.14
    reverse: float = 0.02
    drop_truck: float = 0.02
    open_truck: float = 0.06
    free_stock: float = 0.15
    refit_gain: float = 0.3
    """What other trucks or ports may still save an iteration that looks lost, in typical legs' costs."""
    weight_rise: float = 1.2
    weight_fall: float = 0.99


class Model(NamedTuple):
    traits: Record
    tuning: Tuning
    jobs: Records
    lines: Records
    options: Records
    places: Records
    fleets: Records
    homes: Flags
    admits: Flags
    job_fleets: Flags
    job_depots: Flags
    holding: Floats
    km: Floats
    """The last place is nowhere, at no distance: there a truck that does not return ends."""
    hours: Floats
    neighbours: NDArray[np.uint32]
    """[job, rank]: the nearest jobs, itself first."""


class State(NamedTuple):
    totals: Record
    trucks: Records
    """The last two are for trials."""
    stops: Records
    """[truck, position]"""
    loads: Records
    units: Floats
    standings: Records
    """[job]"""
    spare: Ints
    """[fleet]"""
    stock: Records
    """[depot, product]"""
    queue: Ints
    """The jobs to be inserted."""
    sort_keys: Floats
    nominees: Ints
    wanted: Floats
    """[line of a job]: what is to be placed. Scratch space, like the next four."""
    taken: Floats
    depot_costs: Floats
    candidates: Records
    ways: Records
    """[position, option of its job]"""
    sheet: Sheet
    timed: Records
    """A hash table of the timetables that have been worked out."""
    touched_trucks: Ints
    touched_jobs: Ints
    old_trucks: Records
    """What each that has been touched was before this iteration, like the next four."""
    old_stops: Records
    old_loads: Records
    old_units: Floats
    old_standings: Records


class Best(NamedTuple):
    trucks: Records
    stops: NDArray[np.int32]
    """[truck, position]: a load, or a depot's complement."""
    loads: Records
    units: Floats
