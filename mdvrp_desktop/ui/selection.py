"""What the planner has picked or narrowed the view to, which every view of the plan shares."""

from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.ui.places import place_shown


@dataclass(frozen=True)
class Picked:
    places: frozenset[str] = frozenset()
    """Each with all its orders."""
    trips: frozenset[int] = frozenset()
    """Indexes into the shown plan."""
    orders: frozenset[str] = frozenset()
    """Some of a place's orders, and export orders."""

    def all_orders(self, problem: Problem, plan: Plan | None = None) -> list[str]:
        """With the plan, a port stands for the orders that are booked through it."""
        return [
            order.id
            for order in problem.orders
            if order.id in self.orders
            or not self.places.isdisjoint((order.customer, place_shown(problem, plan, order)))
        ]

    def all_places(self, problem: Problem, plan: Plan | None = None) -> set[str]:
        """With the plan, an export order stands at its port."""
        orders = filter(None, map(problem.order_by_id.get, self.orders))
        return {*self.places, *(place_shown(problem, plan, order) or order.customer for order in orders)}


@dataclass(frozen=True)
class Filter:
    depot: str | None = None
    trip: int | None = None
    """It stands for its truck, with all that truck's trips."""

    def passes(self, plan: Plan, depot: str, trip: int | None) -> bool:
        if self.depot not in (None, depot):
            return False
        if self.trip is None or trip is None or self.trip >= len(plan.trips):
            return self.trip is None
        return plan.trips[trip].truck == plan.trips[self.trip].truck


class Selection(QObject):
    changed = Signal()
    filter_changed = Signal()
    choices_requested = Signal()
    """The planner asks to see the choices of the picked export order."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.picked, self.filter = Picked(), Filter()

    def pick(self, places: Iterable[str] = (), trips: Iterable[int] = (), orders: Iterable[str] = ()) -> None:
        picked = Picked(frozenset(places), frozenset(trips), frozenset(orders))
        if picked != self.picked:
            self.picked = picked
            self.changed.emit()

    def pick_orders(
        self, problem: Problem | None, orders: Iterable[str], places: Iterable[str] = (), trips: Iterable[int] = ()
    ) -> None:
        """A customer's only order is picked as its place, unless it goes to a port."""
        places, some = set(places), set(orders)
        for order in [problem.order_by_id[each] for each in some & problem.order_by_id.keys()] if problem else ():
            if problem and not order.destination and len(problem.orders_by_customer[order.customer]) == 1:
                places.add(order.customer)
                some.remove(order.id)
        self.pick(places, trips, some)

    def pick_trips(self, trips: Iterable[int]) -> None:
        """The places and orders stay picked."""
        self.pick(self.picked.places, trips, self.picked.orders)

    def set_filter(self, depot: str | None = None, trip: int | None = None) -> None:
        if Filter(depot, trip) != self.filter:
            self.filter = Filter(depot, trip)
            self.filter_changed.emit()

    def forget_trips(self) -> None:
        """Their indexes mean nothing in another plan."""
        self.pick_trips(())
        self.set_filter(self.filter.depot)

    def forget_trips_from(self, count: int) -> None:
        if any(trip is not None and trip >= count for trip in (*self.picked.trips, self.filter.trip)):
            self.forget_trips()
