from dataclasses import replace
from math import inf, nan

import numpy as np
import pytest

from mdvrp_desktop.domain.entities import Product, Vehicle
from mdvrp_desktop.domain.evaluation import Cost
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.fingerprint import fingerprint
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Pickup, Plan
from mdvrp_desktop.domain.result import Result
from tests.builders import EAST, WEST, A, B, C, D, make_plan, make_problem, offers, order, trip

PLAN = make_plan(trip("W", "AB"), trip("E", "DC"))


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
    assert [(report.truck, report.fill) for report in evaluation.trips] == [("Truck #1", 1), ("Truck #2", 1)]
    assert [(visit.running_km, visit.units_left) for visit in evaluation.trips[0].handovers] == [(10, 10), (20, 0)]
    assert evaluation.served[Load("A")].cost == Cost(40, 3.5, 5, 45)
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
        ({"places": [WEST, EAST, A, replace(B, closes=0.25), C, D]},
         "Truck #1 reaches B at 0:20 h, after it closes at 0:15 h."),
        ({"places": [WEST, EAST, A, C, D]}, "The plan serves B, but there is no such order."),
        ({"places": [WEST, EAST, replace(A, trucks=("Van",)), B, C, D]},
         "Truck #1 may not call at A, which admits only Van."),
        ({"orders": [order("A", "A", ready=2), order("B", "B", due=2), order("C", "C"), order("D", "D")]},
         "Truck #1 hands over B (B) at 2:20 h, and it is due by 2:00 h."),
        ({"offers": {"A": offers(FOB=1)}}, "A has no term."),
        ({"locks": Locks(depots={"A": "E"})}, "A is pinned to East."),
        ({"locks": Locks(trips=(trip("W", "BA"),))}, "The locked route of Truck from West is not in the plan."),
    ],
)  # fmt: skip
def test_each_broken_limit_is_named(fields, message):
    assert evaluate(make_problem(**fields), PLAN).violations[0].message == message


@pytest.mark.parametrize(
    ("collected", "term", "valid"),
    [(True, "EXW", True), (True, "FOB", False), (False, "EXW", False), (False, "CIF", False)],
)
def test_exw_and_only_exw_is_collected(collected, term, valid):
    plan = Plan((), (Pickup(Load("A"), "W"),)) if collected else make_plan(trip("W", "A"))
    problem = make_problem(offers={"A": offers(EXW=1, FOB=2)})
    assert evaluate(problem, replace(plan, terms={"A": term})).valid == valid


def test_repeated_and_missing_orders():
    evaluation = evaluate(make_problem(), make_plan(trip("W", "AB"), trip("E", "A")))
    assert ([violation.kind for violation in evaluation.violations], evaluation.unserved) == (["repeated"], ("C", "D"))


@pytest.mark.parametrize(
    ("closes", "leaves", "waiting"), [(inf, 5 - 20 / 60 - 0.5, 0), (2, 2 - 10 / 60, 2.5 - 10 / 60)]
)
def test_a_truck_leaves_as_late_as_is_useful(closes, leaves, waiting):
    problem = make_problem([WEST, replace(A, closes=closes, service_hours=0.5), replace(B, opens=5)])
    (report,) = evaluate(problem, make_plan(trip("W", "AB"))).trips
    assert (report.leaves, report.handovers[1].waiting, report.returns) == pytest.approx((leaves, waiting, 5 + 20 / 60))


def test_the_fingerprint_follows_costs_and_not_names_or_order():
    original = fingerprint(make_problem())
    assert fingerprint(make_problem([D, C, B, replace(A, name="Acme"), EAST, WEST])) == original
    assert fingerprint(make_problem([WEST, EAST, replace(A, x=11), B, C, D])) != original
    assert fingerprint(make_problem(**fleet(fixed_cost=0.01))) != original


@pytest.mark.parametrize(
    "change", [{"customer": "B"}, {"ready": 1}, {"not_before": 1}, {"due": 9}, {"carrier_price": 0}]
)
def test_the_fingerprint_follows_an_orders_own_fields_but_not_its_note(change):
    def of(**fields):
        return fingerprint(make_problem(orders=[replace(order("SO1", "A"), **fields)]))

    assert of(**change) != of() == of(note="Ring first")


def test_the_fingerprint_follows_each_products_size_where_an_order_may_be_split():
    def of(tile, sink, may_split):
        mixed = replace(order("SO1", "A", may_split=may_split), quantities={"Tile": 1, "Sink": 1})
        return fingerprint(make_problem(orders=[mixed], products=[Product("Tile", tile), Product("Sink", sink)]))

    assert of(15, 15, True) != of(29, 1, True)
    assert of(15, 15, False) == of(29, 1, False)


@pytest.mark.parametrize(("tiles", "valid"), [(25, False), (25.5, True)])
def test_only_an_order_with_a_part_of_a_unit_may_be_cut_in_such_parts(tiles, valid):
    problem = make_problem(orders=[order("SO1", "A", tiles, may_split=True)])
    cuts = {"SO1": ({"Tile": 12.5}, {"Tile": tiles - 12.5})}
    plan = make_plan(trip("W", [Load("SO1", 1)]), trip("W", [Load("SO1", 2)]), cuts=cuts)
    assert evaluate(problem, plan).valid == valid


def test_orders_at_one_place_make_one_call():
    orders = [order("SO1", "A", 5), order("SO2", "A", 5, not_before=1), order("SO3", "B", 5)]
    problem = make_problem([WEST, replace(A, service_hours=0.5, closes=1), B], orders=orders)
    (report,) = evaluate(problem, make_plan(trip("W", ["SO1", "SO2", "SO3"]))).trips
    assert [(call.place, len(call.handovers)) for call in report.calls] == [("A", 2), ("B", 1)]
    assert [time for h in report.handovers[:2] for time in (h.start, h.departure)] == pytest.approx([1, 1, 1, 1.5])
    assert report.path == ["W", "A", "B", "W"]


def test_a_haulier_costs_its_price_and_holding_and_a_delivered_term():
    orders = [order("SO1", "A", carrier_price=150, offers=offers(EXW=1, DAP=7)), order("SO2", "A")]
    problem = make_problem(orders=orders, holding={"W": {"Tile": 2}})

    def sent(number, term):
        return evaluate(problem, Plan(by_carrier=(Pickup(Load(number), "W"),), terms={number: term} if term else {}))

    assert sent("SO1", "DAP").valid and sent("SO1", "DAP").cost == Cost(150, 0, 20, 7)
    assert [sent(*wrong).violations[0].kind for wrong in (("SO1", "EXW"), ("SO2", None))] == ["term", "carrier"]


@pytest.mark.parametrize(
    ("may_split", "cut", "valid"), [(True, (4, 6), True), (False, (4, 6), False), (True, (4, 5), False)]
)
def test_a_cut_must_be_allowed_and_add_up(may_split, cut, valid):
    problem = make_problem([WEST, A], orders=[order("A", "A", may_split=may_split)])
    plan = make_plan(trip("W", [Load("A", 1)]), trip("W", [Load("A", 2)]), cuts={"A": tuple({"Tile": n} for n in cut)})
    assert evaluate(problem, plan).valid == valid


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
