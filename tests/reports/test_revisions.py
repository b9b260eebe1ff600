import random
from dataclasses import replace

import pytest

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.result import Result, handout_of
from mdvrp_desktop.domain.revisions import Revisions, sheet_digests
from mdvrp_desktop.reports.options import PrintError, PrintOptions, Watch
from mdvrp_desktop.reports.pages.compose import compose
from mdvrp_desktop.reports.pages.issuing import after_printing
from mdvrp_desktop.reports.pages.marks import Text
from mdvrp_desktop.reports.sheets.bookings import booking_lists
from mdvrp_desktop.reports.sheets.haulier import haulier_lists
from mdvrp_desktop.reports.sheets.loading import loading_lists
from mdvrp_desktop.reports.sheets.truck_week import week_sheet
from mdvrp_desktop.solver.update import update, updating
from tests.builders import make_problem, order, trip
from tests.reports.test_language import texts
from tests.solver.random_weeks import random_week
from tests.solver.update.test_random_updates import changed, first_plan

ORDERS = [order("a", "A"), order("b", "B"), order("c", "C"), order("d", "D", 5)]
PROBLEM = make_problem(orders=ORDERS)
PLAN = Plan((trip("W", "ab"), trip("E", "dc", number=2)))
LATER = replace(PROBLEM, orders=(*ORDERS, order("late", "D", 5)))
LATER_PLAN = Plan((PLAN.trips[0], trip("E", ["d", "late", "c"], number=2)))

pytestmark = pytest.mark.usefixtures("qapp")


def printed(problem, plan, revisions, **options):
    result = Result("edited", plan, evaluate(problem, plan))
    return compose(problem, result, PrintOptions(revisions=revisions, **options), Watch())


def words(page):
    return " ".join(mark.text if isinstance(mark, Text) else words(mark) for mark in getattr(page, "marks", ()))


def revision_of(pages):
    return {page.sheet: int(words(page).split("Revision ")[1].split()[0]) for page in pages if page.key}


def test_only_the_sheets_that_changed_are_printed_again_as_the_next_revision():
    first = printed(PROBLEM, PLAN, Revisions())
    assert set(revision_of(first).values()) == {1}
    out = after_printing(Revisions(), first)
    assert revision_of(printed(LATER, LATER_PLAN, out))["Route sheet: Truck #1"] == 1
    second = printed(LATER, LATER_PLAN, out, only_changed=True)
    assert revision_of(second) == {"Overview: Delivery plan": 2, "Loading list: East": 2, "Route sheet: Truck #2": 2}
    out = after_printing(out, second)
    with pytest.raises(PrintError, match="none of these sheets has changed"):
        printed(LATER, LATER_PLAN, out, only_changed=True)
    assert revision_of(printed(PROBLEM, PLAN, out, only_changed=True))["Route sheet: Truck #2"] == 3


def test_a_sheet_that_was_left_out_of_a_printing_is_still_to_be_printed():
    out = after_printing(Revisions(), printed(PROBLEM, PLAN, Revisions(), trucks=frozenset({0})))
    assert revision_of(printed(PROBLEM, PLAN, out, only_changed=True)).keys() == {
        "Loading list: East",
        "Route sheet: Truck #2",
    }


def test_sheets_without_a_successor_are_called_back_once():
    out, fewer = (
        after_printing(Revisions(), printed(PROBLEM, PLAN, Revisions())),
        replace(PROBLEM, orders=tuple(ORDERS[:2])),
    )
    pages = printed(fewer, Plan(PLAN.trips[:1]), out, only_changed=True)
    assert "Route sheet · Truck #2" in words(pages[0]) and "Loading list · East" in words(pages[0])
    with pytest.raises(PrintError):
        printed(fewer, Plan(PLAN.trips[:1]), after_printing(out, pages), only_changed=True)
    assert revision_of(printed(PROBLEM, PLAN, after_printing(out, pages)))["Route sheet: Truck #2"] == 2


def test_another_language_or_letterhead_is_no_new_revision():
    out = after_printing(
        Revisions(), printed(PROBLEM, PLAN, Revisions(), language="tr", company="Ege", show_costs=True)
    )
    assert set(revision_of(printed(PROBLEM, PLAN, out)).values()) == {1}


