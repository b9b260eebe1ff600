from math import inf

import numpy as np

from benchmarks.peers.common import FOREVER, SCALE, durations, home, is_timed, roster, scaled, visits_of
from mdvrp_desktop.solver.week.instance import Roster, Week


def solve_pyvrp(week: Week, seconds: float, seed: int) -> Roster:
    """A place that does not admit a truck is out of its reach, in a matrix of that truck's own.

    PyVRP's own mark for such a leg is larger still. With it, at this scale, the search does not always return.
    """
    import pyvrp
    from pyvrp.stop import MaxRuntime

    rates, visits = np.array([kind.cost_per_km for kind in week.fleets]), visits_of(week)
    money = next(factor for factor in (1, 10, 100, 1000) if np.allclose(rates * factor, np.round(rates * factor)))
    choices = [job for job, facts in enumerate(week.job_list) if len(facts.options) > 1]
    groups = [pyvrp.ClientGroup([n for n, visit in enumerate(visits) if visit.job == job]) for job in choices]
    prizes = [job.pickup_cost for job in week.job_list]
    clients = [
        pyvrp.Client(
            visit.place,
            [visit.space],
            service_duration=visit.service,
            tw_early=visit.opens,
            release_time=visit.ready,
            prize=round(prizes[visit.job] * SCALE * money) if prizes[visit.job] < inf else 0,
            required=prizes[visit.job] == inf and visit.job not in choices,
            group=choices.index(visit.job) if visit.job in choices else None,
            **_limit("tw_late", visit.closes),
        )
        for visit in visits
    ]
    closes = [_limit("tw_late", int(time)) for time in scaled(week.closes)]
    depots = [pyvrp.Depot(at, int(scaled(hours[0][0])), **closes[at]) for at, hours in enumerate(week.loading_windows)]
    reaches, profiles = np.unique(week.admits.T, axis=0, return_inverse=True)
    types = [
        pyvrp.VehicleType(
            kind.count,
            [int(scaled(kind.capacity))],
            home(week, fleet),
            home(week, fleet),
            fixed_cost=round(kind.fixed_cost * SCALE * money),
            unit_distance_cost=round(kind.cost_per_km * money),
            profile=int(profiles.flat[fleet]),
            reload_depots=list(range(week.depots)) if kind.max_trips > 1 else [],
            **closes[home(week, fleet)],
            **_limit("shift_duration", int(scaled(kind.max_hours))),
        )
        for fleet, kind in enumerate(week.fleets)
    ]
    km, hours = scaled(week.km), durations(week) * is_timed(week)
    open_legs = [np.outer(reach, reach) | np.eye(len(reach), dtype=bool) for reach in reaches]
    locations = [pyvrp.Location(0, 0) for _ in km]  # it reads only the matrices
    matrices = ([np.where(legs, matrix, FOREVER) for legs in open_legs] for matrix in (km, hours))
    data = pyvrp.ProblemData(locations, clients, depots, types, *matrices, groups)
    best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best
    return roster(
        week,
        ((r.vehicle_type(), [visits[step.idx] if step.is_client() else None for step in r]) for r in best.routes()),
    )


def _limit(name: str, value: int) -> dict[str, int]:
    return {name: value} if value < FOREVER else {}
