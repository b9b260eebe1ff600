"""What a workbook and a printed page say of a plan or a truck, above the tables."""

from collections.abc import Iterable, Mapping
from math import inf
from typing import NamedTuple

from mdvrp_desktop.domain.evaluation import Cost, TripReport, TruckReport
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import amount, long_date, moment
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.reports.days import period
from mdvrp_desktop.reports.leg_notes import distance_note
from mdvrp_desktop.reports.summaries import cost_parts, has_days, has_space, has_weight, units_column
from mdvrp_desktop.reports.summaries.columns import cargo_label
from mdvrp_desktop.reports.summaries.stops import Stop
from mdvrp_desktop.reports.table import Kind, Value, cell_text, clock_time
from mdvrp_desktop.reports.unit_names import unit_name


class Fact(NamedTuple):
    label: str
    text: str


def warnings(result: Result) -> list[str]:
    """Why the plan should not be dispatched as it stands. Every page and sheet carries these."""
    broken, unserved, found = len(result.evaluation.violations), len(result.evaluation.unserved), []
    if result.status == "outdated":
        found.append(tr("OUT OF DATE: the inputs have changed since this plan was made. Update it before dispatch."))
    if broken:
        sentence = trn(
            "INVALID PLAN: it breaks {count} limit. Do not dispatch.",
            "INVALID PLAN: it breaks {count} limits. Do not dispatch.",
            broken,
        )
        found.append(sentence.format(count=amount(broken)))
    if unserved:
        sentence = trn(
            "INCOMPLETE PLAN: {count} order not served.", "INCOMPLETE PLAN: {count} orders not served.", unserved
        )
        found.append(sentence.format(count=amount(unserved)))
    return found


def broken_limits(result: Result, truck: TruckReport | None = None) -> list[str]:
    trips = {trip.index for trip in truck.trips} if truck else None
    return [each.message for each in result.evaluation.violations if trips is None or each.trip in trips]


def note_text(note: Value) -> str:
    return tr("Note: {note}").format(note=note) if note else ""


def order_number(cargo: Cargo) -> str:
    if not cargo.load.part:
        return cargo.order.id
    return tr("{order} (load {part} of {parts})").format(order=cargo.order.id, part=cargo.load.part, parts=cargo.parts)


def order_heading(cargo: Cargo) -> str:
    """Over an order's goods, where its customer is named already."""
    if cargo.order.numbered:
        return tr("Order {number}").format(number=order_number(cargo))
    if cargo.load.part:
        return tr("Load {part} of {parts}").format(part=cargo.load.part, parts=cargo.parts)
    return tr("Order without a number")


def orders_on(problem: Problem, trip: TripReport) -> str:
    """For the driver to check at the loading."""
    cargo = (handover.cargo for handover in trip.handovers)
    names = (order_number(each) if each.order.numbered else cargo_label(problem, each) for each in cargo)
    return tr("Orders: {orders}").format(orders="; ".join(names))


def sailing_lines(cells: Mapping[str, Value]) -> list[str]:
    """What a port's gate asks of an export order."""
    if not cells.get("sailing"):
        return []
    sailing = tr("Sailing {sailing} to {destination}").format(
        sailing=cells["sailing"], destination=cells["destination"]
    )
    return [sailing, tr("Buyer {name}").format(name=cells["customer"])]


def stop_total(problem: Problem, stop: Stop) -> str:
    """What the receiver signs for, where it is more than one load."""
    if len(stop.orders) < 2:
        return ""
    count = len({handover.cargo.order.id for handover, _ in stop.orders})
    sentence = trn("{count} order, {amount} {unit}", "{count} orders, {amount} {unit}", count)
    units = cell_text(stop.cells["units"], "quantity", problem.settings)
    return sentence.format(count=amount(count), unit=unit_name(problem.settings) or tr("units"), amount=units)


def day(problem: Problem, hours: float = 0.0) -> str:
    """The date, where the plan has a start."""
    time = clock_time(hours, problem.settings)
    return long_date(time) if time else ""


def plan_dates(problem: Problem, result: Result) -> str:
    """From a week's first loading to the end of its work. For other plans, the date of the start."""
    if problem.settings.plan_start is None or not has_days(problem, result):
        return day(problem)
    trips = result.evaluation.trips
    return period(min(trip.begins for trip in trips), max(trip.returns for trip in trips), problem.settings)


def plan_facts(problem: Problem, result: Result) -> list[Fact]:
    evaluation = result.evaluation
    facts = [
        Fact(tr("Total cost"), _figure(problem, evaluation.cost.total, "money")),
        Fact(tr("Orders served"), _out_of(len(problem.orders) - len(evaluation.unserved), len(problem.orders))),
        Fact(tr("Trucks used"), _out_of(len(evaluation.trucks), sum(vehicle.count for vehicle in problem.vehicles))),
        Fact(tr("Distance"), _figure(problem, evaluation.km, "km")),
    ]
    if len(evaluation.trips) > len(evaluation.trucks):
        facts.insert(3, Fact(tr("Trips"), amount(len(evaluation.trips))))
    if hauled := {report.cargo.order.id for report in evaluation.going("carrier")}:
        facts.insert(2, Fact(tr("Of them by haulier"), amount(len(hauled))))
    if result.lower_bound is not None and result.status == "feasible":
        label = tr("With these splits, at least") if result.assumes else tr("No plan costs less than")
        facts.append(Fact(label, _figure(problem, result.lower_bound, "money")))
    return facts


