"""What the planner has picked or narrowed the view to, which every view of the plan shares."""

from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from mdvrp_desktop.domain.problem import Problem


@dataclass(frozen=True)
class Picked:
    places: frozenset[str] = frozenset()
    """Each with all its orders."""
    trips: frozenset[int] = frozenset()
    """Indexes into the shown plan."""
    orders: frozenset[str] = frozenset()
    """Some of a customer's orders."""

    def all_orders(self, problem: Problem) -> list[str]:
        return [order.id for order in problem.orders if order.id in self.orders or order.customer in self.places]

    def all_places(self, problem: Problem) -> set[str]:
        known = problem.order_by_id
        return {*self.places, *(known[order].customer for order in self.orders if order in known)}


@dataclass(frozen=True)
class Filter:
    depot: str | None = None
    trip: int | None = None


class Selection(QObject):
    changed = Signal()
    filter_changed = Signal()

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
        """A customer's only order is picked as its place."""
        places, some = set(places), set(orders)
        for order in [problem.order_by_id[each] for each in some & problem.order_by_id.keys()] if problem else ():
            if problem and order.customer in problem.index and len(problem.orders_by_customer[order.customer]) == 1:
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
