"""Random weeks, and two judges of a timetable that share nothing with the product's method."""

import os
from itertools import pairwise
from math import inf
from random import Random

import numba
import numpy as np

from mdvrp_desktop.domain.timetable import Shift, Stay

TICK = 0.25
HORIZON = 72
EPS = 1e-5


def chances(count):
    """Seeded. TIMETABLE_ROUNDS=100 tries a hundred times as many."""
    return (Random(seed) for seed in range(count * int(os.environ.get("TIMETABLE_ROUNDS", "1"))))


def random_week(chance, on_grid=True, most_stays=6):
    """Stays and a shift. Windows lie around a rough timetable, so that many of them bind."""

    def hours(low, high):
        value = chance.uniform(low, high)
        return round(value / TICK) * TICK if on_grid else value

    stays, clock, longest_leg = [], hours(0, 6), chance.choice([2, 4, 6, 12, 24 / most_stays + 1])
    for index in range(chance.randint(1, most_stays)):
        length = chance.choice([0, 0, hours(0, 1), hours(0, 2), hours(0, 6)]) if chance.random() < 0.99 else 13.25
        drive = chance.choice([0, *(hours(0, longest_leg) for _ in range(4))])
        if chance.random() < 0.03:
            drive = hours(12, 30)
        windows, opens = [], max(0, clock + hours(-6, 4))
        for _ in range(chance.choice([1, 1, 2, 3, 4])):
            closes = opens + chance.choice([0, hours(0, 2), hours(0, 6), hours(0, 14)])
            windows.append((opens, closes))
            opens = closes + TICK + hours(0, chance.choice([3, 14]))
        if chance.random() < 0.3:
            windows[-1] = (windows[-1][0], inf)
        activity = "load" if not index or chance.random() < 0.15 else "service"
        stays.append(Stay(activity, length, tuple(windows) if chance.random() < 0.8 else ((0, inf),), drive))
        clock += length + drive + chance.choice([0, 0, 0.75, 3, 11]) + 11 * (drive // 9)
    shift = Shift(
        earliest=chance.choice([0, hours(0, 5)]),
        latest=HORIZON if on_grid else chance.choice([inf, clock + hours(0, 30)]),
        max_hours=chance.choice([inf, inf, hours(0.6 * clock, 1.2 * clock)]),
        paid_by_hour=chance.random() < 0.6,
        regulated=chance.random() < 0.85,
        time_of_day=chance.choice([None, hours(0, 24)]),
    )
    return stays, shift


def office_week(chance, count, weeks=5):
    """Places that keep office hours week after week, some with dates of their own."""
    stays = []
    for index in range(count):
        day = chance.choice([[(8, 18)], [(8, 12), (13, 17.5)], [(6, 22)], [(9, 16)]])
        first = chance.choice([0] * 8 + [chance.uniform(0, 100)])
        days = [24 * at for at in range(7 * weeks) if at % 7 < 5]
        windows = tuple((max(first, at + a), at + b) for at in days for a, b in day if at + b >= first)
        activity = "service" if index % 5 else "load"
        stays.append(Stay(activity, chance.choice([0, 0.5, 0.5, 1]), windows, chance.uniform(0.2, 2.6)))
    return stays, Shift(paid_by_hour=chance.random() < 0.5, regulated=chance.random() < 0.9, time_of_day=0.0)


def repeating_week(chance):
    """On the grid: a few windows that come back for three weeks, cut off by dates."""
    stays = []
    for index in range(chance.randint(2, 4)):
        first, last = chance.choice([0, 0, chance.randint(0, 250)]), chance.choice([inf, chance.randint(200, 500)])
        week = [(at, at + chance.randint(0, 23) * TICK) for at in sorted(chance.sample(range(0, 168, 6), 4))]
        spans = ((max(first, at + opens), min(last, at + closes)) for at in (0, 168, 336) for opens, closes in week)
        windows = tuple((opens, closes) for opens, closes in spans if opens <= closes)
        stays.append(Stay("service" if index else "load", chance.choice([0, 1]), windows, chance.randint(0, 24) * TICK))
    return stays, Shift(chance.choice([0, 100]), 520, inf, True, chance.random() < 0.8)


def least_span_on_grid(stays, shift):
    """Try everything in each quarter of an hour: idle, drive, or begin the next stay. inf where nothing is legal."""
    if shift.regulated and sum(stay.drive for stay in stays) > 56:
        return inf
    times = np.arange(round(shift.latest / TICK) + 1) * TICK
    # A job is a stay or one tick of driving: its ticks, whether it is driving, and when it may begin.
    jobs = []
    for stay in stays:
        is_open = np.any([(opens <= times) & (times <= closes) for opens, closes in stay.windows], axis=0)
        jobs += [(round(stay.hours / TICK), 0, is_open), *[(1, 1, times >= 0)] * round(stay.drive / TICK)]
    lengths, driving, may_begin = map(np.array, zip(*jobs, strict=True))
    may_begin[0] &= times >= shift.earliest
    states, counts = np.empty((2, len(times), 2000, 5), dtype=np.int64), np.zeros((2, len(times)), dtype=np.int64)
    best = _least_ticks(lengths, driving, may_begin, shift.regulated, states, counts) * TICK
    return best if best <= shift.max_hours else inf


@numba.njit
def _least_ticks(lengths, driving, may_begin, regulated, states, counts):
    """By time, the states before and after a job: the start, the stretch, the day's driving and length, idle ticks."""
    best, end = inf, may_begin.shape[1]
    for now in range(end):
        _note(states, counts, 0, now, (now, 0, 0, 0, 0))
    for job in range(len(lengths)):
        length, side = lengths[job], job % 2
        for now in range(end - length):
            for at in range(counts[side, now]):
                began, stretch, driven, day, idle = states[side, now, at]
                if job and now + 1 < end - length:
                    idler = began, 0 if idle >= 2 else stretch, driven, day + 1, idle + 1
                    _note(states, counts, side, now + 1, (began, 0, 0, 0, 44) if idle >= 43 or not regulated else idler)
                if regulated and length:
                    stretch, driven, day, idle = stretch + driving[job], driven + driving[job], day + length, 0
                if may_begin[job, now] and (not length or (stretch <= 18 and driven <= 36 and day <= 52)):
                    _note(states, counts, 1 - side, now + length, (began, stretch, driven, day, idle))
                    if job == len(lengths) - 1 and now + length - began < best:
                        best = now + length - began
        for now in range(end):
            counts[side, now] = 0
    return best


@numba.njit
def _note(states, counts, side, now, new):
    """Keep the state unless another at this time is no worse in any count."""
    known = states[side, now]
    for at in range(counts[side, now] - 1, -1, -1):
        a, b, c, d, e = known[at, 0], known[at, 1], known[at, 2], known[at, 3], known[at, 4]
        if a >= new[0] and b <= new[1] and c <= new[2] and d <= new[3] and e >= new[4]:
            return
        if a <= new[0] and b >= new[1] and c >= new[2] and d >= new[3] and e <= new[4]:
            counts[side, now] -= 1
            for field in range(5):
                known[at, field] = known[counts[side, now], field]
    assert counts[side, now] < len(known)
    for field in range(5):
        known[counts[side, now], field] = new[field]
    counts[side, now] += 1


def faults(stays, shift, steps):
    """The kinds of rule that a timeline breaks. One that is not even well formed fails here."""
    assert all(a.end == b.start for a, b in pairwise(steps))
    assert all(step.end > step.start for step in steps if step.activity not in ("load", "service"))
    visits = [step for step in steps if step.activity in ("load", "service")]
    assert [(step.stay, step.activity) for step in visits] == list(enumerate(stay.activity for stay in stays))
    assert steps[0] is visits[0]
    assert [step.stay for step in steps] == sorted(step.stay for step in steps)
    found = set()
    for step, stay in zip(visits, stays, strict=True):
        driven = sum(each.end - each.start for each in steps if each.activity == "drive" and each.stay == step.stay)
        assert abs(step.end - step.start - stay.hours) < EPS and abs(driven - stay.drive) < EPS
        if not any(opens - EPS <= step.start <= closes + EPS for opens, closes in stay.windows):
            found.add("window")
    if steps[0].start < shift.earliest - EPS or steps[-1].end > shift.latest + EPS:
        found.add("availability")
    if span(steps) > shift.max_hours + EPS:
        found.add("max hours")
    if not shift.regulated:
        assert not any(step.activity in ("break", "rest") for step in steps)
        return found
    if sum(stay.drive for stay in stays) > 56 + EPS:
        found.add("week")
    for pause, names, most_driving, longest in ((0.75, ("break", "rest"), 4.5, inf), (11, ("rest",), 9, 13)):
        # Only what the timeline calls a break or a rest counts, so the names are checked too.
        driving, began, paused = 0.0, steps[0].start, 0.0
        for step in steps:
            length = step.end - step.start
            if step.activity in names:
                paused += length
            elif step.activity in ("load", "service", "drive") and length > 0:
                if paused >= pause - EPS:
                    driving, began = 0.0, step.start
                else:
                    assert not paused, "a pause is shorter than its name says"
                driving, paused = driving + length * (step.activity == "drive"), 0.0
                if driving > most_driving + EPS or (step.end - began > longest + EPS):
                    found.add("long stay" if length > 13 else "driver")
    return found


def span(steps):
    return steps[-1].end - steps[0].start
