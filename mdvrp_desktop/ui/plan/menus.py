"""The menus of an order, of the orders at a place, and of a route."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from mdvrp_desktop.domain import lock_edits
from mdvrp_desktop.domain.lock_edits import PinKind
from mdvrp_desktop.domain.named_places import named_term
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Pickup
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.slots import spare_vehicles
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import menu_text, quantity
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.plan.changes import Changes, Loads, name_of
from mdvrp_desktop.ui.plan.details import trip_name, whereabouts
from mdvrp_desktop.ui.plan.lock_notes import sailing_name
from mdvrp_desktop.ui.plan.menu_parts import Choice, ChoiceMenu, add_action, add_lazy_menu, add_remark, add_title
from mdvrp_desktop.ui.plan.plan_editing import PlanEditor
from mdvrp_desktop.ui.plan.splits import add_split_actions
from mdvrp_desktop.ui.plan.trip_changes import has_weeks, other_trucks, shift_trip

EARLIER_KEY, LATER_KEY, LEAVE_OUT_KEY, LOCK_KEY = "Alt+Up", "Alt+Down", "Del", "Ctrl+L"
_BEST_SLOTS = 8


def menu_for(editor: PlanEditor, orders: Sequence[str] = (), trip: int | None = None, loads: Loads = ()) -> QMenu:
    """For the orders at one place, a trip or both. `loads` picks among those of split orders.

    The menu deletes itself when it closes.
    """
    menu, changes = QMenu(editor.widget), editor.changes
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    problem = changes.problem if changes else editor.document.problem
    orders = [order for order in dict.fromkeys(orders) if problem and order in problem.order_by_id]
    if problem and orders:
        loads = loads or [
            load for each in orders for load in (changes.plan.loads_of(each) if changes else [Load(each)])
        ]
        add_title(menu, name_of(problem, loads, changes.plan.cuts if changes else {}))
        if changes is None:
            add_remark(menu, editor.refusal)
        _add_orders(editor, problem, loads, menu, with_the_selected=True)
        if trip is None and changes:
            trip = changes.trip_of(loads)
    if trip is not None:
        _add_trip_actions(menu, editor, trip)
    return menu


def _add_orders(
    editor: PlanEditor, problem: Problem, loads: Loads, menu: QMenu, with_the_selected: bool = False
) -> None:
    """What can be done with them all, then a submenu for each. Pins are there before any plan is."""
    changes, orders = editor.changes, list(dict.fromkeys(load.order for load in loads))
    if changes and len(orders) == len(loads):
        _add_moves(editor, changes, loads, menu)
    elif changes and len(orders) == 1:
        for load in loads:
            title = tr("Load {part} of {parts}").format(part=load.part, parts=len(changes.plan.loads_of(load.order)))
            add_lazy_menu(menu, title, partial(_add_moves, editor, changes, [load]))
    if changes and len(orders) == 1 and problem.order_by_id[orders[0]].offers:
        ChoiceMenu(tr("&Term"), menu, editor, partial(_terms, changes, orders[0]))
    if changes and len(orders) == 1 and problem.order_by_id[orders[0]].destination:
        add_action(menu, tr("Other ports and sailin&gs"), partial(_show_choices, editor.document, orders[0]))
    if len(orders) == 1 and editor.document.problem is not None and not editor.document.solving:
        add_split_actions(menu, editor, problem, problem.order_by_id[orders[0]])
    if not editor.document.solving:
        picked = editor.document.selection.picked
        selected = picked.all_orders(problem, editor.document.shown_plan) if with_the_selected else []
        if set(orders) < set(selected):
            text = trn("{count} selected order", "{count} selected orders", len(selected))
            add_title(menu, text.format(count=len(selected)))
        _add_pins(menu, editor, problem, selected if set(orders) < set(selected) else orders)
    if len(orders) > 1:
        add_title(menu, tr("One at a time"))
        for title, part in _parts(problem, changes, loads):
            add_lazy_menu(menu, title, partial(_add_orders, editor, problem, part))


def _show_choices(document: Document, order: str) -> None:
    document.selection.pick(orders=[order])
    document.selection.choices_requested.emit()


def _parts(problem: Problem, changes: Changes | None, loads: Loads) -> Iterator[tuple[str, Loads]]:
    """Each call that has several of the loads but not all, then each order."""
    for report in changes.reports.values() if changes else ():
        for number, call in enumerate(report.calls, start=1) if not set(loads).isdisjoint(report.trip.loads) else ():
            part = [each.cargo.load for each in call.handovers if each.cargo.load in loads]
            if changes and 1 < len(part) < len(loads):
                text = trn("Stop {stop} of {truck}: {count} order", "Stop {stop} of {truck}: {count} orders", len(part))
                yield text.format(stop=number, truck=trip_name(changes.result, report), count=len(part)), part
    for order in (problem.order_by_id[each] for each in dict.fromkeys(load.order for load in loads)):
        part = [load for load in loads if load.order == order.id]
        name = order.id if order.numbered and not order.destination else problem.order_label(order.id)
        facts = [name, quantity(order.units, problem.settings)]
        if changes and len(part) == 1:
            facts.append(whereabouts(problem, changes.result, part[0]))
        yield "  ·  ".join(facts), part


def _add_moves(editor: PlanEditor, changes: Changes, loads: Loads, menu: QMenu) -> None:
    ChoiceMenu(tr("&Move to"), menu, editor, partial(_slots, changes, loads), _BEST_SLOTS)
    if changes.trip_of(loads) is not None:
        for text, steps, key in ((tr("Visit &earlier"), -1, EARLIER_KEY), (tr("Visit &later"), 1, LATER_KEY)):
            change = changes.shift(loads, steps)
            add_action(menu, text, partial(editor.apply, change) if change else None, key)
    if changes.may_collect(loads):
        ChoiceMenu(tr("Buyer &collects at"), menu, editor, partial(_pickups, changes, loads, by_carrier=False))
    if changes.may_send(loads):
        ChoiceMenu(tr("Send by haul&ier from"), menu, editor, partial(_pickups, changes, loads, by_carrier=True))
    if sent := [pickup.load for pickup in changes.plan.by_carrier if pickup.load in loads]:
        add_action(menu, tr("Take &back from the haulier"), partial(editor.make, partial(changes.take_back, sent)))
    if any(load in changes.result.evaluation.served for load in loads):
        add_action(menu, tr("Leave &unserved"), lambda: editor.apply(changes.leave_out(loads)), LEAVE_OUT_KEY)


def _slots(changes: Changes, loads: Loads) -> Iterator[Choice]:
    """Without those that would leave things as they are."""
    now, problem = changes.trip_of(loads), changes.problem
    trip = None if now is None else changes.plan.trips[now]
    alone = trip if trip and len(trip.loads) == len(loads) and changes.week(trip.truck) == [now] else None
    for slot in changes.slots(loads):
        depot = problem.label(slot.depot)
        if slot.trip is not None:
            same = slot.trip == now
            text = tr("{truck} from {depot}").format(truck=changes.truck(slot.trip), depot=depot)
        elif changes.week(slot.truck) and not (alone and alone.truck == slot.truck):
            same = changes.move_to(loads, slot).plan == changes.plan
            text = tr("New trip: {truck} from {depot}").format(truck=changes.truck_name(slot.truck), depot=depot)
        else:
            same = alone is not None and (alone.vehicle, alone.depot) == (slot.truck.vehicle, slot.depot)
            text = tr("New route: {vehicle} from {depot}").format(vehicle=slot.truck.vehicle, depot=depot)
        if not same:
            yield text, partial(changes.move_to, loads, slot)


def _pickups(changes: Changes, loads: Loads, by_carrier: bool) -> Iterator[Choice]:
    pickups = changes.plan.by_carrier if by_carrier else changes.plan.collections
    for depot in changes.problem.depots:
        now = all(Pickup(load, depot.id) in pickups for load in loads)
        yield depot.label, None if now else partial(changes.send if by_carrier else changes.collect, loads, depot.id)


def _terms(changes: Changes, order: str) -> Iterator[Choice]:
    problem, ordered = changes.problem, changes.problem.order_by_id[order]
    sailing = problem.sailing_of(ordered, changes.plan)
    for offer in sorted(ordered.offers, key=lambda offer: offer.on(sailing, ordered.units).net):
        name = named_term(problem, ordered, offer, sailing, None)
        text = tr("{term} (the buyer collects)").format(term=name) if offer.collected else name
        yield text, None if changes.plan.terms.get(order) == offer.term else partial(changes.term, order, offer.term)


def _add_pins(menu: QMenu, editor: PlanEditor, problem: Problem, orders: list[str]) -> None:
    terms = [{offer.term for offer in problem.order_by_id[order].offers} for order in orders]
    ships = [{sailing.id for sailing in problem.sailings_for(problem.order_by_id[order])} for order in orders]
    shared = [sailing.id for sailing in problem.sailings if all(sailing.id in each for each in ships)]
    options: dict[PinKind, tuple[str, dict[str, str]]] = {
        "depots": (tr("Pin to &depot"), {depot.id: depot.label for depot in problem.depots}),
        "vehicles": (tr("Pin to truc&k"), {vehicle.id: vehicle.id for vehicle in problem.vehicles}),
        "terms": (tr("Pin to te&rm"), {term: term for term in sorted(set.intersection(*terms))}),
        "sailings": (tr("Pin to sailing"), {ship: sailing_name(problem, ship) for ship in shared}),
    }
    for kind, (title, names) in options.items():
        pinned = set(map(lock_edits.pins_of(editor.document.locks, kind).get, orders))
        if not names:
            continue
        submenu = menu.addMenu(title)
        if pinned != {None}:
            submenu.setIcon(icon("lock"))
        for value, name in [(None, tr("Not pinned")), *names.items()]:
            action = add_action(submenu, menu_text(name), partial(editor.pin, problem, kind, orders, value))
            if pinned == {value}:
                action.setIcon(icon("ok", "accent"))


def _add_trip_actions(menu: QMenu, editor: PlanEditor, trip: int) -> None:
    document, changes = editor.document, editor.changes
    if changes is None:
        if menu.isEmpty():
            add_remark(menu, editor.refusal)
        return
    add_title(menu, changes.truck(trip))
    loads = changes.plan.trips[trip].loads
    if has_weeks(changes):
        ChoiceMenu(
            tr("Move the trip to a&nother truck"), menu, editor, partial(other_trucks, changes, trip), _BEST_SLOTS
        )
    if len(changes.week(changes.plan.trips[trip].truck)) > 1:
        for text, steps in ((tr("Drive the trip earlier"), -1), (tr("Drive the trip later"), 1)):
            change = shift_trip(changes, trip, steps)
            add_action(menu, text, partial(editor.apply, change) if change else None)
    ChoiceMenu(tr("Ch&ange truck"), menu, editor, partial(_vehicles, changes, trip))
    ChoiceMenu(tr("&Swap trucks with"), menu, editor, partial(_swaps, changes, trip))
    ChoiceMenu(tr("Change de&pot"), menu, editor, partial(_depots, changes, trip))
    reverse = partial(editor.apply, changes.reverse(trip))
    add_action(menu, tr("Re&verse the route"), reverse if len(loads) > 1 else None)
    text = editor.lock_caption(changes, trip)
    add_action(menu, text, partial(editor.toggle_lock, [trip]), LOCK_KEY).setIcon(icon("lock"))
    add_action(menu, tr("Show only t&his truck"), partial(document.selection.set_filter, None, trip))


def _vehicles(changes: Changes, trip: int) -> Iterator[Choice]:
    spare = spare_vehicles(changes.problem, changes.plan)
    for vehicle in changes.problem.vehicles:
        if vehicle.id == changes.plan.trips[trip].vehicle:
            yield vehicle.id, None
        else:
            text = vehicle.id if vehicle in spare else tr("{vehicle} (none to spare)").format(vehicle=vehicle.id)
            yield text, partial(changes.vehicle, trip, vehicle.id)


def _swaps(changes: Changes, trip: int) -> Iterator[Choice]:
    for other, report in changes.reports.items():
        if report.number == 1 and report.trip.vehicle != changes.plan.trips[trip].vehicle:
            yield report.truck, partial(changes.swap, trip, other)


def _depots(changes: Changes, trip: int) -> Iterator[Choice]:
    for depot in changes.problem.depots:
        now = depot.id == changes.plan.trips[trip].depot
        yield depot.label, None if now else partial(changes.depot, trip, depot.id)
