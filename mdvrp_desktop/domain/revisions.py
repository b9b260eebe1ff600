"""Which revision each printed sheet is at, and which sheets have changed since they were printed."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from mdvrp_desktop.domain.days import day_of
from mdvrp_desktop.domain.entities import Place
from mdvrp_desktop.domain.evaluation import Evaluation, LoadReport, TripReport
from mdvrp_desktop.domain.problem import Problem

SheetKind = Literal["overview", "board", "loading", "fetched", "truck", "haulier", "bookings"]


class SheetKey(NamedTuple):
    kind: SheetKind
    name: str = ""
    """A truck's name, or a depot's ID."""
    day: int | None = None
    """Of a loading list that covers one day."""


class Issue(NamedTuple):
    digest: str
    revision: int
    printed: bool


@dataclass(frozen=True)
class Revisions:
    """The last issue of each sheet. A sheet that differs from it is the next revision."""

    issues: Mapping[SheetKey, Issue] = field(default_factory=dict)

    def revision(self, key: SheetKey, digest: str) -> int:
        last = self.issues.get(key)
        return 1 if last is None else last.revision + (last.digest != digest)

    def is_out(self, key: SheetKey, digest: str) -> bool:
        """Whether this very sheet has been printed."""
        last = self.issues.get(key)
        return last is not None and last.digest == digest and last.printed

    def withdrawn(self, digests: Mapping[SheetKey, str]) -> list[SheetKey]:
        """The sheets that are out, and that the plan no longer has."""
        return [key for key, last in self.issues.items() if key not in digests and last.digest]

    def issued(self, digests: Mapping[SheetKey, str], printed: bool) -> "Revisions":
        """From now on, a change to any of these sheets is a new revision."""
        issues = {
            key: Issue(digest, self.revision(key, digest), printed or self.is_out(key, digest))
            for key, digest in digests.items()
        }
        return Revisions({**self.issues, **issues})

    def superseded(self, digests: Mapping[SheetKey, str]) -> "Revisions":
        """These sheets, and no others, are out."""
        return self.recalled(self.withdrawn(digests)).issued(digests, printed=True)

    def before_update(self, digests: Mapping[SheetKey, str]) -> "Revisions":
        """A plan that is updated is taken to be out, unless it is known which of its sheets were printed."""
        return self if self.issues else self.superseded(digests)

    def recalled(self, keys: Collection[SheetKey]) -> "Revisions":
        """Their numbers are kept, so that a sheet which comes back never repeats one."""
        return Revisions({key: last._replace(digest="") if key in keys else last for key, last in self.issues.items()})


def sheet_digests(problem: Problem, evaluation: Evaluation) -> dict[SheetKey, str]:
    """Each changes with what its sheet says, whatever the language, the letterhead and the choice to show costs."""
    facts: dict[SheetKey, list[object]] = defaultdict(list)
    broken, several = defaultdict(list), {truck.name for truck in evaluation.trucks if len(truck.trips) > 1}
    for violation in evaluation.violations:
        broken[violation.trip].append((violation.kind, violation.order))
    for trip in evaluation.trips:
        depot, reports = trip.trip.depot, [evaluation.served[each.cargo.load] for each in trip.handovers]
        name, stops = (trip.truck, trip.number), [len(call.handovers) for call in trip.calls]
        loading = (
            name,
            trip.truck in several,
            problem.label(depot),
            stops,
            [_picked(problem, report) for report in reports],
        )
        times, labels = _steps(problem, trip), list(map(problem.label, trip.path))
        facts[SheetKey("loading", depot)].append((loading, _minute(trip.leaves)))
        day = SheetKey("loading", depot, day_of(trip.begins, problem.settings))
        facts[day].append((loading, _minute(trip.begins), _minute(trip.timeline[0].end)))
        loads = [_load(problem, report) for report in reports]
        facts[SheetKey("truck", trip.truck)].append((name, loads, times, _driving(problem, trip), broken[trip.index]))
        facts[SheetKey("board")].append((name, times, labels))
    for report in evaluation.served.values():
        order, sailing, source = report.cargo.order, report.sailing, problem.place(report.depot)
        if report.trip is None:
            buyer = report.way == "collected" and order.customer in problem.index and problem.place(order.customer).note
            fetched = _picked(problem, report), report.way, source.label, order.not_before, order.due, buyer
            facts[SheetKey("loading", source.id)].append(fetched)
            facts[SheetKey("fetched", source.id)].append(fetched)
        if report.way == "carrier":
            facts[SheetKey("haulier")].append((_load(problem, report), _place(source)))
        if sailing:
            arrival = (_minute(each.arrival), _minute(each.start)) if (each := report.handover) else None
            booking = report.offer and report.offer.term, problem.label(sailing.port), sailing.cut_off
            facts[SheetKey("bookings")].append(
                (_goods(problem, report), booking, report.trip and report.trip.truck, arrival)
            )
    # The order of the trucks and of the rows of Demands is nothing that a reader would miss.
    digests = {key: digest((problem.settings.plan_start, sorted(map(_text, each)))) for key, each in facts.items()}
    faults = sorted(evaluation.missing), len(evaluation.violations)
    whole = sorted(digests.values()), round(evaluation.cost.total, 2), faults
    return {**digests, SheetKey("overview"): digest(whole)}


def digest(facts: object) -> str:
    return hashlib.sha256(_text(facts).encode()).hexdigest()[:12]


def _goods(problem: Problem, report: LoadReport) -> object:
    """What every list says of a load."""
    cargo, sailing = report.cargo, report.sailing
    ship = sailing and (sailing.id, sailing.destination)
    return cargo.load, cargo.parts, cargo.quantities, cargo.kg, problem.label(cargo.order.customer), ship


def _picked(problem: Problem, report: LoadReport) -> object:
    """What a loading list says of it."""
    return _goods(problem, report), report.cargo.order.ready, report.cargo.order.note


def _load(problem: Problem, report: LoadReport) -> object:
    """What its driver is told."""
    order, sailing = report.cargo.order, report.sailing
    place = sailing.port if sailing else order.customer
    return (
        (_goods(problem, report), order.not_before, order.due, order.note),
        order.ready if report.trip is None else None,
        report.offer and report.offer.term,
        sailing and sailing.cut_off,
        _place(problem.place(place)) if place in problem.index else None,
    )


def _steps(problem: Problem, trip: TripReport) -> object:
    return [(step.activity, _minute(step.start), _minute(step.end)) for step in trip.timeline if problem.has_times]


def _driving(problem: Problem, trip: TripReport) -> object:
    km = [round(each, 1) for each in (trip.km, *(handover.leg_km for handover in trip.handovers))]
    return km, [_place(problem.place(place)) for place in trip.path], trip.space, round(trip.fill, 2)


def _place(place: Place) -> object:
    return place.label, place.address, place.note, place.opens, place.closes, place.weekly_hours


def _minute(hours: float) -> int:
    return round(hours * 60)


def _text(facts: object) -> str:
    """Numbers are rounded, because spreadsheets keep 15 digits."""
    if isinstance(facts, float | int):
        return f"{facts:.10g}"
    if isinstance(facts, tuple | list):
        return f"[{','.join(map(_text, facts))}]"
    return _text(sorted(facts.items())) if isinstance(facts, dict) else ascii(facts)
