"""A plan as the text that `mdvrp solve` prints."""

from collections.abc import Iterator
from dataclasses import astuple

from mdvrp_desktop.domain.evaluation import LoadReport, TruckReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import amount, deadline, moment, money
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.reports.itinerary import itinerary
from mdvrp_desktop.reports.leg_notes import distance_note
from mdvrp_desktop.reports.summaries.columns import cargo_label, has_week, term_text


def described(problem: Problem, result: Result) -> Iterator[str]:
    evaluation, cost = result.evaluation, result.evaluation.cost
    text = trn("{verdict}. {count} truck, {km} km.", "{verdict}. {count} trucks, {km} km.", len(evaluation.trucks))
    yield text.format(verdict=result.headline, count=amount(len(evaluation.trucks)), km=amount(evaluation.km, 1))
    yield from result.assumes
    yield ""
    parts = tr("Transport"), tr("Fixed"), tr("Holding"), tr("Incoterms"), tr("Total")
    for name, value in zip(parts, (*astuple(cost), cost.total), strict=True):
        yield f"{name:<{max(map(len, parts)) + 1}}{money(value):>16} {problem.settings.currency}".rstrip()
    yield ""
    describe = _week if has_week(problem, result) else _round_trip
    for truck in evaluation.trucks:
        yield from describe(problem, result, truck)
    for pickup, way in result.plan.pickups():
        text = tr("Collected from {depot}: {order}") if way == "collected" else tr("By haulier from {depot}: {order}")
        yield text.format(depot=problem.label(pickup.depot), order=_load(problem, evaluation.served[pickup.load]))
    if evaluation.estimated_legs and problem.travel.ways is not None:
        yield distance_note(problem, evaluation.trips)
    elif evaluation.estimated_legs:
        text = trn(
            "Estimated from coordinates: {some} of {count} leg.",
            "Estimated from coordinates: {some} of {count} legs.",
            evaluation.legs,
        )
        yield text.format(some=amount(evaluation.estimated_legs), count=amount(evaluation.legs))
    if evaluation.missing:
        names = [cargo_label(problem, evaluation.cargo[load]) for load in evaluation.missing]
        yield tr("Not served: {orders}").format(orders=("; " if result.plan.cuts else ", ").join(names))
    yield from result.problems


def _round_trip(problem: Problem, result: Result, truck: TruckReport) -> Iterator[str]:
    trip = truck.trips[0]
    stops = " > ".join(_load(problem, result.evaluation.served[each.cargo.load]) for each in trip.handovers)
    text = tr("{truck} from {depot}, {km} km: {stops}")
    yield text.format(truck=truck.name, depot=problem.label(trip.trip.depot), km=amount(trip.km, 1), stops=stops)


def _week(problem: Problem, result: Result, truck: TruckReport) -> Iterator[str]:
    """Its loadings, stops and rests. The driver's sheet has the drives and breaks too."""
    yield f"{truck.name}, {amount(truck.km, 1)} km"
    for entry in itinerary(problem, result, truck):
        time = f"  {moment(entry.start, problem.settings):>8}" if problem.has_times else ""
        if entry.activity in ("load", "end"):
            yield f"{time}  {entry.text}"
        elif entry.activity == "rest":
            yield f"{time}    {entry.text}"
        for handover, _ in entry.stop.orders if entry.stop else ():
            yield f"{time}    {_load(problem, result.evaluation.served[handover.cargo.load])}"
    yield ""


def _load(problem: Problem, report: LoadReport) -> str:
    text = cargo_label(problem, report.cargo)
    if term := term_text(problem, report):
        text = f"{text} [{term}]"
    if (sailing := report.sailing) is None:
        return text
    cut_off = deadline(sailing.cut_off, problem.settings)
    sentence = (
        tr("{order} at {port} for {sailing}, cut-off {time}") if cut_off else tr("{order} at {port} for {sailing}")
    )
    return sentence.format(order=text, port=problem.label(sailing.port), sailing=sailing.id, time=cut_off)
