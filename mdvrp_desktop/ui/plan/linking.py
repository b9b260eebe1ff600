"""How the rows of any list follow the document's filter and selection."""

from collections.abc import Iterable, Sequence
from typing import Protocol, TypeVar

from mdvrp_desktop.ui.document import Document


class Linked(Protocol):
    @property
    def node(self) -> str | None: ...
    @property
    def route(self) -> int | None: ...


T = TypeVar("T", bound=Linked)


def filtered(document: Document, rows: Iterable[T]) -> list[T]:
    only, result = document.filter, document.shown_result
    if result is None or (only.depot is None and only.route is None):
        return list(rows)
    reports = [r for r in result.evaluation.routes if only.depot in (None, r.route.depot)]
    routes = {report.index: report.route for report in reports if only.route in (None, report.index)}
    nodes = {only.depot, *(route.depot for route in routes.values())}
    nodes.update(stop.customer for route in routes.values() for stop in route.stops)
    if only.route is None:
        nodes.update(c.stop.customer for c in result.plan.collections if c.depot == only.depot)
    return [
        row for row in rows if (row.node in nodes or row.node is None if row.route is None else row.route in routes)
    ]


def selected_among(document: Document, rows: Sequence[Linked]) -> list[int]:
    """The rows of what is selected. Failing any, those of what belongs with it: a stop's truck, a truck's stops."""
    nodes, routes, result = document.selection.nodes, document.selection.routes, document.shown_result
    direct = [at for at, row in enumerate(rows) if (row.route in routes if row.node is None else row.node in nodes)]
    if direct or result is None or not (nodes or routes):
        return direct
    related_nodes, related_routes = set[str](), set(routes)
    for load in result.evaluation.shipments.values():
        customer, route = load.shipment.stop.customer, load.route.index if load.route else None
        if customer in nodes or route in routes or load.depot in nodes:
            related_nodes.update((customer, load.depot))
            related_routes.update(() if route is None else (route,))
    return [
        at
        for at, row in enumerate(rows)
        if (row.node in related_nodes if row.route is None else row.route in related_routes)
    ]


def select(document: Document, rows: Iterable[Linked]) -> None:
    rows = list(rows)
    nodes = [row.node for row in rows if row.node is not None]
    document.select(nodes, [row.route for row in rows if row.node is None and row.route is not None])
