"""The open solvers that we compare with, set up as docs/benchmarks.md records.

They work in integers. Durations are rounded up, so that what they find feasible passes the evaluator.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from math import ceil

import numpy as np

from mdvrp_desktop.solver.instance import Instance, Ints, Solution, Tour

SCALE = 1000
FOREVER = 10**9


@dataclass(frozen=True)
class Truck:
    fleet: int
    depot: int


def _scaled(values: object) -> Ints:
    return np.minimum(np.round(np.asarray(values) * SCALE), FOREVER).astype(np.int64)


def _durations(instance: Instance) -> Ints:
    return np.ceil(instance.durations * instance.hours_scale * SCALE - 1e-6).astype(np.int64)


def _base(instance: Instance, fleet: int) -> int:
    (depot,) = np.flatnonzero(instance.fleet_depots[fleet])  # no peer lets a truck choose its depot
    return int(depot)


def _trucks(instance: Instance) -> list[Truck]:
    """Of an unlimited fleet, a quarter more trucks than could carry everything: more only slow these solvers down."""
    enough = [ceil(1.25 * instance.space.sum() / capacity) + 1 for capacity in instance.capacity]
    counts = np.minimum(instance.count, enough)
    return [Truck(fleet, _base(instance, fleet)) for fleet, count in enumerate(counts) for _ in range(count)]


def solve_pyvrp(instance: Instance, seconds: float, seed: int) -> Solution:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    jobs, rates = instance.jobs, instance.cost_per_km
    money = next(factor for factor in (1, 10, 100, 1000) if np.allclose(rates * factor, np.round(rates * factor)))
    opens, service = _scaled(instance.opens), _scaled(instance.service)
    closes = [{"tw_late": int(_scaled(time))} if time < np.inf else {} for time in instance.closes]
    clients = [
        pyvrp.Client(job, [int(_scaled(instance.space[job]))], [], int(service[job]), int(opens[job]), **closes[job])
        for job in range(jobs)
    ]
    depots = [pyvrp.Depot(place, int(opens[place]), **closes[place]) for place in range(jobs, len(opens))]
    types = [
        pyvrp.VehicleType(
            int(instance.count[fleet]),
            [int(_scaled(instance.capacity[fleet]))],
            _base(instance, fleet),
            _base(instance, fleet),
            fixed_cost=round(instance.fixed_cost[fleet] * SCALE * money),
            unit_distance_cost=round(rates[fleet] * money),
            **closes[jobs + _base(instance, fleet)],
            **({"shift_duration": int(_scaled(hours))} if (hours := instance.max_hours[fleet]) < np.inf else {}),
        )
        for fleet in range(instance.fleets)
    ]
    durations = _durations(instance) if instance.timed else np.zeros(instance.km.shape, np.int64)
    locations = [pyvrp.Location(0, 0) for _ in opens]  # it reads only the matrices
    data = pyvrp.ProblemData(locations, clients, depots, types, [_scaled(instance.km)], [durations])
    best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best
    return Solution(
        tuple(
            Tour(route.vehicle_type(), route.start_depot(), tuple(step.idx for step in route if step.is_client()))
            for route in best.routes()
        )
    )


def solve_ortools(instance: Instance, seconds: float, seed: int) -> Solution:
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    trucks = _trucks(instance)
    homes = [instance.jobs + truck.depot for truck in trucks]
    manager = pywrapcp.RoutingIndexManager(len(instance.km), len(trucks), homes, homes)
    routing = pywrapcp.RoutingModel(manager)
    costs = {
        rate: routing.RegisterTransitMatrix(_scaled(instance.km * rate).tolist()) for rate in set(instance.cost_per_km)
    }
    for number, truck in enumerate(trucks):
        routing.SetArcCostEvaluatorOfVehicle(costs[instance.cost_per_km[truck.fleet]], number)
        routing.SetFixedCostOfVehicle(int(_scaled(instance.fixed_cost[truck.fleet])), number)
    loads = routing.RegisterUnaryTransitVector([*_scaled(instance.space).tolist(), *[0] * instance.depots])
    capacities = [int(_scaled(instance.capacity[truck.fleet])) for truck in trucks]
    routing.AddDimensionWithVehicleCapacity(loads, 0, capacities, True, "load")
    if instance.timed:
        legs = routing.RegisterTransitMatrix((_durations(instance) + _scaled(instance.service)[:, None]).tolist())
        routing.AddDimension(legs, FOREVER if instance.has_windows else 0, FOREVER, not instance.has_windows, "time")
        clock, windows = routing.GetDimensionOrDie("time"), _scaled([instance.opens, instance.closes]).T.tolist()
        for job in range(instance.jobs):
            clock.CumulVar(manager.NodeToIndex(job)).SetRange(*windows[job])
        for number, truck in enumerate(trucks):
            clock.CumulVar(routing.End(number)).SetRange(*windows[homes[number]])
            clock.SetSpanUpperBoundForVehicle(int(_scaled(instance.max_hours[truck.fleet])), number)
    for job in range(instance.jobs):  # without this it finds no first plan where the fleet is tight
        routing.AddDisjunction([manager.NodeToIndex(job)], FOREVER)
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(seconds * 1000))
    routing.solver().ReSeed(seed)
    found, tours = routing.SolveWithParameters(parameters), []
    for number, truck in enumerate(trucks if found else ()):
        index, jobs = routing.Start(number), []
        while not routing.IsEnd(index := found.Value(routing.NextVar(index))):
            jobs.append(manager.IndexToNode(index))
        if jobs:
            tours.append(Tour(truck.fleet, truck.depot, tuple(jobs)))
    return Solution(tuple(tours))


def solve_vroom(instance: Instance, seconds: float, seed: int) -> Solution:
    """It takes no seed. A limit on hours is the truck's time window, which is the same where customers have none."""
    import vroom

    trucks, problem = _trucks(instance), vroom.Input()
    dearest = instance.jobs * instance.km.max() * instance.cost_per_km.max()
    money = min(SCALE, 2e9 / dearest)  # its costs are 32-bit
    for rate in set(instance.cost_per_km):
        problem.set_durations_matrix(str(rate), _durations(instance).astype(np.uint32))
        problem.set_costs_matrix(str(rate), np.round(instance.km * rate * money).astype(np.uint32))
    for number, truck in enumerate(trucks):
        home, hours = instance.jobs + truck.depot, instance.max_hours[truck.fleet]
        problem.add_vehicle(
            vroom.Vehicle(
                number,
                home,
                home,
                str(instance.cost_per_km[truck.fleet]),
                [int(_scaled(instance.capacity[truck.fleet]))],
                time_window=vroom.TimeWindow(0, int(_scaled(hours))) if hours < np.inf else None,
                costs=vroom.VehicleCosts(fixed=round(instance.fixed_cost[truck.fleet] * money)),
            )
        )
    for job in range(instance.jobs):
        load = vroom.Amount([int(_scaled(instance.space[job]))])
        problem.add_job(vroom.Job(job, job, default_service=int(_scaled(instance.service[job])), delivery=load))
    steps = problem.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
    return Solution(
        tuple(
            Tour(trucks[number].fleet, trucks[number].depot, tuple(map(int, route["id"])))
            for number, route in steps[steps["type"] == "job"].groupby("vehicle_id")
        )
    )


PEERS: dict[str, Callable[[Instance, float, int], Solution]] = {
    "PyVRP": solve_pyvrp,
    "OR-Tools": solve_ortools,
    "VROOM": solve_vroom,
}
