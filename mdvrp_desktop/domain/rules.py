"""The limits that a plan can break, each said in the planner's words."""

from collections import Counter
from collections.abc import Iterator, Sequence

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.evaluation import DepotReport, LoadReport, TruckReport, Violation, ViolationKind
from mdvrp_desktop.domain.orders import breaks_a_unit, cut_adds_up
from mdvrp_desktop.domain.plan import Plan, Way
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import tr, trn


def violations(
    problem: Problem,
    plan: Plan,
    trucks: Sequence[TruckReport],
    served: Sequence[LoadReport],
    depots: Sequence[DepotReport],
) -> Iterator[Violation]:
    yield from _unknown_names(problem, plan)
    for load, count in Counter(report.cargo.load for report in served).items():
        if count > 1:
            text = tr("{order} is served {count} times.").format(order=problem.load_label(load, plan.cuts), count=count)
            yield Violation("repeated", text, None, problem.place_of(problem.order_by_id[load.order], plan), load.order)
    yield from _cuts(problem, plan, served)
    for truck in trucks:
        yield from truck.violations
    yield from _fleet(problem, trucks)
    yield from _stock(problem, depots)
    for report in served:
        yield from _term(problem, plan, report)
        yield from _sailing(problem, plan, report) if plan.sailings or report.cargo.order.destination else ()
        yield from _pins(problem, plan, report) if problem.locks else ()
    yield from _locked_trips(problem, plan, served)


def _unknown_names(problem: Problem, plan: Plan) -> Iterator[Violation]:
    depots = {depot.id for depot in problem.depots}
    groups = [(index, trip.depot, trip.loads) for index, trip in enumerate(plan.trips)]
    for index, depot, loads in [*groups, *((None, pickup.depot, (pickup.load,)) for pickup, _ in plan.pickups())]:
        if depot not in depots:
            text = tr("The plan ships from {place}, which is not a depot.").format(place=problem.label(depot))
            yield Violation("unknown", text, index)
        for load in loads:
            if problem.cargo(load, plan.cuts) is None:
                text = tr("The plan serves {order}, but there is no such order.")
                yield Violation("unknown", text.format(order=problem.load_label(load)), index, order=load.order)
    for index, trip in enumerate(plan.trips):
        if trip.vehicle not in problem.vehicle_by_id:
            text = tr("The plan uses {truck}, which is not in Vehicles.").format(truck=trip.vehicle)
            yield Violation("unknown", text, index)


def _cuts(problem: Problem, plan: Plan, served: Sequence[LoadReport]) -> Iterator[Violation]:
    ways: dict[str, set[Way]] = {}
    for report in served:
        if report.cargo.load.part:
            ways.setdefault(report.cargo.order.id, set()).add(report.way)
    for order in (problem.order_by_id[id_] for id_ in ways):
        if not problem.may_split(order):
            text = tr("{order} travels in several loads, and may not be split.")
        elif not cut_adds_up(order, plan.cuts[order.id]):
            text = tr("The loads of {order} do not add up to the order.")
        elif breaks_a_unit(order, plan.cuts[order.id]):
            text = tr("{order} is ordered in whole units, and one of its loads holds a part of one.")
        elif {"truck", "carrier"} <= ways[order.id]:
            text = tr("{order} goes partly by haulier, who takes only a whole order.")
        else:
            continue
        yield Violation(
            "cut", text.format(order=problem.order_label(order.id)), None, problem.place_of(order, plan), order.id
        )


def _fleet(problem: Problem, trucks: Sequence[TruckReport]) -> Iterator[Violation]:
    used: Counter[str] = Counter()
    for report in sorted(trucks, key=lambda report: report.truck.number):
        vehicle = problem.vehicle_by_id[report.truck.vehicle]
        used[vehicle.id] += 1
        if (count := used[vehicle.id]) > vehicle.count:
            text = trn(
                "The plan needs {count} truck of {vehicle}; the fleet has {fleet}.",
                "The plan needs {count} trucks of {vehicle}; the fleet has {fleet}.",
                count,
            )
            text = text.format(count=amount(count), vehicle=vehicle.id, fleet=vehicle.count)
            yield Violation("fleet", text, report.trips[0].index)


