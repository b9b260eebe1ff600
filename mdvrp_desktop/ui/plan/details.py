"""What hovering over a place, an order or a route says, as lines of plain text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import isfinite

from mdvrp_desktop.domain.choices import loads_served, slack
from mdvrp_desktop.domain.entities import Place, Sailing
from mdvrp_desktop.domain.evaluation import TripReport
from mdvrp_desktop.domain.named_places import named_term
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.reports.leg_notes import fallback_notes
from mdvrp_desktop.reports.summaries.columns import due_cell
from mdvrp_desktop.ui.formatting import clock, duration, km, money, number, percent, quantity
from mdvrp_desktop.ui.places import orders_at, ports_of

_MOST_PRODUCTS, _MOST_ORDERS, _MOST_SAILINGS = 6, 10, 8


def place_details(problem: Problem, result: Result | None, place: Place, only: Sequence[str] = ()) -> list[str]:
    """One order is told in full, and several in a line each. `only` picks among the place's orders."""
    lines = [f"{place.name} ({place.id})" if place.label != place.id else place.id, place.address]
    orders = orders_at(problem, result.plan if result else None, place.id)
    orders = [problem.order_by_id[id_] for id_ in dict.fromkeys(only) if id_ in problem.order_by_id] or orders
    is_port = place.id in ports_of(problem)
    lines += _depot(problem, result, place) if place.is_depot else []
    lines += _port(problem, result, place) if is_port and not only else []
    if len(orders) == 1:
        lines += _order(problem, result, orders[0])
    elif orders or not (place.is_depot or is_port):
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


def order_details(problem: Problem, result: Result | None, order: Order) -> list[str]:
    """For an order that is at no place, as one for a buyer abroad may be."""
    violations = result.evaluation.violations if result else ()
    lines = [*_order(problem, result, order), *(f"⚠ {v.message}" for v in violations if v.order == order.id)]
    return list(filter(None, lines))


def trip_name(result: Result, report: TripReport) -> str:
    """Its truck's, with its number where that drives several."""
    trips = sum(trip.truck == report.trip.truck for trip in result.plan.trips)
    return tr("{truck} (trip {number})").format(truck=report.truck, number=report.number) if trips > 1 else report.truck


def trip_details(problem: Problem, result: Result, report: TripReport) -> list[str]:
    settings = problem.settings
    lines = [
        tr("{truck} from {depot}").format(truck=trip_name(result, report), depot=problem.label(report.trip.depot)),
        tr("Stops: {stops}, {km}, {fill} full").format(
            stops=len(report.calls), km=km(report.km), fill=percent(report.fill)
        ),
    ]
    if problem.has_order_numbers or settings.unit:
        count, units = len({load.order for load in report.trip.loads}), sum(report.quantities.values())
        text = trn("{count} order, {quantity}", "{count} orders, {quantity}", count)
        lines.append(text.format(count=count, quantity=quantity(units, settings)))
    lines.append(tr("Cost: {cost}").format(cost=money(report.cost.total, settings.currency)))
    end = problem.label(report.path[-1])
    if problem.has_times:
        text = tr("Leaves {leaves}, returns {returns}")
        if report.ends_at != report.trip.depot:
            text = (
                tr("Leaves {leaves}, reaches {end} {returns}")
                if report.ends_at
                else tr("Leaves {leaves}, done {returns}")
            )
        lines.append(
            text.format(leaves=clock(report.leaves, settings), returns=clock(report.returns, settings), end=end)
        )
    elif report.ends_at not in (None, report.trip.depot):
        lines.append(tr("Goes on to {end}").format(end=end))
    if report.ends_at is None:
        lines.append(tr("One way: ends at {end}").format(end=end))
    if report.estimated_legs:
        text = tr("Legs estimated from coordinates: {estimated} of {legs}")
        lines.append(text.format(estimated=report.estimated_legs, legs=len(report.path) - 1))
    lines += fallback_notes(problem, [report])
    if problem.locks.holds(report.trip):
        lines.append(tr("Locked"))
    return lines + [f"⚠ {v.message}" for v in result.evaluation.violations if v.trip == report.index]


def whereabouts(problem: Problem, result: Result, which: Load) -> str:
    """A load of a split order says which it is."""
    way, parts = _way(problem, result, which), len(result.plan.loads_of(which.order))
    return tr("Load {part} of {parts}: {way}").format(part=which.part, parts=parts, way=way) if which.part else way


def _way(problem: Problem, result: Result, which: Load) -> str:
    if (load := result.evaluation.served.get(which)) is None:
        return tr("Not served")
    depot = problem.label(load.depot)
    if load.trip is None:
        text = tr("Collected by the buyer at {depot}") if load.way == "collected" else tr("By haulier from {depot}")
        return text.format(depot=depot)
    handover = load.handover
    stop = next(at for at, call in enumerate(load.trip.calls, 1) if any(each is handover for each in call.handovers))
    return tr("Stop {stop} of {truck} from {depot}").format(stop=stop, truck=trip_name(result, load.trip), depot=depot)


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


