from datetime import timedelta
from math import inf

import numpy as np

from benchmarks.peers.common import SCALE, durations, home, roster, scaled, trucks_of, visits_of
from mdvrp_desktop.solver.week.instance import Roster, Week


def solve_vroom(week: Week, seconds: float, seed: int) -> Roster:
    """It takes no seed. A limit on hours is the truck's time window, which is the same where customers have none.

    Where trucks reload, each job is a shipment that is picked up at the depot once it is ready.
    """
    import vroom

    visits, trucks, kinds, problem = visits_of(week), trucks_of(week), week.fleets, vroom.Input()
    rates = {kind.cost_per_km for kind in kinds}
    money = min(SCALE, 2e9 / (week.jobs * week.km.max() * max(rates)))  # its costs are 32-bit
    for rate in rates:
        problem.set_durations_matrix(str(rate), durations(week).astype(np.uint32))
        problem.set_costs_matrix(str(rate), np.round(week.km * rate * money).astype(np.uint32))
    for number, fleet in enumerate(trucks):
        kind, depot = kinds[fleet], home(week, fleet)
        hours = min(kind.max_hours, week.closes[depot])
        problem.add_vehicle(
            vroom.Vehicle(
                number,
                depot,
                depot,
                str(kind.cost_per_km),
                [int(scaled(kind.capacity))],
                time_window=vroom.TimeWindow(0, int(scaled(hours))) if hours < inf else None,
                costs=vroom.VehicleCosts(fixed=round(kind.fixed_cost * money)),
            )
        )
    for number, visit in enumerate(visits):
        load = vroom.Amount([visit.space])
        if kinds[0].max_trips == 1:
            problem.add_job(vroom.Job(number, visit.place, default_service=visit.service, delivery=load))
            continue
        ready, open_hours = vroom.TimeWindow(visit.ready, visit.closes), vroom.TimeWindow(visit.opens, visit.closes)
        problem.add_shipment(
            vroom.ShipmentStep(number, 0, time_windows=[ready]),
            vroom.ShipmentStep(number, visit.place, default_service=visit.service, time_windows=[open_hours]),
            load,
        )
    steps = problem.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
    return roster(
        week,
        (
            (
                trucks[number],
                [None if kind == "pickup" else visits[int(id_)] for kind, id_ in route[["type", "id"]].values],
            )
            for number, route in steps[~steps["type"].isin(["start", "end"])].groupby("vehicle_id")
        ),
    )