@pytest.mark.parametrize(
    ("unit", "code", "heading"), [("palet", "en", "Pallets"), ("pallets", "tr", "Palet"), ("kasa", "en", "Kasa")]
)
def test_the_unit_of_an_import_follows_the_papers_language(unit, code, heading):
    problem = replace(PROBLEM, settings=replace(PROBLEM.settings, unit=unit))
    shown = {text for page in printed(problem, PLAN, Revisions(), language=code) for text in texts(page.marks)}
    assert shown & {"Pallets", "Palet", "Kasa"} == {heading}


def changed_sheets(after, before=PROBLEM):
    old, new = (sheet_digests(each, evaluate(each, PLAN)) for each in (before, after))
    return {(key.kind, key.name) for key in new if new[key] != old[key]} - {("overview", "")}


def test_only_the_sheets_that_show_a_change_get_a_new_revision():
    west, east, a, *others = PROBLEM.places
    moved_house = replace(PROBLEM, places=(west, east, replace(a, address="2 Quay Road"), *others))
    assert changed_sheets(moved_house) == {("truck", "Truck #1")}
    due, later = (replace(PROBLEM, orders=(order("a", "A", due=hours), *ORDERS[1:])) for hours in (8, 9))
    assert changed_sheets(later, due) == {("truck", "Truck #1")}
    too_far = replace(PROBLEM, vehicles=(replace(PROBLEM.vehicles[0], max_km=39),))
    assert changed_sheets(too_far) == {("truck", "Truck #1"), ("truck", "Truck #2")}


def test_sorting_the_orders_is_no_new_revision():
    sorted_anew = replace(PROBLEM, orders=tuple(ORDERS[::-1]))
    part = Plan(PLAN.trips[:1])
    assert sheet_digests(PROBLEM, evaluate(PROBLEM, part)) == sheet_digests(sorted_anew, evaluate(sorted_anew, part))


def test_a_sheet_that_was_printed_as_out_of_date_is_still_to_be_printed():
    pages = compose(PROBLEM, Result("outdated", PLAN, evaluate(PROBLEM, PLAN)), PrintOptions(), Watch())
    assert len(printed(PROBLEM, PLAN, after_printing(Revisions(), pages), only_changed=True)) == len(pages)


def test_a_weeks_daily_lists_are_called_back_when_no_trip_is_left():
    week = replace(PROBLEM, places=(replace(PROBLEM.places[0], loading_hours=1), *PROBLEM.places[1:]))
    out = after_printing(Revisions(), printed(week, PLAN, Revisions()))
    first = words(printed(week, Plan(), out, only_changed=True)[0])
    assert "Week board" in first and "Loading list · West" in first


def contents(problem, result):
    trips, trucks = result.evaluation.trips, result.evaluation.trucks
    sheets = [
        *loading_lists(problem, result, trips),
        *haulier_lists(problem, result, False),
        *booking_lists(problem, result),
    ]
    sheets += [week_sheet(problem, result, truck, False) for truck in trucks]
    return {sheet.key: [getattr(block, "blocks", block) for block in sheet.blocks] for sheet in sheets}


@pytest.mark.parametrize("seed", range(40))
def test_no_sheet_changes_without_its_digest(seed, monkeypatch):
    monkeypatch.setattr(updating._Mending, "_with_the_solver", lambda _, plan, skipped: plan)
    problem = random_week(seed, orders=8)
    problem = replace(problem, orders=tuple(replace(each, numbered=True) for each in problem.orders))
    before, after = first_plan(problem), changed(problem, random.Random(seed), 0)
    found = update(after, replace(before, status="outdated"), handout_of(problem, before), now=5).result
    old, new = sheet_digests(problem, before.evaluation), sheet_digests(after, found.evaluation)
    was, now = contents(problem, before), contents(after, found)
    assert was.keys() <= old.keys() and now.keys() <= new.keys()
    assert [key for key in was.keys() & now.keys() if old[key] == new[key] and was[key] != now[key]] == []
