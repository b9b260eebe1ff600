"""The timetable against a brute force and an independent reading of the rules, and its taste on examples."""

from math import inf

import pytest

from mdvrp_desktop.domain.timetable import Shift, Stay, timetable
from tests.timetables import chances, faults, least_span_on_grid, office_week, random_week, repeating_week, span

ALWAYS = ((0.0, inf),)
AETR = Shift(regulated=True)


def load(hours, drive, *windows):
    return Stay("load", hours, windows or ALWAYS, drive)


def serve(hours, drive, *windows):
    return Stay("service", hours, windows or ALWAYS, drive)


def told(stays, shift=AETR, legal=True):
    times = timetable(stays, shift)
    assert times.legal == legal
    return ", ".join(f"{step.activity} {step.start:g}" for step in times.steps) + f", end {times.steps[-1].end:g}"


@pytest.mark.parametrize(("make", "count"), [(random_week, 60), (repeating_week, 10)])
def test_legality_and_least_span_are_those_of_a_brute_force(make, count):
    verdicts = set()
    for chance in chances(count):
        stays, shift = make(chance)
        least = least_span_on_grid(stays, shift)
        free, paid = (timetable(stays, shift._replace(paid_by_hour=paid)) for paid in (False, True))
        assert free.legal == paid.legal == (least < inf), (stays, shift)
        assert not paid.legal or span(paid.steps) == pytest.approx(least), (stays, shift)
        verdicts.add(paid.legal)
    assert True in verdicts and (False in verdicts or make is repeating_week)


@pytest.mark.parametrize(
    ("make", "count"),
    [
        (random_week, 200),
        (lambda chance: random_week(chance, on_grid=False, most_stays=12), 300),
        (lambda chance: office_week(chance, chance.randint(2, 30)), 10),
    ],
)
def test_a_timeline_breaks_a_rule_only_if_it_says_so_and_never_the_drivers(make, count):
    for chance in chances(count):
        stays, shift = make(chance)
        times = timetable(stays, shift)
        found = faults(stays, shift, times.steps)
        assert times.legal == (not found), (stays, shift)
        assert "driver" not in found, (stays, shift)


def test_a_plain_trip_starts_as_late_as_saves_waiting():
    stays = [load(0, 1), serve(0.5, 1, (0, 3)), serve(0.5, 2, (8, 9))]
    assert told(stays, Shift()) == "load 2, drive 2, service 3, drive 3.5, wait 4.5, service 8, drive 8.5, end 10.5"


def test_waiting_is_the_break():
    stays = [load(0, 3, (0, 0)), serve(0.5, 3, (4, 4)), serve(0.5, 0, (0, 7.5))]
    assert told(stays) == "load 0, drive 0, break 3, service 4, drive 4.5, service 7.5, end 8"


def test_a_long_stop_is_a_break_only_as_far_as_one_is_needed():
    assert "drive 0, break 3, wait 3.75, service 6" in told([load(0, 3, (0, 0)), serve(1, 3, (6, 6))])
    assert "drive 0, wait 3, service 6" in told([load(0, 3, (0, 0)), serve(1, 1, (6, 6))])


def test_unloading_is_no_break():
    assert told([load(0, 3), serve(2, 3)]) == "load 0, drive 0, service 3, drive 5, break 6.5, drive 7.25, end 8.75"


def test_a_handover_of_no_length_does_not_interrupt_a_rest():
    stays = [load(0, 4.5, (0, 0)), serve(0, 9, (10, 10))]
    assert told(stays).startswith("load 0, drive 0, rest 4.5, service 10, rest 10, drive 15.5")


def test_a_day_starts_late_to_fit_into_thirteen_hours():
    stays = [load(1, 2, (0, 10)), serve(1, 2, (14, 14)), serve(1, 0, (17, 17))]
    assert told(stays) == "load 9, drive 10, wait 12, service 14, drive 15, service 17, end 18"


def test_the_closing_minute_is_used_only_where_it_saves_money():
    stays = [load(1, 1), serve(1, 1, (0, 6)), serve(1, 0, (12, 20))]
    assert "service 5," in told(stays)
    assert "service 6," in told(stays, AETR._replace(paid_by_hour=True))


def test_a_truck_is_not_loaded_on_friday_to_stand_until_monday():
    stays = [load(1, 2, (8, 18), (80, 90)), serve(1, 2, (80, 90))]
    assert told(stays) == "load 80, drive 81, service 83, drive 84, end 86"


def test_no_sliver_of_driving_is_left_beside_a_break():
    assert told([load(1, 4.6)]) == "load 0, drive 1, break 3.3, drive 4.05, end 6.35"
    assert told([load(1, 4.4), serve(1, 2)]) == "load 0, drive 1, service 5.4, break 6.4, drive 7.15, end 9.15"


def test_a_sliver_before_a_rest_joins_the_end_of_a_long_leg():
    stays = [load(1, 8.75, (0, 0)), serve(1, 8.5), serve(1, 0, (33, 50))]
    assert told(stays).endswith("service 10.5, rest 11.5, drive 23.75, break 28.25, drive 29, service 33, end 34")


def test_the_orders_of_one_call_are_not_parted_by_the_night():
    days = ((7, 23), (31, 47))
    stays = [load(1, 9, (9, 9)), serve(0, 0, *days), serve(3, 0, *days)]
    assert told(stays).endswith("drive 15.25, rest 19.75, service 31, service 31, end 34")


def test_rests_fall_at_night_unless_that_costs_money():
    stays, shift = [load(1, 12), serve(1, 0)], AETR._replace(time_of_day=0.0)
    assert told(stays, shift) == "load 6, drive 7, break 11.5, drive 12.25, rest 16.75, drive 30, service 33, end 34"
    assert span(timetable(stays, shift._replace(paid_by_hour=True)).steps) == 25.75


def test_a_missed_window_shows_the_earliest_arrival():
    assert "rest 9.75, drive 20.75, service 23.75" in told([load(0, 12), serve(1, 0, (0, 15))], legal=False)


def test_a_window_that_the_day_cannot_last_until_is_missed_by_being_late():
    stays = [load(1, 4, (0, 0)), serve(1, 0, (14, 15))]
    assert told(stays, legal=False) == "load 0, drive 1, rest 5, service 16, end 17"


def test_too_few_max_hours_show_the_shortest_week():
    stays = [load(1, 1, (0, 2), (24, 30)), serve(1, 1, (8, 9), (28, 40))]
    assert span(timetable(stays, Shift(max_hours=3)).steps) == 4


@pytest.mark.parametrize("hours", [57, 1000, 1e9])
def test_any_length_of_driving_gets_an_answer(hours):
    assert not timetable([load(1, hours), serve(1, 1)], AETR).legal
