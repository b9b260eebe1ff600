from math import inf

import numpy as np

from benchmarks.peers.common import (
    FOREVER,
    Visit,
    durations,
    has_windows,
    home,
    is_timed,
    loads_needed,
    roster,
    scaled,
    trucks_of,
    visits_of,
)
from mdvrp_desktop.solver.week.instance import Roster, Week


def solve_ortools(week: Week, seconds: float, seed: int) -> Roster:
    """Its nodes are the visits, then the depots, then copies of the depot at which a truck may reload."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    visits, trucks, kinds = visits_of(week), trucks_of(week), week.fleets
    reloads = 2 * loads_needed(week, kinds[0].capacity) if kinds[0].max_trips > 1 else 0
    places = [visit.place for visit in visits] + list(range(week.depots)) + [0] * reloads
    homes = [len(visits) + home(week, fleet) for fleet in trucks]
    manager = pywrapcp.RoutingIndexManager(len(places), len(trucks), homes, homes)
    routing, km = pywrapcp.RoutingModel(manager), week.km[np.ix_(places, places)]
    indexes = [manager.NodeToIndex(node) for node in range(len(visits))]
    reloadings = [manager.NodeToIndex(node) for node in range(len(places) - reloads, len(places))]
    rates = {kind.cost_per_km for kind in kinds}
    costs = {rate: routing.RegisterTransitMatrix(scaled(km * rate).tolist()) for rate in rates}
    for number, fleet in enumerate(trucks):
        routing.SetArcCostEvaluatorOfVehicle(costs[kinds[fleet].cost_per_km], number)
        routing.SetFixedCostOfVehicle(int(scaled(kinds[fleet].fixed_cost)), number)
    capacities = [int(scaled(kinds[fleet].capacity)) for fleet in trucks]
    sizes = [visit.space for visit in visits] + [0] * week.depots + [-capacities[0]] * reloads
    slack = capacities[0] if reloads else 0
    routing.AddDimensionWithVehicleCapacity(routing.RegisterUnaryTransitVector(sizes), slack, capacities, True, "load")
    if is_timed(week):
        hours = durations(week)[np.ix_(places, places)] + scaled(week.work)[places, None]
        waits = has_windows(week)
        routing.AddDimension(routing.RegisterTransitMatrix(hours.tolist()), FOREVER * waits, FOREVER, not waits, "time")
        clock = routing.GetDimensionOrDie("time")
        for index, visit in zip(indexes, visits, strict=True):
            clock.CumulVar(index).SetRange(visit.opens, visit.closes)
        for number, fleet in enumerate(trucks):
            clock.CumulVar(routing.End(number)).SetMax(int(scaled(week.closes[home(week, fleet)])))
            clock.SetSpanUpperBoundForVehicle(int(scaled(kinds[fleet].max_hours)), number)
    if reloads:
        _allow_reloading(routing, dict(zip(indexes, visits, strict=True)), reloadings)
    for index, visit in zip(indexes, visits, strict=True):
        if not (admitted := week.admits[visit.place, trucks]).all():
            routing.VehicleVar(index).SetValues([-1, *np.flatnonzero(admitted).tolist()])
    for job, facts in enumerate(week.job_list):  # even a job that must go: it finds no first plan for a tight fleet
        own = [index for index, visit in zip(indexes, visits, strict=True) if visit.job == job]
        routing.AddDisjunction(own, int(scaled(facts.pickup_cost)) if facts.pickup_cost < inf else FOREVER)
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(seconds * 1000))
    routing.solver().ReSeed(seed)
    found, routes = routing.SolveWithParameters(parameters), []
    for number, fleet in enumerate(trucks if found else ()):
        index, nodes = routing.Start(number), []
        while not routing.IsEnd(index := found.Value(routing.NextVar(index))):
            nodes.append(manager.IndexToNode(index))
        routes.append((fleet, [visits[node] if node < len(visits) else None for node in nodes]))
    return roster(week, routes)


def _allow_reloading(routing, visits: dict[int, Visit], reloadings: list[int]) -> None:
    """A dimension carries the time of each loading along its trip, where it must not be before a job is ready."""
    routing.AddConstantDimensionWithSlack(0, FOREVER, FOREVER, False, "loaded")
    load, clock, loaded = (routing.GetDimensionOrDie(name) for name in ("load", "time", "loaded"))
    for index, visit in visits.items():
        load.SlackVar(index).SetValue(0)
        loaded.SlackVar(index).SetValue(0)
        loaded.CumulVar(index).SetMin(visit.ready)
    for index in reloadings:
        routing.AddDisjunction([index], 0)
    for index in (*reloadings, *map(routing.Start, range(routing.vehicles()))):
        routing.solver().Add(loaded.CumulVar(index) + loaded.SlackVar(index) <= clock.CumulVar(index))