def gap_note(result: Result) -> str:
    """What the status means."""
    match result.status:
        case "optimal" if result.assumes:
            return tr("It is proven that no plan with those splits costs less.")
        case "optimal":
            return tr("Gap 0%: it is proven that no plan costs less.")
        case "feasible" if result.gap is not None and result.gap < 1:
            return tr("The gap is measured on the transport, fixed and holding costs.")
        case "feasible" | "edited":
            return tr("It is not known how near this plan is to the best possible.")
    return ""


def truck_facts(problem: Problem, trip: TripReport, show_costs: bool = False) -> list[Fact]:
    vehicle, units = problem.vehicle_by_id[trip.trip.vehicle], amount(sum(trip.quantities.values()))
    facts = [
        Fact(tr("Depot"), problem.label(trip.trip.depot)),
        Fact(tr("Date"), day(problem, trip.leaves)),
        Fact(tr("Stops"), amount(len(trip.calls))),
    ]
    if problem.has_order_numbers:
        facts.append(Fact(tr("Orders"), amount(len({each.cargo.order.id for each in trip.handovers}))))
    facts.append(Fact(tr("Distance"), _figure(problem, trip.km, "km")))
    if problem.settings.unit:
        facts.append(Fact(units_column(problem).heading, units))
    else:
        facts.append(Fact(tr("Load"), tr("{amount} units").format(amount=units)))
    if has_space(problem):
        facts.append(Fact(tr("Space"), _out_of(trip.space, vehicle.capacity)))
    if has_weight(problem):
        facts.append(Fact(tr("Weight (kg)"), _out_of(trip.kg, vehicle.max_kg)))
    facts.append(Fact(tr("Fill"), _figure(problem, trip.fill, "share")))
    if problem.has_times:
        facts.append(Fact(tr("Leaves"), moment(trip.leaves, problem.settings)))
        facts.append(Fact(tr("Returns") if trip.ends_at else tr("Finishes"), moment(trip.returns, problem.settings)))
    return facts + (_cost_facts(problem, trip.cost) if show_costs else [])


def week_facts(problem: Problem, truck: TruckReport, show_costs: bool = False) -> list[Fact]:
    trips, settings = truck.trips, problem.settings
    start, end = trips[0].begins, trips[-1].returns
    facts = [
        Fact(tr("Depot"), problem.label(trips[0].trip.depot)),
        Fact(tr("Date"), period(start, end, settings) if settings.plan_start else ""),
        Fact(tr("Trips"), amount(len(trips))),
        Fact(tr("Stops"), amount(sum(len(trip.calls) for trip in trips))),
        Fact(units_column(problem).heading, amount(sum(sum(trip.quantities.values()) for trip in trips))),
        Fact(tr("Distance"), _figure(problem, truck.km, "km")),
    ]
    if problem.has_times:
        driving = sum(step.end - step.start for trip in trips for step in trip.timeline if step.activity == "drive")
        facts.append(Fact(tr("Driving"), _figure(problem, driving, "duration")))
        facts.append(Fact(tr("Time out"), _figure(problem, truck.hours, "duration")))
    return facts + (_cost_facts(problem, truck.cost) if show_costs else [])


def week_notes(problem: Problem, truck: TruckReport) -> list[str]:
    return list(filter(None, [distance_note(problem, truck.trips), hours_note(problem, [truck])]))


def hours_note(problem: Problem, trucks: Iterable[TruckReport]) -> str:
    if not any(problem.vehicle_by_id[each.truck.vehicle].regulated for each in trucks):
        return ""
    return tr("Breaks and rests follow AETR for a driver who starts rested. This is a plan, not a tachograph record.")


def time_title(problem: Problem) -> str:
    return tr("Time") if problem.settings.plan_start else tr("Hours after\nthe start")


def _cost_facts(problem: Problem, cost: Cost) -> list[Fact]:
    return [Fact(each.title, _figure(problem, getattr(cost, each.key), "money")) for each in cost_parts(problem)]


def _out_of(used: float, limit: float) -> str:
    return tr("{part} of {whole}").format(part=amount(used), whole=amount(limit)) if limit < inf else amount(used)


def _figure(problem: Problem, value: float, kind: Kind) -> str:
    unit = {"money": problem.settings.currency, "km": "km"}.get(kind, "")
    return f"{cell_text(value, kind, problem.settings)} {unit}".strip()
