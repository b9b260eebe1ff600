"""The menus of a customer and of a route. Each choice shows what it would cost before it is made."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from time import perf_counter

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidgetAction

from mdvrp_desktop.domain import edits, lock_edits
from mdvrp_desktop.domain.lock_edits import PinKind
from mdvrp_desktop.domain.plan import Stop
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.formatting import label, menu_text, tooltip
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.plan.changes import Change, Changes, effect_of
from mdvrp_desktop.ui.plan.hand import Hand
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, theme

EARLIER_KEY, LATER_KEY, LEAVE_OUT_KEY, LOCK_KEY = "Alt+Up", "Alt+Down", "Del", "Ctrl+L"
_BEST_PLACES = 8
_WIDEST_REMARK = 420
_PRICING_SECONDS = 0.04

Choice = tuple[str, Callable[[], Change] | None]
"""A text, and the change that it makes. None marks what the plan has now."""


class ChoiceMenu(QMenu):
    """Lists its choices when it opens, and prices them a few at a time so that a large plan keeps the menu lively."""

    def __init__(self, title: str, parent: QMenu, hand: Hand, choices: Callable[[], Iterable[Choice]]) -> None:
        super().__init__(title, parent)
        self._hand, self._changes, self._choices = hand, hand.changes, choices
        self._unpriced: list[tuple[QAction, Callable[[], Change]]] = []
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._price)
        self.setToolTipsVisible(True)
        self.aboutToShow.connect(self._fill)
        self.aboutToHide.connect(self._timer.stop)
        parent.addMenu(self)

    def _fill(self) -> None:
        for text, change in self._choices() if self.isEmpty() else ():
            action = self.addAction(menu_text(text))
            if change is None:
                action.setIcon(icon("ok", "accent"))
            else:
                action.triggered.connect(partial(self._choose, change))
                self._unpriced.append((action, change))
        if self.isEmpty():
            self.addAction(tr("None")).setEnabled(False)
        self._price()

    def _choose(self, change: Callable[[], Change]) -> None:
        self._hand.apply(change())

    def _price(self) -> None:
        until = perf_counter() + _PRICING_SECONDS
        while self._changes and self._unpriced and perf_counter() < until:
            action, change = self._unpriced.pop(0)
            effect = effect_of(self._changes.problem, self._changes.result, change().plan)
            action.setText(f"{action.text()}\t{menu_text(effect.difference)}")
            action.setToolTip(tooltip("\n".join(effect.broken) or tr("Breaks no limit")))
            if effect.broken:
                action.setIcon(icon("warning", "bad"))
        if self._unpriced:
            self._timer.start()


def _add_action(menu: QMenu, text: str, slot: Callable[[], object] | None, key: str = "") -> QAction:
    """Without a slot the action is disabled. The key is only shown: the lists handle it."""
    keys = QKeySequence(key).toString(QKeySequence.SequenceFormat.NativeText)
    action = menu.addAction(f"{text}\t{keys}" if key else text)
    action.setEnabled(slot is not None)
    if slot is not None:
        action.triggered.connect(lambda: slot())
    return action


def _add_title(menu: QMenu, text: str) -> None:
    if not menu.isEmpty():
        menu.addSeparator()
    add_remark(menu, text)


def add_remark(menu: QMenu, text: str) -> None:
    """Readable, where a disabled action would be faint."""
    line = label(menu.fontMetrics().elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, _WIDEST_REMARK))
    line.setContentsMargins(MEDIUM, SMALL, MEDIUM, SMALL)
    line.setStyleSheet(f"color: {theme.colors.muted}")
    action = QWidgetAction(menu)
    action.setText(menu_text(text))
    action.setDefaultWidget(line)
    action.setEnabled(False)
    menu.addAction(action)


def menu_for(hand: Hand, customer: str | None, load: Stop | None, route: int | None) -> QMenu:
    """For a customer, a route or both. The menu deletes itself when it closes."""
    menu, result = QMenu(hand.widget), hand.document.shown_result
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    if customer is not None:
        _add_customer_actions(menu, hand, customer, load)
        if route is None and result is not None:
            route = edits.route_of(result.plan, load or Stop(customer))
    if route is not None:
        _add_route_actions(menu, hand, route)
    return menu


def _add_customer_actions(menu: QMenu, hand: Hand, customer: str, load: Stop | None = None) -> None:
    """`load` picks one load of a split order; otherwise each has a submenu. Pins are there before any plan is."""
    document, changes = hand.document, hand.changes
    problem = changes.problem if changes else document.problem
    if problem is None or not problem.demands.get(customer):
        return
    _add_title(menu, problem.stop_label(load or Stop(customer)))
    if changes is None:
        add_remark(menu, hand.refusal)
    else:
        loads = [load] if load else edits.loads_of(problem, customer)
        for stop in loads:
            title = tr("Load {0}").format(stop.part)
            _add_stop_actions(menu if len(loads) == 1 else menu.addMenu(title), hand, changes, stop)
        if problem.offers.get(customer):
            ChoiceMenu(tr("&Term"), menu, hand, partial(_terms, changes, customer))
    if not document.solving:
        selected = [node for node in problem.demands if node in document.selection.nodes]
        _add_pins(menu, hand, problem, selected if customer in selected else [customer])


def _add_stop_actions(menu: QMenu, hand: Hand, changes: Changes, stop: Stop) -> None:
    places = ChoiceMenu(tr("&Move to"), menu, hand, partial(_places, changes, stop, 0, _BEST_PLACES))
    places.aboutToShow.connect(partial(_add_further_places, places, hand, changes, stop))
    if edits.route_of(changes.plan, stop) is not None:
        for text, steps, key in (
            (tr("Visit &earlier"), -1, EARLIER_KEY),
            (tr("Visit &later"), 1, LATER_KEY),
        ):
            change = changes.shift(stop, steps)
            _add_action(menu, text, partial(hand.apply, change) if change else None, key)
    if changes.may_collect(stop.customer):
        ChoiceMenu(tr("Buyer &collects at"), menu, hand, partial(_collections, changes, stop))
    if stop in changes.result.evaluation.shipments:
        leave_out = partial(hand.apply, changes.leave_out(stop))
        _add_action(menu, tr("Leave &unserved"), leave_out, LEAVE_OUT_KEY)


def _other_places(changes: Changes, stop: Stop) -> list[edits.Place]:
    now = edits.route_of(changes.plan, stop)
    places = edits.places_for(changes.problem, changes.plan, stop)
    if now is None:
        return places
    route = changes.plan.routes[now]
    same = (None, route.vehicle, route.depot) if route.stops == (stop,) else None
    return [place for place in places if place.route != now and place[2:] != same]


def _places(changes: Changes, stop: Stop, first: int, last: int | None) -> Iterator[Choice]:
    for place in _other_places(changes, stop)[first:last]:
        depot = changes.problem.label(place.depot)
        if place.route is None:
            text = tr("New route: {0} from {1}").format(place.vehicle, depot)
        else:
            text = tr("{0} from {1}").format(changes.truck(place.route), depot)
        yield text, partial(changes.move_to, stop, place)


def _add_further_places(menu: QMenu, hand: Hand, changes: Changes, stop: Stop) -> None:
    if len(menu.actions()) == _BEST_PLACES and len(_other_places(changes, stop)) > _BEST_PLACES:
        ChoiceMenu(tr("&Others"), menu, hand, partial(_places, changes, stop, _BEST_PLACES, None))


def _collections(changes: Changes, stop: Stop) -> Iterator[Choice]:
    now = next((collection.depot for collection in changes.plan.collections if collection.stop == stop), None)
    for depot in changes.problem.depots:
        yield depot.label, None if depot.id == now else partial(changes.collect, stop, depot.id)


def _terms(changes: Changes, customer: str) -> Iterator[Choice]:
    for offer in sorted(changes.problem.offers[customer], key=lambda offer: offer.net):
        text = tr("{0} (the buyer collects)").format(offer.term) if offer.collected else offer.term
        chosen = changes.plan.terms.get(customer) == offer.term
        yield text, None if chosen else partial(changes.term, customer, offer.term)


def _add_pins(menu: QMenu, hand: Hand, problem: Problem, customers: list[str]) -> None:
    terms = [{offer.term for offer in problem.offers.get(customer, ())} for customer in customers]
    options: dict[PinKind, tuple[str, dict[str, str]]] = {
        "depots": (tr("Pin to &depot"), {depot.id: depot.label for depot in problem.depots}),
        "vehicles": (tr("Pin to truc&k"), {vehicle.id: vehicle.id for vehicle in problem.vehicles}),
        "terms": (tr("Pin to te&rm"), {term: term for term in sorted(set.intersection(*terms))}),
    }
    if len(customers) > 1:
        _add_title(menu, tr("{0} selected customers").format(len(customers)))
    for kind, (title, names) in options.items():
        pinned = set(map(lock_edits.pins_of(hand.document.locks, kind).get, customers))
        if not names:
            continue
        submenu = menu.addMenu(title)
        if pinned != {None}:
            submenu.setIcon(icon("lock"))
        for value, name in [(None, tr("Not pinned")), *names.items()]:
            action = _add_action(submenu, menu_text(name), partial(hand.pin, problem, kind, customers, value))
            if pinned == {value}:
                action.setIcon(icon("ok", "accent"))


def _add_route_actions(menu: QMenu, hand: Hand, route: int) -> None:
    document, changes = hand.document, hand.changes
    if changes is None:
        if menu.isEmpty():
            add_remark(menu, hand.refusal)
        return
    _add_title(menu, changes.truck(route))
    stops = changes.plan.routes[route].stops
    ChoiceMenu(tr("Ch&ange truck"), menu, hand, partial(_vehicles, changes, route))
    ChoiceMenu(tr("&Swap trucks with"), menu, hand, partial(_swaps, changes, route))
    ChoiceMenu(tr("Change de&pot"), menu, hand, partial(_depots, changes, route))
    reverse = partial(hand.apply, changes.reverse(route))
    _add_action(menu, tr("Re&verse the route"), reverse if len(stops) > 1 else None)
    locked = changes.plan.routes[route] in document.locks.routes
    text = tr("Unl&ock the route") if locked else tr("L&ock the route")
    _add_action(menu, text, partial(hand.toggle_lock, [route]), LOCK_KEY).setIcon(icon("lock"))
    _add_action(menu, tr("Show only t&his truck"), partial(document.set_filter, None, route))


def _vehicles(changes: Changes, route: int) -> Iterator[Choice]:
    spare = edits.spare_vehicles(changes.problem, changes.plan)
    for vehicle in changes.problem.vehicles:
        if vehicle.id == changes.plan.routes[route].vehicle:
            yield vehicle.id, None
        else:
            text = vehicle.id if vehicle in spare else tr("{0} (none to spare)").format(vehicle.id)
            yield text, partial(changes.vehicle, route, vehicle.id)


def _swaps(changes: Changes, route: int) -> Iterator[Choice]:
    for other, report in changes.reports.items():
        if report.route.vehicle != changes.plan.routes[route].vehicle:
            yield report.truck, partial(changes.swap, route, other)


def _depots(changes: Changes, route: int) -> Iterator[Choice]:
    for depot in changes.problem.depots:
        now = depot.id == changes.plan.routes[route].depot
        yield depot.label, None if now else partial(changes.depot, route, depot.id)
