"""Schedules, export orders, fleets, and what a new place starts with."""

from datetime import datetime

from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.defaults import new_workbook
from tests.workbook.importing.helpers import imported, rows_of, said

BASE = {
    "Factories": [["Factory", "Town"], ["Bozüyük Plant", "Bozüyük"]],
    "Fleet": [["Vehicle", "Capacity (pallets)", "Count"], ["Semi", 24, 3]],
}
HEAD = ["Order No", "Customer Name", "Town", "Country", "Product", "Pallets", "Incoterm", "Delivery Date"]
HOME = ["SO-1", "Ege Yapı", "İzmir", "TR", "Tile", 9, "DAP", datetime(2027, 3, 10)]
SCHEDULE = [
    ["March schedule"],
    ["Vessel", "Voyage", "POL", "POD", "Doc cut-off", "Cargo cut-off", "ETD", "Freight (EUR/pallet)", "THC"],
    ["Ada", "11S", "Gemlik", "Haifa", "09.03.2027 10:00", "10.03.2027 17:00", "11.03.2027", 70, 7],
    ["Ada", "11S", "Aliağa", "Haifa", "10.03.2027 10:00", "11.03.2027 17:00", "12.03.2027", 40, 8],
    ["Ege", "07W", "Gemlik", "Valencia", "15.03.2027 10:00", "16.03.2027 12:00", "17.03.2027", 55, 7],
]


def week(*lines, head=HEAD, **sheets):
    return imported(BASE | {"Open orders": [head, *lines]} | sheets, new_workbook())


def orders(review):
    return rows_of(review.tables, "Demands", "Customer", "Destination")


def test_a_forwarders_schedule_brings_its_ports():
    review = week(HOME, Sheet2=SCHEDULE)
    problem, faults = build_problem(review.tables)
    assert not faults and "“THC” is taken for Port charges per unit" in said(review)
    assert [(s.id, s.port, s.cut_off, s.freight_per_unit) for s in problem.sailings] == [
        ("Ada 11S Gemlik–Haifa", "Gemlik", 11, 70),
        ("Ada 11S Aliağa–Haifa", "Aliağa", 35, 40),
        ("Ege 07W", "Gemlik", 150, 55),
    ]
    assert problem.place("Aliağa").is_port and round(problem.place("Aliağa").y) == 39


def test_a_buyer_abroad_on_sea_terms_gets_a_destination_and_no_place():
    review = week(
        HOME,
        ["SO-2", "Carmel", "Haifa", "IL", "Tile", 9, "FOB Gemlik", None],
        ["SO-3", "Turia", "Madrid", "ES", "Tile", 9, "CIF Valencia", None],
        ["SO-4", "Vitosha", "Sofia", "BG", "Tile", 9, "DAP", None],
        ["SO-5", "Orwell", "Ipswich", "GB", "Tile", 9, "FOB", None],
        Sheet2=SCHEDULE,
    )
    assert orders(review) == [
        *(("Ege Yapı", None), ("Carmel", "Haifa"), ("Turia", "Valencia"), ("Vitosha", None), ("Orwell", "Ipswich"))
    ]
    assert {"Vitosha", "Carmel"} & set(review.tables["Nodes"].values("ID")) == {"Vitosha"}
    assert "No sailing goes to “Ipswich”" in said(review)


def test_a_destination_at_home_is_the_customers_town():
    head, home = ["Order No", "Customer", "Pallets", "Incoterm", "Destination"], ["SO-1", "Ege Yapı", 9, "DAP", "İzmir"]
    mixed = week(home, ["SO-2", "Carmel", 4, "CFR", "Haifa, Israel"], head=head, Sheet2=SCHEDULE)
    assert orders(mixed) == [("Ege Yapı", None), ("Carmel", "Haifa")]
    assert mixed.tables.setting("Plan start") == datetime(2027, 3, 8, 6)
    for review in (mixed, week(home, head=head)):
        assert round(build_problem(review.tables)[0].place("Ege Yapı").x) == 27


def test_a_fleet_with_the_weeks_columns():
    fleet = [
        ["Plaka", "Kapasite", "Sefer sayısı", "Saatlik maliyet", "Depoya dönüş", "Available from", "Drivers' hours"],
        ["11 AB 123", 24, 3, 6, "Hayır", "10.03.2027 09:00", "none"],
    ]
    [truck] = build_problem(week(HOME, Fleet=fleet).tables)[0].vehicles
    assert (truck.count, truck.max_trips, truck.cost_per_hour, truck.available_from) == (1, 3, 6, 3)
    assert not truck.returns and not truck.regulated


def test_new_places_get_hours_only_where_there_are_days_and_they_have_no_times():
    review = week([*HOME, None], ["SO-2", "Gece", "Bursa", *HOME[3:], "22:00"], head=[*HEAD, "Opens"])
    assert review.tables["Nodes"].values("Hours") == ["Mon-Sat 06:00-22:00", "Mon-Fri 08:00-18:00", None]
    problem, faults = build_problem(week(HOME[:-1], head=HEAD[:-1]).tables)
    assert not faults and not any(place.weekly_hours for place in problem.places)
    assert problem.vehicles[0].regulated and problem.settings.safety_margin == 0.5


def test_the_plan_starts_early_enough_for_the_customers_hours():
    assert week([*HOME[:-1], datetime(2027, 3, 14)]).tables.setting("Plan start") == datetime(2027, 3, 12, 6)


def test_a_new_week_drops_the_sailings_that_have_gone():
    later = {"Open orders": [HEAD, ["SO-9", *HOME[1:-1], datetime(2027, 3, 15)]]}
    review = imported(later, week(HOME, Sheet2=SCHEDULE).tables, new_week=True)
    assert review.tables["Sailings"].values("ID") == ["Ege 07W"]
