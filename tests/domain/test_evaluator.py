from dataclasses import replace
from math import inf, nan

import numpy as np
import pytest

from mdvrp_desktop.domain.entities import Product, Vehicle
from mdvrp_desktop.domain.evaluation import Cost
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Collection, Locks, Plan, Stop
from mdvrp_desktop.domain.result import Result
from tests.builders import EAST, WEST, A, B, C, D, make_problem, offers, route

PLAN = Plan((route("W", "AB"), route("E", "DC")))


def fleet(**fields):
    return {"vehicles": [replace(Vehicle("Truck", 20, 2), **fields)]}


def test_costs_by_part_depot_route_and_customer():
    problem = make_problem(
        **fleet(fixed_cost=7, cost_per_km=2), holding={"W": {"Tile": 0.5}}, offers={"A": offers(FOB=30, CIF=45)}
    )
    evaluation = evaluate(problem, replace(PLAN, terms={"A": "CIF"}))
    assert evaluation.valid
    assert evaluation.cost == Cost(transport=160, fixed=14, holding=10, incoterms=45)
    assert [(depot.trucks, depot.km, depot.cost.total) for depot in evaluation.depots] == [(1, 40, 142), (1, 40, 87)]
    assert [(report.truck, report.fill) for report in evaluation.routes] == [("Truck #1", 1), ("Truck #2", 1)]
    assert [(visit.running_km, visit.units_left) for visit in evaluation.routes[0].visits] == [(10, 10), (20, 0)]
    assert evaluation.shipments[Stop("A")].cost == Cost(40, 3.5, 5, 45)
    assert (evaluation.estimated_legs, evaluation.legs) == (6, 6)


def no_road_from_a_to_b():
    km = np.full((6, 6), nan)
    km[2, 3] = inf
    return {"distances": km}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (fleet(capacity=19), "Truck #1 has a load that takes up 20, and room for 19."),
        (fleet(max_kg=30) | {"products": [Product("Tile", kg=2)]}, "Truck #1 carries 40 kg and may carry 30 kg."),
        (fleet(max_km=39.5), "Truck #1 drives 40 km and may drive 39.5 km."),
        (fleet(max_hours=0.5), "Truck #1 is out for 0.67 hours and may be out for 0.5."),
        (fleet(depot="W"), "Truck #2 is based at West and cannot start from East."),
        (fleet(count=1), "The plan needs 2 trucks of Truck; the fleet has 1."),
        (fleet(id="Van"), "The plan uses Truck, which is not in Vehicles."),
        (no_road_from_a_to_b(), "Truck #1 has no road from A to B."),
        ({"stock": {"W": {"Tile": 15}, "E": {"Tile": inf}}}, "West ships 20 of Tile and holds 15."),
        ({"nodes": [WEST, EAST, A, replace(B, closes=0.25), C, D]},
         "Truck #1 reaches B at 0:20 h, after it closes at 0:15 h."),
        ({"nodes": [WEST, EAST, A, C, D]}, "The plan serves B, but there is no such order."),
        ({"offers": {"A": offers(FOB=1)}}, "A has no term."),
        ({"locks": Locks(depots={"A": "E"})}, "A is pinned to East."),
        ({"locks": Locks(routes=(route("W", "BA"),))}, "The locked route of Truck from West is not in the plan."),
    ],
)  # fmt: skip
def test_each_broken_limit_is_named(fields, message):
    assert evaluate(make_problem(**fields), PLAN).violations[0].message == message


@pytest.mark.parametrize(
    ("collected", "term", "valid"),
    [(True, "EXW", True), (True, "FOB", False), (False, "EXW", False), (False, "CIF", False)],
)
def test_exw_and_only_exw_is_collected(collected, term, valid):
    plan = Plan((), (Collection(Stop("A"), "W"),)) if collected else Plan((route("W", "A"),))
    problem = make_problem(offers={"A": offers(EXW=1, FOB=2)})
    assert evaluate(problem, replace(plan, terms={"A": term})).valid == valid


def test_repeated_and_missing_orders():
    evaluation = evaluate(make_problem(), Plan((route("W", "AB"), route("E", "A"))))
    assert ([violation.kind for violation in evaluation.violations], evaluation.unserved) == (["repeated"], ("C", "D"))


@pytest.mark.parametrize(
    ("closes", "leaves", "waiting"), [(inf, 5 - 20 / 60 - 0.5, 0), (2, 2 - 10 / 60, 2.5 - 10 / 60)]
)
def test_a_truck_leaves_as_late_as_is_useful(closes, leaves, waiting):
    problem = make_problem([WEST, replace(A, closes=closes, service_hours=0.5), replace(B, opens=5)])
    (report,) = evaluate(problem, Plan((route("W", "AB"),))).routes
    assert (report.leaves, report.visits[1].waiting, report.returns) == pytest.approx((leaves, waiting, 5 + 20 / 60))


def test_the_fingerprint_follows_costs_and_not_names_or_order():
    original = make_problem().fingerprint
    assert make_problem([D, C, B, replace(A, name="Acme"), EAST, WEST]).fingerprint == original
    assert make_problem([WEST, EAST, replace(A, x=11), B, C, D]).fingerprint != original
    assert make_problem(**fleet(fixed_cost=0.01)).fingerprint != original


def test_the_gap_is_on_the_controllable_cost_and_rounded_up():
    plan = replace(PLAN, terms={"A": "FOB"})
    evaluation = evaluate(make_problem(offers={"A": offers(FOB=1000)}), plan)
    assert Result("feasible", plan, evaluation, 1079).headline == "At most 1.3% above the best possible"


@pytest.mark.parametrize(
    ("status", "plan", "bound"), [("optimal", PLAN, 79), ("optimal", PLAN, None), ("feasible", Plan(), None)]
)
def test_a_result_cannot_claim_too_much(status, plan, bound):
    with pytest.raises(ValueError, match="a plan"):
        Result(status, plan, evaluate(make_problem(), plan), bound)
