"""What hovering over a place, an order or a route says, as lines of plain text."""

from collections.abc import Iterator, Sequence
from math import isfinite

from mdvrp_desktop.domain.entities import Place
from mdvrp_desktop.domain.evaluation import LoadReport, TripReport
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.reports.leg_notes import fallback_notes
from mdvrp_desktop.reports.summaries.columns import due_cell
from mdvrp_desktop.ui.formatting import clock, duration, km, money, number, percent, quantity

_MOST_PRODUCTS, _MOST_ORDERS = 6, 10


def place_details(problem: Problem, result: Result | None, place: Place, only: Sequence[str] = ()) -> list[str]:
    """One order is told in full, and several in a line each. `only` picks among the place's orders."""
    lines = [f"{place.name} ({place.id})" if place.label != place.id else place.id, place.address]
    orders = [order for order in problem.orders_by_customer.get(place.id, ()) if not only or order.id in only]
    if place.is_depot:
        lines += _depot(problem, result, place)
    elif len(orders) == 1:
        lines += _order(problem, result, orders[0])
    else:
        lines += _orders(problem, result, orders) or [tr("No order")]
    if isfinite(place.closes):
        lines.append(tr("Closes {time}").format(time=clock(place.closes, problem.settings)))
    if place.trucks:
        lines.append(tr("Admits only: {trucks}").format(trucks=", ".join(place.trucks)))
    if place.x is None or place.y is None:
        lines.append(tr("No coordinates: placed from the distances"))
    elif place.approximate:
        lines.append(tr("Approximate position: the town's centre"))
    lines.append(place.note)
    ids, violations = {order.id for order in orders}, result.evaluation.violations if result else ()
    lines += [f"⚠ {v.message}" for v in violations if (v.order in ids if v.order else v.place == place.id)]
    return list(filter(None, lines))


def trip_details(problem: Problem, result: Result, report: TripReport) -> list[str]:
    settings = problem.settings
    lines = [
        tr("{truck} from {depot}").format(truck=report.truck, depot=problem.label(report.trip.depot)),
        tr("Stops: {stops}, {km}, {fill} full").format(
            stops=len(report.calls), km=km(report.km), fill=percent(report.fill)
        ),
    ]
    if problem.has_order_numbers or settings.unit:
        count, units = len({load.order for load in report.trip.loads}), sum(report.quantities.values())
        text = trn("{count} order, {quantity}", "{count} orders, {quantity}", count)
        lines.append(text.format(count=count, quantity=quantity(units, settings)))
    lines.append(tr("Cost: {cost}").format(cost=money(report.cost.total, settings.currency)))
    if problem.has_times:
        text = tr("Leaves {leaves}, returns {returns}")
        lines.append(text.format(leaves=clock(report.leaves, settings), returns=clock(report.returns, settings)))
    if report.estimated_legs:
        text = tr("Legs estimated from coordinates: {estimated} of {legs}")
        lines.append(text.format(estimated=report.estimated_legs, legs=len(report.path) - 1))
    lines += fallback_notes(problem, [report])
    if problem.locks.holds(report.trip):
        lines.append(tr("Locked"))
    return lines + [f"⚠ {v.message}" for v in result.evaluation.violations if v.trip == report.index]


def whereabouts(problem: Problem, load: LoadReport | None) -> str:
    if load is None:
        return tr("Not served")
    depot = problem.label(load.depot)
    if load.trip is None:
        text = tr("Collected by the buyer at {depot}") if load.way == "collected" else tr("By haulier from {depot}")
        return text.format(depot=depot)
    handover = load.handover
    stop = next(at for at, call in enumerate(load.trip.calls, 1) if any(each is handover for each in call.handovers))
    return tr("Stop {stop} of {truck} from {depot}").format(stop=stop, truck=load.trip.truck, depot=depot)


def _depot(problem: Problem, result: Result | None, place: Place) -> Iterator[str]:
    report = next((each for each in result.evaluation.depots if each.depot == place.id), None) if result else None
    if report is None:
        yield tr("Depot")
        return
    yield tr("Depot. Trucks: {0}, {1}").format(report.trucks, km(report.km))
    lines = []
    for product, units in report.quantities.items():
        held = problem.stock_of(place.id, product)
        text = tr("{0}: {1} of {2}") if isfinite(held) else "{0}: {1}"
        lines.append(text.format(product, number(units), number(held)))
    yield from _shortened(lines)


def _orders(problem: Problem, result: Result | None, orders: list[Order]) -> list[str]:
    lines, settings = [], problem.settings
    for order in orders[:_MOST_ORDERS]:
        facts = [order.id, quantity(order.units, settings), result.plan.terms.get(order.id) if result else None]
        if (due := due_cell(problem, order.due)) is not None:
            facts.append(tr("Due {time}").format(time=clock(due, settings)))
        lines.append("  ·  ".join(filter(None, facts)))
        if result is not None:
            served = map(result.evaluation.served.get, result.plan.loads_of(order.id))
            lines += [f"    {way}" for way in dict.fromkeys(whereabouts(problem, load) for load in served)]
        lines += [f"    {order.note}"] if order.note else []
    if (more := len(orders) - _MOST_ORDERS) > 0:
        lines.append(trn("and {count} more order", "and {count} more orders", more).format(count=more))
    return lines


def _order(problem: Problem, result: Result | None, order: Order) -> Iterator[str]:
    settings, locks = problem.settings, problem.locks
    if order.numbered:
        yield tr("Order {number}").format(number=order.id)
    yield from _shortened([f"{name}: {quantity(units, settings)}" for name, units in order.quantities.items()])
    if order.ready:
        yield tr("Ready {time}").format(time=clock(order.ready, settings))
    if order.not_before:
        yield tr("Not before {time}").format(time=clock(order.not_before, settings))
    if (due := due_cell(problem, order.due)) is not None:
        yield tr("Due {time}").format(time=clock(due, settings))
    for load in result.plan.loads_of(order.id) if result else ():
        report = result.evaluation.served.get(load) if result else None
        way = whereabouts(problem, report)
        yield tr("Load {part}: {way}").format(part=load.part, way=way) if load.part else way
        if problem.has_times and report and (handover := report.handover):
            text = tr("Arrives {arrival}, leaves {departure}")
            yield (tr("Arrives {arrival}, waits {wait}, leaves {departure}") if handover.waiting else text).format(
                arrival=clock(handover.arrival, settings),
                wait=duration(handover.waiting),
                departure=clock(handover.departure, settings),
            )
    if offer := result and order.offer(result.plan.terms.get(order.id)):
        yield tr("Term: {term}, {cost}").format(term=offer.term, cost=money(offer.net, settings.currency))
    elif order.offers:
        yield tr("Terms: {terms}").format(terms="/".join(each.term for each in order.offers))
    if order.carrier_price is not None:
        yield tr("Carrier price: {price}").format(price=money(order.carrier_price, settings.currency))
    pins = [problem.label(locks.depots.get(order.id, "")), locks.vehicles.get(order.id), locks.terms.get(order.id)]
    if any(pins):
        yield tr("Pinned to {pins}").format(pins=", ".join(filter(None, pins)))
    yield order.note


def _shortened(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_PRODUCTS:
        return lines
    more = tr("and {0} more products").format(len(lines) - _MOST_PRODUCTS + 1)
    return [*lines[: _MOST_PRODUCTS - 1], more]
