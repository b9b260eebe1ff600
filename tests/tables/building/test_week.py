"""Hours, shifts, sailings and the locks that go with them."""

from dataclasses import replace
from datetime import datetime, time

import pytest

from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Trip, Truck
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.locks import with_locks
from mdvrp_desktop.tables.references import removed, renamed
from mdvrp_desktop.tables.scenarios import Change, Scenario, scenario_problem, with_scenario
from mdvrp_desktop.tables.versions import versioned
from tests.workbook.sheets import tables_of, with_cell, with_column

NODES = [
    ["ID", "Type", "X", "Y"],
    *(["W", "Depot", 0, 0], ["E", "Depot", 90, 0], ["A", "Customer", 10, 0]),
    *(["Gemlik", "Liman", 0, 50], ["Mersin", "Port", 0, -90]),
]
DEMANDS = [
    ["Order", "Customer", "Tile", "Terms", "Destination", "May split"],
    ["S1", "A", 12, "DAP", None, "evet"],
    ["S2", "Carmel", 5, None, "HAİFA", "no"],
    ["S3", "carmel", 2, None, "Haifa", None],
]
SAILINGS = [
    ["ID", "Port", "Destination", "Cut-off", "Freight per unit"],
    ["H1", "Gemlik", "Haifa", "Wed 16:00", 40],
    ["H2", "mersin", "haifa", 100, 30],
]
VEHICLES = [["ID", "Capacity", "Count", "Max trips"], ["Semi", 10, 3, 2]]
SETTINGS = [["Setting", "Value"], ["Plan start", datetime(2027, 3, 8, 6)]]
WEEK = {
    "Nodes": NODES,
    "Demands": DEMANDS,
    "Vehicles": VEHICLES,
    "Sailings": SAILINGS,
    "Allowances": [["Customer", "FOB", "CFR"], ["Carmel", "x", "x"]],
    "Incoterms": [["Term", "Cost per unit", "Customer"], ["FOB", 1], ["CFR", 2], ["CFR", 3, "CARMEL"]],
    "Settings": SETTINGS,
}
LOCKS = Locks(
    (Trip(Truck("Semi"), "W", (Load("S1", 1),)), Trip(Truck("Semi"), "E", (Load("S2"), Load("S3")))),
    sailings={"S2": "H1", "S3": "H2"},
    cuts={"S1": ({"Tile": 7.0}, {"Tile": 5.0})},
)


def tables(**sheets):
    merged = WEEK | {name.replace("_", " "): rows for name, rows in sheets.items()}
    return tables_of({name: rows for name, rows in merged.items() if rows})


def sound(edited):
    problem, faults = build_problem(edited)
    assert list(map(str, faults)) == []
    return problem


def only_fault(**sheets):
    problem, [fault] = build_problem(tables(**sheets))
    return problem, f"{fault.severity} {fault}"


def of_a(heading, cell, nodes=NODES):
    return with_column(nodes, heading, None, None, cell, None, None)


def test_a_buyer_abroad_needs_no_place_and_has_terms_rates_and_pins():
    problem = sound(tables(Pins=[["Customer", "Sailing"], ["Carmel", "h2"]]))
    assert [(o.customer, o.destination, o.may_split) for o in problem.orders] == [
        *(("A", "", True), ("Carmel", "Haifa", False), ("Carmel", "Haifa", None))
    ]
    assert [(offer.term, offer.cost) for offer in problem.orders[1].offers] == [("FOB", 5), ("CFR", 15)]
    assert [(s.port, s.destination, s.cut_off) for s in problem.sailings] == [
        *(("Gemlik", "Haifa", 58), ("Mersin", "Haifa", 100))
    ]
    assert problem.locks.sailings == {"S2": "H2", "S3": "H2"} and problem.place("Gemlik").is_port