def _port(problem: Problem, result: Result | None, place: Place) -> Iterator[str]:
    """The sailings that have bookings come first."""
    booked = Counter(result.plan.sailings.values() if result else ())
    sailings = [sailing for sailing in problem.sailings if sailing.port == place.id]
    yield tr("Port") if sailings else tr("Port, with no sailing")
    for sailing in sorted(sailings, key=lambda each: (not booked[each.id], each.cut_off))[:_MOST_SAILINGS]:
        count = booked[sailing.id]
        orders = trn("{count} order", "{count} orders", count).format(count=count) if count else ""
        yield "    " + "  ·  ".join(filter(None, [*_sailing(problem, sailing), orders]))
    if (more := len(sailings) - _MOST_SAILINGS) > 0:
        yield "    " + trn("and {count} more sailing", "and {count} more sailings", more).format(count=more)


def _sailing(problem: Problem, sailing: Sailing) -> Iterator[str]:
    yield tr("{sailing} to {destination}").format(sailing=sailing.id, destination=sailing.destination)
    if (cut_off := due_cell(problem, sailing.cut_off)) is not None:
        yield tr("Cut-off {time}").format(time=clock(cut_off, problem.settings))


def _term(problem: Problem, result: Result, order: Order) -> str:
    plan, loads = result.plan, loads_served(result.plan, result.evaluation, order.id)
    offer, sailing = problem.offer_of(order, plan), problem.sailing_of(order, plan)
    return named_term(problem, order, offer, sailing, loads[0].depot if loads else None)


def _orders(problem: Problem, result: Result | None, orders: list[Order]) -> list[str]:
    lines, settings = [], problem.settings
    for order in orders[:_MOST_ORDERS]:
        facts = [problem.order_label(order.id) if order.destination else order.id, quantity(order.units, settings)]
        facts += [_term(problem, result, order), result.plan.sailings.get(order.id, "")] if result else []
        if (due := due_cell(problem, order.due)) is not None:
            facts.append(tr("Due {time}").format(time=clock(due, settings)))
        lines.append("  ·  ".join(filter(None, facts)))
        if result is not None:
            lines += [f"    {whereabouts(problem, result, load)}" for load in result.plan.loads_of(order.id)]
        lines += [f"    {order.note}"] if order.note else []
    if (more := len(orders) - _MOST_ORDERS) > 0:
        lines.append(trn("and {count} more order", "and {count} more orders", more).format(count=more))
    return lines


def _order(problem: Problem, result: Result | None, order: Order) -> Iterator[str]:
    settings, locks = problem.settings, problem.locks
    if order.numbered:
        yield tr("Order {number}").format(number=order.id)
    if order.destination:
        yield tr("For {buyer}, to {destination}").format(
            buyer=problem.label(order.customer), destination=order.destination
        )
    yield from _shortened([f"{name}: {quantity(units, settings)}" for name, units in order.quantities.items()])
    if order.ready:
        yield tr("Ready {time}").format(time=clock(order.ready, settings))
    if order.not_before:
        yield tr("Not before {time}").format(time=clock(order.not_before, settings))
    if (due := due_cell(problem, order.due)) is not None:
        yield tr("Due {time}").format(time=clock(due, settings))
    yield from _going(problem, result, order) if result else ()
    if result and (offer := problem.offer_of(order, result.plan)):
        yield tr("Term: {term}, {cost}").format(
            term=_term(problem, result, order), cost=money(offer.net, settings.currency)
        )
    elif order.offers:
        yield tr("Terms: {terms}").format(terms="/".join(each.term for each in order.offers))
    if order.carrier_price is not None:
        yield tr("Carrier price: {price}").format(price=money(order.carrier_price, settings.currency))
    pins = [problem.label(locks.depots.get(order.id, "")), locks.vehicles.get(order.id), locks.terms.get(order.id)]
    pins.append(locks.sailings.get(order.id))
    if parts := len(locks.cuts.get(order.id, ())):
        pins.append(trn("{count} load", "{count} loads", parts).format(count=parts))
    if any(pins):
        yield tr("Pinned to {pins}").format(pins=", ".join(filter(None, pins)))
    yield order.note


def _going(problem: Problem, result: Result, order: Order) -> Iterator[str]:
    settings = problem.settings
    for load in result.plan.loads_of(order.id):
        yield whereabouts(problem, result, load)
        report = result.evaluation.served.get(load)
        if problem.has_times and report and (handover := report.handover):
            text = tr("Arrives {arrival}, leaves {departure}")
            yield (tr("Arrives {arrival}, waits {wait}, leaves {departure}") if handover.waiting else text).format(
                arrival=clock(handover.arrival, settings),
                wait=duration(handover.waiting),
                departure=clock(handover.departure, settings),
            )
    if sailing := problem.sailing_of(order, result.plan):
        hours = slack(loads_served(result.plan, result.evaluation, order.id))
        spare = [] if hours is None else [tr("Slack {hours}").format(hours=duration(hours))]
        yield "  ·  ".join([*_sailing(problem, sailing), *spare])


def _shortened(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_PRODUCTS:
        return lines
    more = tr("and {0} more products").format(len(lines) - _MOST_PRODUCTS + 1)
    return [*lines[: _MOST_PRODUCTS - 1], more]
