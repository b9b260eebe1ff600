"""A result as the object that `mdvrp solve --json` prints."""

from collections.abc import Mapping
from datetime import timedelta

from mdvrp_desktop.domain.evaluation import Cost, RouteReport, Visit
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.shipments import Shipment

Json = dict[str, object]


def result_json(problem: Problem, result: Result) -> Json:
    evaluation = result.evaluation
    served = evaluation.shipments.values()
    return {
        "status": result.status,
        "cost": _cost(evaluation.cost),
        "lower_bound": _number(result.lower_bound),
        "gap": _number(result.gap),
        "seconds": round(result.seconds, 3),
        "km": _number(evaluation.km),
        "estimated_legs": evaluation.estimated_legs,
        "routes": [_route(problem, route) for route in evaluation.routes],
        "collections": [{**_load(r.shipment), "depot": r.depot} for r in served if r.route is None],
        "terms": {report.shipment.stop.customer: report.offer.term for report in served if report.offer},
        "unserved": list(evaluation.unserved),
        "problems": [*result.problems, *(violation.message for violation in evaluation.violations)],
    }


def no_result_json(status: str, problems: list[str]) -> Json:
    """The same keys, for a run that has no plan at all."""
    return {
        "status": status,
        **dict.fromkeys(("cost", "lower_bound", "gap")),
        **dict.fromkeys(("seconds", "km", "estimated_legs"), 0),
        "routes": [],
        "collections": [],
        "terms": {},
        "unserved": [],
        "problems": problems,
    }


def _route(problem: Problem, report: RouteReport) -> Json:
    return {
        "vehicle": report.route.vehicle,
        "depot": report.route.depot,
        "stops": [visit.shipment.stop.customer for visit in report.visits],
        "truck": report.truck,
        "km": _number(report.km),
        "estimated_legs": report.estimated_legs,
        "space": _number(report.space),
        "kg": _number(report.kg),
        "cost": _cost(report.cost),
        **_times(problem, {"leaves": report.leaves, "returns": report.returns}),
        "visits": [_visit(problem, visit) for visit in report.visits],
    }


def _visit(problem: Problem, visit: Visit) -> Json:
    return {
        **_load(visit.shipment),
        "leg_km": _number(visit.leg_km),
        "waiting": _number(visit.waiting),
        **_times(problem, {"arrival": visit.arrival, "departure": visit.departure}),
    }


def _load(shipment: Shipment) -> Json:
    quantities = {product: _number(units) for product, units in shipment.quantities.items()}
    return {"customer": shipment.stop.customer, "load": shipment.stop.part or None, "quantities": quantities}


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