@pytest.mark.parametrize(
    ("sheets", "start", "words"),
    [
        ({"Demands": with_cell(DEMANDS, 2, 4, "Hayfa")}, "warning Demands!E3", "Did you mean “Haifa”?"),
        ({"Demands": with_cell(DEMANDS, 2, 4, None)}, "error Demands!E3", "has no Destination"),
        ({"Demands": with_cell(DEMANDS, 1, 3, "CIF")}, "warning Demands!D2", "The usual term for that is CIP"),
        ({"Demands": DEMANDS[:2]}, "warning Incoterms!C4", "has no export order"),
        ({"Sailings": with_cell(SAILINGS, 1, 1, "Gemlk")}, "warning Sailings!B2", "Did you mean “Gemlik”?"),
        ({"Sailings": with_cell(SAILINGS, 1, 2, "Haifa.")}, "warning Sailings!C2", "this sailing is not used"),
        ({"Sailings": with_cell(SAILINGS, 1, 1, "W")}, "error Sailings!B2", "is a depot, not a port"),
        ({"Sailings": with_cell(SAILINGS, 2, 0, "h1")}, "error Sailings!A3", "listed twice"),
        ({"Nodes": [*NODES[:-1], ["Mersin", "Port"]]}, "error Nodes!C6", "no coordinates and no distances"),
        ({"Nodes": of_a("Hours", "9 to 5")}, "error Nodes!E4", "Mon-Fri 08:00-12:00"),
        ({"Nodes": of_a("Loading", 30)}, "warning Nodes!E4", "only at a depot"),
        ({"Pins": [["Order", "Sailing"], ["S1", "H1"]]}, "error Pins!B2", "goes to “Haifa”"),
        ({"Vehicles": with_column(VEHICLES, "Shift", "07:00-15:00")}, "warning Vehicles!E1", "first day"),
    ],
)
def test_a_fault_names_its_cell_and_its_cause(sheets, start, words):
    _, fault = only_fault(**sheets)
    assert fault.startswith(start) and words in fault


def test_a_port_that_no_order_can_use_needs_no_position_and_one_may_have_orders():
    demands = [*DEMANDS, ["S4", "Gemlik", 1, "FOB"]]
    sound(tables(Nodes=[*NODES, ["Poti", "Port"]], Sailings=[*SAILINGS, ["P1", "Poti", "Varna"]], Demands=demands))


def test_a_lunch_break_is_taken_out_of_the_hours():
    nodes = of_a("Öğle arası", "12-13", of_a("Çalışma saatleri", "Salı 08:00-17:00"))
    assert sound(tables(Nodes=nodes)).place("A").weekly_hours == ((32, 36), (37, 41))


def test_hours_without_a_plan_start_say_so_once():
    nodes = with_column(NODES, "Hours", *["8-17"] * 5)
    problem, fault = only_fault(Nodes=nodes, Settings=None, Sailings=with_cell(SAILINGS, 1, 3, 58))
    assert fault.startswith("warning Nodes!E2") and fault.endswith("no Plan start. Add one in Settings.")
    assert not problem.place("A").weekly_hours


def test_a_row_of_vehicles_overrules_the_setting_for_drivers_hours():
    vehicles = [["ID", "Capacity", "Drivers' hours", "Returns"], ["Semi", 9], ["Van", 9, "yok", "hayır"]]
    problem = sound(tables(Vehicles=vehicles, Settings=[*SETTINGS, ["Drivers’ hours", "aetr"], ["Safety margin", 45]]))
    assert [(v.regulated, v.returns) for v in problem.vehicles] == [(True, True), (False, False)]
    assert problem.settings.safety_margin == 0.75


def test_a_shift_is_when_the_truck_is_available():
    vehicles = with_column(with_column(VEHICLES, "Shift start", time(22)), "shift_end", time(6))
    [truck] = sound(tables(Vehicles=vehicles, Settings=None, Sailings=with_cell(SAILINGS, 1, 3, 58))).vehicles
    assert (truck.available_from, truck.available_until) == (22, 30)


