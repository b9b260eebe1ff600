"""How the rows of any list follow the filter and the selection."""

from collections.abc import Iterable, Sequence
from typing import Protocol, TypeVar

from mdvrp_desktop.domain.evaluation import LoadReport
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.places import orders_at, place_shown
from mdvrp_desktop.ui.selection import Filter


class Linked(Protocol):
    """A row is about its order, failing that its place, and failing that its trip."""

    @property
    def place(self) -> str | None: ...
    @property
    def trip(self) -> int | None: ...
    @property
    def order(self) -> str | None: ...


T = TypeVar("T", bound=Linked)


def _places_of(load: LoadReport) -> tuple[str, ...]:
    return load.depot, load.cargo.order.customer, *([load.sailing.port] if load.sailing else [])


def filtered(document: Document, rows: Iterable[T]) -> list[T]:
    only, result = document.selection.filter, document.shown_result
    if result is None or only == Filter():
        return list(rows)
    places, trips, orders = {None, only.depot}, set[int | None](), set[str]()
    for load in result.evaluation.served.values():
        trip = load.trip.index if load.trip else None
        if only.passes(result.plan, load.depot, trip):
            places.update(_places_of(load))
            trips.add(trip)
            orders.add(load.cargo.order.id)

    def passes(row: Linked) -> bool:
        if row.trip is not None:
            return row.trip in trips
        return row.place in places if row.order is None else row.order in orders

    return [row for row in rows if passes(row)]


def selected_among(document: Document, rows: Sequence[Linked]) -> list[int]:
    """The rows of what is picked. Failing any, those of what belongs with it: an order's truck, a truck's orders."""
    picked, result = document.selection.picked, document.shown_result
    places, trips, orders = picked.places, picked.trips, picked.orders
    direct = [
        at
        for at, row in enumerate(rows)
        if row.order in orders or (row.trip in trips if row.place is None else row.place in places)
    ]
    if direct or result is None or not (places or trips or orders):
        return direct
    their_places, their_trips, their_orders = set[str](), set(trips), set[str]()
    for load in result.evaluation.served.values():
        order, trip = load.cargo.order, load.trip.index if load.trip else None
        if order.id in orders or trip in trips or not places.isdisjoint(_places_of(load)):
            their_places.update(_places_of(load))
            their_trips.update(() if trip is None else (trip,))
            their_orders.add(order.id)

    def belongs(row: Linked) -> bool:
        if row.trip is not None:
            return row.trip in their_trips
        return row.place in their_places if row.order is None else row.order in their_orders

    return [at for at, row in enumerate(rows) if belongs(row)]


def select(document: Document, rows: Iterable[Linked], more_orders: Iterable[str] = ()) -> None:
    rows = list(rows)
    others = [row for row in rows if row.order is None]
    document.selection.pick_orders(
        document.shown_problem,
        [*(row.order for row in rows if row.order is not None), *more_orders],
        [row.place for row in others if row.place is not None],
        [row.trip for row in others if row.place is None and row.trip is not None],
    )


def orders_of(document: Document, row: Linked) -> list[str]:
    if row.order is not None:
        return [row.order]
    problem = document.problem
    return [order.id for order in orders_at(problem, document.shown_plan, row.place)] if problem and row.place else []


def picked_orders(document: Document, place: str | None = None) -> list[str]:
    """At one place: the one given, or else that of the first picked order."""
    problem, plan = document.problem, document.shown_plan
    if problem is None or not (picked := document.selection.picked.all_orders(problem, plan)):
        return []
    first = problem.order_by_id[picked[0]]
    here = {
        order.id for order in orders_at(problem, plan, place or place_shown(problem, plan, first) or first.customer)
    }
    return [order for order in picked if order in here]