def _stock(problem: Problem, depots: Sequence[DepotReport]) -> Iterator[Violation]:
    for report in depots:
        for product, units in report.quantities.items():
            held = problem.stock_of(report.depot, product)
            if units > held + TOLERANCE:
                text = tr("{depot} ships {units} of {product} and holds {held}.").format(
                    depot=problem.label(report.depot), units=amount(units), product=product, held=amount(held)
                )
                yield Violation("stock", text, place=report.depot)


def _term(problem: Problem, plan: Plan, report: LoadReport) -> Iterator[Violation]:
    order, offer = report.cargo.order, report.offer
    term = plan.terms.get(order.id)
    if report.way == "carrier" and order.carrier_price is None:
        yield _of_load(problem, report, "carrier", tr("{order} goes by haulier, and has no Carrier price."))
    if offer is None and (term is not None or order.offers):
        text = tr("{order} has no term.") if term is None else tr("{order} does not accept {term}.")
    elif (report.way == "collected") == bool(offer and offer.collected):
        return
    elif report.way == "collected":
        text = tr("{order} is collected by the buyer, which needs a term such as EXW.")
    elif report.way == "truck":
        text = tr("{order} is on a truck, but under {term} the buyer collects.")
    else:
        text = tr("{order} goes by haulier, but under {term} the buyer collects.")
    yield _of_load(problem, report, "term", text, term=term)


def _sailing(problem: Problem, plan: Plan, report: LoadReport) -> Iterator[Violation]:
    order, named = report.cargo.order, plan.sailings.get(report.cargo.order.id)
    if not order.destination or report.way == "collected":
        text = tr("{order} is booked on {sailing}, and takes no sailing.") if named else ""
    elif report.sailing is None:
        text = tr("{order} has no sailing to {destination}.")
    else:
        text = (
            tr("{sailing} does not take {order} to {destination}.")
            if report.sailing.destination != order.destination
            else ""
        )
    if text:
        yield _of_load(problem, report, "sailing", text, sailing=named, destination=order.destination)


def _pins(problem: Problem, plan: Plan, report: LoadReport) -> Iterator[Violation]:
    order, locks = report.cargo.order.id, problem.locks
    vehicle = report.trip.trip.vehicle if report.trip else None
    chosen = report.depot, vehicle, plan.terms.get(order), plan.sailings.get(order)
    if order in locks.cuts and locks.cuts[order] != plan.cuts.get(order):
        yield _of_load(problem, report, "lock", tr("{order} is pinned to other loads."))
    for pins, actual in zip((locks.depots, locks.vehicles, locks.terms, locks.sailings), chosen, strict=True):
        pinned = pins.get(order)
        if pinned is not None and pinned != actual:
            pin = problem.label(pinned) if pins is locks.depots else pinned
            yield _of_load(problem, report, "lock", tr("{order} is pinned to {pin}."), pin=pin)


def _locked_trips(problem: Problem, plan: Plan, served: Sequence[LoadReport]) -> Iterator[Violation]:
    placed, driven = {report.cargo.load for report in served}, set(plan.weeks().values())
    for week in Plan(problem.locks.trips).weeks().values():
        if week not in driven and any(placed.intersection(loads) for _, _, loads in week):
            text = tr("The locked route of {vehicle} from {depot} is not in the plan.")
            yield Violation("lock", text.format(vehicle=week[0][0], depot=problem.label(week[0][1])))


def _of_load(problem: Problem, report: LoadReport, kind: ViolationKind, text: str, **names: object) -> Violation:
    order = report.cargo.order
    message = text.format(order=problem.order_label(order.id), **names)
    place = report.sailing.port if report.sailing else order.customer if order.customer in problem.index else None
    return Violation(kind, message, report.trip.index if report.trip else None, place, order.id)