def test_locks_keep_a_trucks_trips_with_their_sailings_and_cuts():
    locked = with_locks(tables(), LOCKS)
    assert sound(locked).locks == LOCKS
    assert not sound(with_locks(locked, Locks())).locks


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["S1", 1, None, 7], ["S1", 2, None, 4]], "D2: The loads of “S1” hold 11 of “Tile”, and 12 are ordered"),
        ([["S1", 1, None, 7], ["S1", 3, None, 5]], "B3: “S1” has no load 2"),
        ([["S1", 1, "Tile", 7], ["S1", 2, "Sink", 5]], "C3: “S1” has no “Sink”"),
    ],
)
def test_locked_loads_have_to_add_up(rows, words):
    assert words in only_fault(Locked_loads=[["Order", "Load", "Product", "Quantity"], *rows])[1]


def test_renaming_and_removing_carry_through():
    locked = with_locks(tables(), LOCKS)
    edited = renamed(renamed(locked, Entity.SAILING, "H1", "Levant"), Entity.NODE, "Gemlik", "GEM")
    problem = sound(renamed(edited, Entity.PRODUCT, "Tile", "Karo"))
    assert (problem.sailings[0].port, problem.locks.sailings["S2"]) == ("GEM", "Levant")
    assert problem.locks.cuts == {"S1": ({"Karo": 7}, {"Karo": 5})}
    problem = sound(removed(locked, Entity.NODE, "Gemlik"))
    assert (list(problem.sailing_by_id), problem.locks) == (["H2"], replace(LOCKS, sailings={"S3": "H2"}))


def test_a_trip_keeps_its_number_and_depot_when_its_first_stop_goes():
    routes = [["Route", "Vehicle", "Trip", "Depot", "Order"], [1, "Semi", None, "W", "S1"], [1, None, 2, "E", "S2"]]
    edited = removed(tables(Locked_routes=[*routes, [1, None, None, None, "S3"]]), Entity.ORDER, "S2")
    assert sound(edited).locks.trips == tuple(Trip(Truck("Semi"), d, (Load(o),)) for d, o in (("W", "S1"), ("E", "S3")))


@pytest.mark.parametrize("demands", [DEMANDS, [row[:3] + row[4:] for row in (DEMANDS[0], DEMANDS[2])]])
def test_a_scenario_changes_a_buyers_terms_and_the_drivers_hours(demands):
    changes = (Change("Allowed terms", "carmel", value="CFR"), Change("Setting", item="Drivers' hours", value="AETR"))
    problem, faults = scenario_problem(with_scenario(tables(Demands=demands), Scenario("S", changes)), "S")
    assert not faults and problem.vehicles[0].regulated
    assert [offer.term for offer in problem.order_by_id["S2"].offers] == ["CFR"]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Sailings": SAILINGS},
        {"Nodes": of_a("Hours", "8-17")},
        {"Nodes": with_column(NODES, "Service (min)", 60, None, None, None, None)},
        {"Vehicles": VEHICLES},
        {"Demands": [["Customer", "Tile", "Destination"], ["A", 1, "Haifa port"]]},
        {"Settings": [*SETTINGS, ["Format version", 1], ["Safety margin (min)", 30]]},
    ],
)
def test_format_1_is_read_as_it_was_and_stays_format_1(sheets):
    plain = {"Nodes": NODES, "Demands": [["Customer", "Tile"], ["A", 1]], "Vehicles": [row[:3] for row in VEHICLES]}
    plain["Settings"] = [*SETTINGS, ["Format version", 1]]
    before, (problem, faults) = sound(tables_of(plain)), build_problem(old := tables_of(plain | sheets))
    for part in ("orders", "vehicles", "settings", "sailings"):
        assert getattr(problem, part) == getattr(before, part)
    assert not any(place.weekly_hours or place.loading_hours for place in problem.places)
    assert [fault.severity for fault in faults] == ["warning"] and versioned(old).setting("Format version") == 1


def test_a_sheet_of_ones_own_called_sailings_is_left_alone():
    _, fault = only_fault(Sailings=[["Ship", "Notes"], ["Ada", "late"]], Demands=DEMANDS[:2], Allowances=0, Incoterms=0)
    assert fault.startswith("warning Sailings: This sheet is not read as Sailings")
