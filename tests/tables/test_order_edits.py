"""Locks, scenarios, renaming and removing, where orders have numbers."""

import random
from dataclasses import replace

import pytest

from mdvrp_desktop.domain.lock_edits import set_pin
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.locks import with_locks
from mdvrp_desktop.tables.references import removed, renamed
from mdvrp_desktop.tables.scenarios import ALLOWED_TERMS, Change, Scenario, scenario_problem, with_scenario
from tests.builders import trip
from tests.workbook.sheets import CLEAN, tables_of, varied, with_column

TABLES = tables_of(
    varied(
        Nodes=with_column(CLEAN["Nodes"], "Trucks", None, "Van", "Semi/Van", None),
        Demands=[
            ["Order", "Customer", "Tile", "Terms"],
            *(["S1", "C2", 3, "FOB/CFR"], ["S2", "C2", 4], ["S3", 7, 5, "CFR"], ["S1", None, 1], [None, "İZM", 2]),
        ],
        Incoterms=[["Term", "Cost per unit", "Order"], ["FOB", 30], ["CFR", 45], ["CFR", 1, "S1"]],
        Pins=[["Customer", "Order", "Vehicle"], ["C2", None, "Semi"], [None, "S3", "Van"]],
    )
)


def problem(tables):
    found, faults = build_problem(tables)
    assert [fault.cell for fault in faults if fault.table != "Demands" or fault.is_error] == []
    return found


def pins(tables):
    return [(row.cells[0], row.cells[4], row.cells[2]) for row in tables["Pins"].rows]


def terms(found):
    return {order.id: "/".join(offer.term for offer in order.offers) for order in found.orders}


def test_a_customers_pin_stays_one_row_while_it_can():
    locks = problem(TABLES).locks
    assert pins(with_locks(TABLES, locks)) == [("C2", None, "Semi"), ("7", "S3", "Van")]
    assert pins(with_locks(TABLES, set_pin(locks, "vehicles", "S2", "Van")))[::2] == [
        ("C2", None, "Semi"),
        ("C2", "S2", "Van"),
    ]
    assert pins(with_locks(TABLES, set_pin(locks, "vehicles", "S2", None)))[1:] == [("C2", "S1", "Semi")]


def test_any_locks_are_read_as_they_were_written():
    choose, tables = random.Random(1).choice, TABLES
    for _ in range(60):
        kind, values = choose([("vehicles", ["Semi", "Van"]), ("terms", ["FOB", "CFR"]), ("depots", ["D1"])])
        locks = set_pin(problem(tables).locks, kind, choose(["S1", "S2", "S3", "İZM"]), choose([*values, None]))
        locks = replace(locks, trips=choose([(), (trip("D1", ["S2", "İZM", "S1"], "Van"),)]))
        tables = with_locks(tables, locks)
        assert problem(tables).locks == locks


@pytest.mark.parametrize(
    ("target", "changed"), [("S2", ["S2"]), ("s1", ["S1"]), ("Bursa", ["S1", "S2"]), ("", ["S1", "S2", "S3", "İZM"])]
)
def test_a_scenario_sets_the_terms_of_an_order_a_customer_or_all(target, changed):
    tables = with_scenario(TABLES, Scenario("What if", (Change(ALLOWED_TERMS, target, value="FOB"),)))
    found, faults = scenario_problem(tables, "What if")
    assert (terms(found), faults) == (terms(problem(TABLES)) | dict.fromkeys(changed, "FOB"), [])


def test_renaming_carries_through_numbers_and_lists():
    tables = renamed(renamed(TABLES, Entity.ORDER, "S1", "N1"), Entity.ORDER, "S3", "N3")
    found = problem(renamed(renamed(tables, Entity.VEHICLE, "Van", "Kamyonet"), Entity.TERM, "CFR", "CPT"))
    assert (found.order_by_id["N1"].offer("CPT").cost, found.locks.vehicles["N3"]) == (4, "Kamyonet")
    assert found.place("C2").trucks == ("Kamyonet", "Semi")


def test_removing_carries_through_numbers_and_lists():
    assert problem(removed(TABLES, Entity.ORDER, "S3")).locks.vehicles == {"S1": "Semi", "S2": "Semi"}
    assert list(problem(removed(TABLES, Entity.CUSTOMER, "C2")).order_by_id) == ["S3", "İZM"]
    assert problem(removed(TABLES, Entity.VEHICLE, "Semi")).place("C2").trucks == ("Van",)
    assert terms(problem(removed(TABLES, Entity.TERM, "FOB")))["S1"] == "CFR"


def test_removing_the_only_truck_that_a_place_admits_does_not_admit_the_others():
    errors = [str(fault) for fault in build_problem(removed(TABLES, Entity.VEHICLE, "Van"))[1] if fault.is_error]
    assert errors == ["Nodes!F3: “Van” is not in Vehicles. Add it there, or correct the ID."]
