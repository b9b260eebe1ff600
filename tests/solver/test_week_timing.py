"""The compiled timetable against the domain's."""

from math import inf
from random import Random

import pytest

from mdvrp_desktop.domain.timetable import Shift, Stay, timetable
from mdvrp_desktop.solver.week.timing import ILLEGAL, LEGAL, TOO_LONG, UNDECIDED, new_sheet, time_truck_from_python
from tests.timetables import chances, office_week, random_week, repeating_week, span


def verdict(stays, shift, beat=inf, ready=None, **room):
    week, first = new_sheet([window for stay in stays for window in stay.windows], len(stays), **room), 0
    for index, stay in enumerate(stays):
        week.stays[index, :3] = stay.hours, stay.drive, ready[index] if ready else 0
        week.ranges[index] = first, (first := first + len(stay.windows))
    return time_truck_from_python(week, len(stays), *map(float, shift[:3]), *shift[3:5], float(beat))


def not_before(stay, time):
    return stay._replace(windows=tuple((max(opens, time), closes) for opens, closes in stay.windows if closes >= time))


@pytest.mark.parametrize(
    ("make", "count"),
    [
        (random_week, 300),
        (lambda chance: random_week(chance, on_grid=False, most_stays=12), 300),
        (repeating_week, 40),
        (lambda chance: office_week(chance, chance.randint(2, 30)), 10),
    ],
)
def test_the_compiled_form_agrees_with_the_timetable(make, count):
    for chance in chances(count):
        stays, shift = make(chance)
        latest_ready = chance.choice([0, 0, 12, 40, 300])
        ready = [chance.uniform(0, latest_ready) * (stay.activity == "load") for stay in stays]
        paid, free = shift._replace(paid_by_hour=True), shift._replace(paid_by_hour=False)
        times = timetable(list(map(not_before, stays, ready)), paid)
        least = span(times.steps)
        if not times.legal:
            for answer, excess in (verdict(stays, each, ready=ready) for each in (paid, free)):
                assert answer == ILLEGAL and 0 < excess < inf, (stays, shift, ready)
            continue
        for beat in (inf, least):
            assert verdict(stays, paid, beat, ready) == (LEGAL, pytest.approx(least, abs=1e-6)), (stays, shift, ready)
            answer, hours = verdict(stays, free, beat, ready)
            assert answer == LEGAL and least - 1e-6 <= hours <= min(beat, shift.max_hours) + 1e-6, (stays, shift, ready)
        for each in (paid, free):
            assert verdict(stays, each, least - 0.001, ready) == (TOO_LONG, least - 0.001), (stays, shift, ready)


def test_the_measure_is_the_lateness():
    for due in (15, 20):
        stays = [Stay("load", 0, ((0, inf),), 12), Stay("service", 1, ((0, due),), 0)]
        assert verdict(stays, Shift(regulated=True)) == (ILLEGAL, 23.75 - due)


def test_too_little_room_for_labels_proves_nothing():
    stays, shift = office_week(Random(1), 20)
    shift = shift._replace(paid_by_hour=True, regulated=True)
    assert verdict(stays, shift)[0] == LEGAL
    assert verdict(stays, shift, most_labels=1) == (UNDECIDED, 0)
