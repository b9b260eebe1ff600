"""Each way to miss a time has its own sentence."""

from datetime import datetime

import numpy as np
import pytest

from mdvrp_desktop.domain.driving import report_truck
from mdvrp_desktop.domain.entities import Place, Product, Settings, Vehicle
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.plan import Plan, Trip, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.travel import Travel
from mdvrp_desktop.domain.truck_rules import truck_violations
from mdvrp_desktop.domain.windows import loading_windows
from tests.builders import make_problem

MONDAY = datetime(2027, 1, 4)
MORNINGS = tuple((24 * day + 8, 24 * day + 12) for day in range(5))


def sentences(hours=2, depot=(), shop=(), order=(), truck=(), margin=0):
    problem = Problem(
        (Place("Depot", True, **dict(depot)), Place("Shop", **dict(shop))),
        (Product("P"),),
        (Vehicle("T", 9, regulated=True, **dict(truck)),),
        (Order("Shop", "Shop", {"P": 1}, **dict(order)),),
        Travel(60.0 * hours * (1 - np.eye(2)), np.zeros((2, 2), dtype=bool)),
        settings=Settings(plan_start=MONDAY, safety_margin=margin),
    )
    report = report_truck(problem, Plan((Trip(Truck("T"), "Depot", (Load("Shop"),)),)), [0])
    return [violation.message for violation in truck_violations(problem, report)]


@pytest.mark.parametrize(
    ("given", "sentence"),
    [
        ({"hours": 29}, "T drives for 58 hours, and one driver may drive 56 in a week."),
        ({"shop": {"service_hours": 14}}, "T takes 14 hours to unload at Shop, and a driver's day may last 13."),
        ({"depot": {"loading_hours": 14}}, "T takes 14 hours to load at Depot, and a driver's day may last 13."),
        (
            {"depot": {"closes": 20}, "order": {"ready": 30}},
            "T cannot load Shop: it is ready at Tue 05 Jan 06:00, after Depot closes at Mon 04 Jan 20:00.",
        ),
        (
            {"depot": {"closes": 20, "weekly_hours": MORNINGS}, "order": {"ready": 13}},
            "T cannot load Shop: it is ready at Mon 04 Jan 13:00, and Depot does not open again.",
        ),
        (
            {"depot": {"closes": 20, "weekly_hours": MORNINGS}, "truck": {"available_from": 13}},
            "T can load at Depot at Mon 04 Jan 13:00, and the last chance within its Hours is at Mon 04 Jan 12:00.",
        ),
        (
            {"depot": {"closes": 7, "weekly_hours": MORNINGS}},
            "T cannot load at Depot, whose Hours never fall between its Opens and Closes.",
        ),
        (
            {"depot": {"closes": 20}, "truck": {"available_from": 21, "returns": False}},
            "T is available from Mon 04 Jan 21:00, after Depot closes at Mon 04 Jan 20:00.",
        ),
        (
            {"truck": {"available_until": 3}},
            "T is done at Mon 04 Jan 04:00, and is available only until Mon 04 Jan 03:00.",
        ),
        ({"hours": 3, "truck": {"max_hours": 6}}, "T is out for 6.75 hours and may be out for 6."),
        (
            {"hours": 12, "order": {"due": 17}},
            "Shop is due by Mon 04 Jan 17:00. With the driver's rest, T hands it over at Mon 04 Jan 23:45 at the "
            "earliest.",
        ),
        (
            {"order": {"not_before": 5, "due": 5.5}, "margin": 1},
            "T cannot hand over Shop: the safety margin leaves no time at Shop.",
        ),
    ],
)
def test_a_missed_limit_is_named(given, sentence):
    assert sentences(**given) == [sentence]


def test_goods_that_are_ready_in_two_months_still_find_the_customer_open():
    assert sentences(shop={"weekly_hours": MORNINGS}, order={"ready": 1500}) == []


def test_hours_that_overlap_make_one_window():
    depot = Place("Depot", True, closes=100, weekly_hours=((8, 18), (9, 12), (18, 20)))
    assert loading_windows(make_problem(settings=Settings(plan_start=MONDAY)), depot) == ((8, 20),)
