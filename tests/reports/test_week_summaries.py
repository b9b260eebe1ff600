from dataclasses import replace
from datetime import datetime

import pytest

from mdvrp_desktop.domain.entities import Place, Settings
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.reports import days, summaries
from tests.reports.plans import export_week, week, week_of_orders


def rows(table, *keys):
    assert set(keys) <= {column.key for column in table.columns}
    return [tuple(row.cells.get(key) for key in keys) for row in table.rows]


def test_a_trucks_trips_stand_together_and_say_where_they_end():
    table = summaries.vehicle_summary(*export_week())
    assert rows(table, "truck", "trip", "depot", "ends_at", "begins", "returns", "paid") == [
        ("Own", 1, "Çan", "Söğüt", 6, 31.75, 25.75),
        ("Own", 2, "Söğüt", "Çan", 31.75, 54, 22.25),
        ("Hired", 1, "Söğüt", "Gemlik", 6, 10, None),
    ]
    assert rows(summaries.truck_summary(*export_week()), "truck", "trips", "km") == [("Own", 2, 1200), ("Hired", 1, 60)]


def test_a_truck_that_loads_at_two_depots_is_not_added_up_twice():
    table = summaries.depot_summary(*export_week())
    assert rows(table, "trucks", "trips") == [(1, 1), (2, 2)]
    assert "trucks" not in table.total.cells


def test_hours_are_a_part_of_the_cost():
    problem, result = export_week()
    table = summaries.cost_split(problem, result)
    assert rows(table, "part", "cost")[:3] == [
        ("Transport: distance", 1260),
        ("Transport: hours", 96),
        ("Transport: hauliers", 300),
    ]
    assert table.total.cells["cost"] == pytest.approx(result.evaluation.cost.total)


def test_use_by_day():
    plan = export_week()
    assert rows(summaries.trucks_by_day(*plan), "truck", "day", "begins", "ends", "units", "km", "driving") == [
        ("Own", 0, 6, 16.75, 0, pytest.approx(540), 9),
        ("Own", 1, 27.75, 40.75, 28, pytest.approx(525), 8.75),
        ("Own", 2, 51.75, 54, 0, pytest.approx(135), 2.25),
        ("Hired", 0, 6, 10, 10, 60, 1),
    ]
    assert rows(summaries.depots_by_day(*plan), "depot", "day", "loadings", "units") == [
        ("Çan", 0, 1, 20),
        ("Çan", "To be fetched", None, 6),
        ("Söğüt", 0, 1, 10),
        ("Söğüt", 1, 1, 8),
    ]


def test_a_drive_through_midnight_is_shared_between_its_days():
    problem, result = export_week(datetime(2027, 3, 8, 20), regulated=False)
    places = tuple(replace(place, weekly_hours=()) for place in problem.places)
    problem = replace(problem, places=places)
    table = summaries.trucks_by_day(problem, unsolved_result(problem, result.plan, "edited"))
    assert rows(table, "day", "km", "driving")[0] == (0, pytest.approx(180), 3)
    assert table.total.cells["km"] == pytest.approx(result.evaluation.km)


def test_the_booking_list_has_each_sailings_loads_as_they_arrive_and_the_hauliers():
    table = summaries.booking_list(*export_week())
    assert rows(table, "sailing", "order", "load", "term", "kg", "truck", "arrival", "spare") == [
        ("HAI-1", "SO-1", "2 of 2", "FOB Gemlik", 9000, "Hired", 8, 56),
        ("HAI-1", "SO-1", "1 of 2", "FOB Gemlik", 18000, "Own", 28.75, 35.25),
        ("HAI-2", "SO-3", None, "CFR Haifa", 3600, "By haulier", None, None),
    ]
    assert not [column for column in table.columns if column.kind == "money"]


def test_the_haulier_takes_an_export_order_to_its_port_within_its_sailings_dates():
    table = summaries.haulier_list(*export_week())
    assert rows(table, "port", "sailing", "address", "not_before", "cut_off") == [
        ("Gemlik", "HAI-2", "Kapı 2", 48, pytest.approx(120 - 1 / 60))
    ]


def test_terms_are_compared_with_what_their_sailing_adds():
    table = summaries.term_choices(*export_week())
    found = rows(table, "order", "term", "sailing", "net", "operation:Freight")
    assert found[:3] == [
        ("SO-1", "FOB", "HAI-1", 210, None),
        ("SO-1", "EXW", None, 0, None),
        ("SO-1", "CFR", "HAI-1", 1710, 1500),
    ]
    assert found[-1] == ("SO-4", "FOB", "HAI-2", 110, None)


def test_no_row_points_at_a_buyer_who_is_not_a_place():
    problem, result = export_week()
    partial = unsolved_result(problem, replace(result.plan, by_carrier=()), "edited")
    for summary in (summaries.customer_summary, summaries.term_choices, summaries.unserved_orders):
        assert {row.place for row in summary(problem, partial).rows} <= {None, "GEM", "EGE"}


def test_only_a_week_has_days():
    assert summaries.has_days(*export_week())
    assert not summaries.has_days(*week())
    assert not summaries.has_days(*week_of_orders())


@pytest.mark.parametrize(
    ("hours", "text"),
    [
        ([(8, 12), (13, 17), (32, 36), (37, 41), (128, 133)], "Mon–Tue 08:00–12:00, 13:00–17:00; Sat 08:00–13:00"),
        ([(22, 29), (166, 173)], "Mon 22:00–05:00; Sun 22:00–05:00"),
        ([(0, 72)], "Mon–Wed 00:00–24:00"),
        ([], ""),
    ],
)
def test_opening_hours(hours, text):
    assert days.opening_hours(Place("A", weekly_hours=tuple(hours))) == text


def test_days_begin_at_midnight_whenever_the_plan_starts():
    settings = Settings(plan_start=datetime(2027, 3, 8, 6, 30))
    assert list(days.by_day(10, 41.5, settings)) == [(0, 10, 17.5), (1, 17.5, 41.5)]
    assert [days.time_on(0, hours, settings) for hours in (1, 17.499)] == ["07:30", "Tue 00:00"]
    assert (days.day_name(1, Settings()), days.time_on(1, 26.5, Settings())) == ("Day 2", "26:30")
