"""A result as the object that `mdvrp solve --json` prints."""

from collections.abc import Mapping
from datetime import timedelta

from mdvrp_desktop.domain.entities import Sailing
from mdvrp_desktop.domain.evaluation import Cost, Handover, TripReport
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result, kept_note
from mdvrp_desktop.reports.leg_notes import leg_sources

Json = dict[str, object]


def result_json(problem: Problem, result: Result) -> Json:
    evaluation = result.evaluation
    return {
        "status": result.status,
        "cost": _cost(evaluation.cost),
        "lower_bound": _number(result.lower_bound),
        "gap": _number(result.gap),
        "seconds": round(result.seconds, 3),
        "km": _number(evaluation.km),
        "estimated_legs": evaluation.estimated_legs,
        "routes": [_route(problem, trip) for trip in evaluation.trips],
        "collections": [
            {**_load(report.cargo, report.sailing), "depot": report.depot} for report in evaluation.going("collected")
        ],
        "by_carrier": [
            {**_load(report.cargo, report.sailing), "depot": report.depot} for report in evaluation.going("carrier")
        ],
        "terms": {load.order: report.offer.term for load, report in evaluation.served.items() if report.offer},
        "unserved": list(evaluation.unserved),
        "problems": [*result.problems, *(violation.message for violation in evaluation.violations)],
        "assumes": [*result.assumes, *([kept_note()] if result.kept else [])],
    }


def no_result_json(status: str, problems: list[str]) -> Json:
    """The same keys, for a run that has no plan at all."""
    return {
        "status": status,
        **dict.fromkeys(("cost", "lower_bound", "gap")),
        **dict.fromkeys(("seconds", "km", "estimated_legs"), 0),
        "routes": [],
        "collections": [],
        "by_carrier": [],
        "terms": {},
        "unserved": [],
        "problems": problems,
        "assumes": [],
    }


def _route(problem: Problem, report: TripReport) -> Json:
    return {
        "vehicle": report.trip.vehicle,
        "depot": report.trip.depot,
        "stops": [handover.place for handover in report.handovers],
        "truck": report.truck,
        "trip": report.number,
        "km": _number(report.km),
        "estimated_legs": report.estimated_legs,
        "leg_sources": leg_sources(problem, report),
        "space": _number(report.space),
        "kg": _number(report.kg),
        "cost": _cost(report.cost),
        **_times(problem, {"leaves": report.leaves, "returns": report.returns}),
        "visits": [_visit(problem, handover) for handover in report.handovers],
        "timeline": [
            {"activity": step.activity, "start": _number(step.start), "end": _number(step.end)}
            for step in report.timeline
        ],
    }


def _visit(problem: Problem, visit: Handover) -> Json:
    return {
        **_load(visit.cargo, visit.sailing),
        "leg_km": _number(visit.leg_km),
        "waiting": _number(visit.waiting),
        **_times(problem, {"arrival": visit.arrival, "departure": visit.departure}),
    }


def _load(cargo: Cargo, sailing: Sailing | None) -> Json:
    return {
        "customer": cargo.order.customer,
        "order": cargo.order.id,
        "load": cargo.load.part or None,
        "sailing": sailing.id if sailing else None,
        "quantities": {product: _number(units) for product, units in cargo.quantities.items()},
    }


def _times(problem: Problem, hours: Mapping[str, float]) -> Json:
    times: Json = {name: _number(value) for name, value in hours.items()}
    for name, value in hours.items() if (start := problem.settings.plan_start) else ():
        assert start is not None
        try:
            times[f"{name}_at"] = (start + timedelta(minutes=round(value * 60))).isoformat(timespec="minutes")
        except OverflowError:
            times[f"{name}_at"] = None
    return times


def _cost(cost: Cost) -> Json:
    return {part: _number(getattr(cost, part)) for part in ("transport", "fixed", "holding", "incoterms", "total")}


def _number(value: float | None) -> float | None:
    return None if value is None else round(float(value), 6) + 0.0
