"""A plan's summaries, from the evaluator's figures. Columns for features that a problem does not use are left out."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import inf

from mdvrp_desktop.domain.evaluation import Cost, RouteReport, ShipmentReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.terms import SELLER_PAYS, Offer
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.reports.table import Column, Row, Table, Value, make_table

COLLECTED = "Collected by the buyer"
NOT_SERVED = "Not served"

_UNITS = Column("units", "Units", "quantity", summed=True)
_KM = Column("km", "Distance", "km", "km", summed=True)


def cost_split(problem: Problem, result: Result) -> Table:
    """Shares are left out where recharges make a part negative."""
    cost = result.evaluation.cost
    parts = {column.title: float(getattr(cost, column.key)) for column in cost_parts(problem)[:-1]}
    shared = cost.total > 0 and min(parts.values()) >= 0
    return make_table(
        "Cost",
        [
            Column("part", "Part"),
            _money(problem, "cost", "Cost"),
            Column("share", "Share", "share", summed=True) if shared else None,
        ],
        (
            Row({"part": title, "cost": value, "share": value / cost.total if shared else None})
            for title, value in parts.items()
        ),
    )


def depot_summary(problem: Problem, result: Result) -> Table:
    rows = []
    for report in result.evaluation.depots:
        cells: dict[str, Value] = {"depot": problem.label(report.depot), "trucks": report.trucks, "km": report.km}
        rows.append(Row(cells | {"units": sum(report.quantities.values())} | _costs(report.cost), report.depot))
    columns = [Column("depot", "Depot"), Column("trucks", "Trucks", "count", summed=True), _KM, _UNITS]
    return make_table("Depots", [*columns, *cost_parts(problem)], rows)


def depot_products(problem: Problem, result: Result) -> Table:
    """A row for each product that a depot ships or has a stated capacity for."""
    rows = []
    for report in result.evaluation.depots:
        for product in problem.product_by_name:
            units, held = report.quantities.get(product, 0.0), problem.stock_of(report.depot, product)
            if units or 0 < held < inf:
                cells: dict[str, Value] = {
                    "depot": problem.label(report.depot),
                    "product": product,
                    "units": units,
                    "capacity": held,
                    "used": units / held if 0 < held < inf else None,
                    "holding": problem.holding_cost(report.depot, {product: units}),
                }
                rows.append(Row(cells, report.depot))
    columns = [Column("depot", "Depot"), Column("product", "Product"), _UNITS]
    if problem.stock is not None:
        columns += [Column("capacity", "Capacity", "quantity"), Column("used", "Used", "share")]
    if _has_holding(problem):
        columns.append(_money(problem, "holding", "Holding"))
    return make_table("Products by depot", columns, rows)


def vehicle_summary(problem: Problem, result: Result) -> Table:
    columns = [
        Column("truck", "Truck"),
        Column("depot", "Depot"),
        Column("stops", "Stops", "count", summed=True),
        _UNITS,
        Column("space", "Space", "quantity", summed=True) if has_space(problem) else None,
        Column("capacity", "Capacity", "quantity"),
        Column("kg", "Weight", "quantity", "kg", summed=True) if has_weight(problem) else None,
        Column("fill", "Fill", "share"),
        _KM,
    ]
    if problem.has_times:
        columns += [
            Column("leaves", "Leaves", "moment"),
            Column("returns", "Returns", "moment"),
            Column("hours", "Time out", "duration", summed=True),
        ]
    rows = (_vehicle_row(problem, report) for report in result.evaluation.routes)
    return make_table("Trucks", [*columns, *cost_parts(problem)], rows)


def _vehicle_row(problem: Problem, report: RouteReport) -> Row:
    cells: dict[str, Value] = {
        "truck": report.truck,
        "depot": problem.label(report.route.depot),
        "stops": len(report.visits),
        "units": sum(report.quantities.values()),
        "space": report.space,
        "capacity": problem.vehicle_by_id[report.route.vehicle].capacity,
        "kg": report.kg,
        "fill": report.fill,
        "km": report.km,
        "leaves": report.leaves,
        "returns": report.returns,
        "hours": report.hours,
    }
    return Row(cells | _costs(report.cost), route=report.index)


def customer_summary(problem: Problem, result: Result) -> Table:
    """A row for each order, or for each load of a split one. A truck's costs are shared out by units."""
    rows = []
    for stop, shipment in problem.shipments.items():
        cells: dict[str, Value] = {"customer": problem.stop_label(stop), "id": stop.customer}
        report = result.evaluation.shipments.get(stop)
        if report is None:
            cells["truck"] = NOT_SERVED
        else:
            cells |= _costs(report.cost) | {
                "depot": problem.label(report.depot),
                "truck": report.route.truck if report.route else COLLECTED,
                "term": report.offer.term if report.offer else None,
                "units": shipment.units,
            }
        rows.append(Row(cells, stop.customer, report.route.index if report and report.route else None, not report))
    columns = [
        Column("customer", "Customer"),
        Column("id", "ID") if any(node.label != node.id for node in problem.customers) else None,
        Column("depot", "Depot"),
        Column("truck", "Truck"),
        Column("term", "Term") if problem.offers else None,
        _UNITS,
    ]
    return make_table("Customers", [*columns, *cost_parts(problem)], rows)


def stop_list(problem: Problem, result: Result, route: RouteReport | None = None) -> Table:
    """Every route, or the one given: leaving the depot, the numbered stops, and the return."""
    columns = [
        Column("truck", "Truck"),
        Column("number", "Stop", "count"),
        Column("place", "Place"),
        Column("address", "Address") if any(node.address for node in problem.nodes) else None,
        Column("term", "Term") if problem.offers else None,
        Column("goods", "Goods"),
        _UNITS,
        Column("leg", "Leg", "km", "km", summed=True),
        Column("running", "Running", "km", "km"),
        Column("left", "Left on board", "quantity"),
        Column("kg_left", "Left on board", "quantity", "kg") if has_weight(problem) else None,
    ]
    if problem.has_times:
        columns += [
            Column("arrival", "Arrives", "moment"),
            Column("waiting", "Waits", "duration"),
            Column("departure", "Leaves", "moment"),
            Column("closes", "Cut-off", "moment") if any(node.closes < inf for node in problem.nodes) else None,
        ]
    columns.append(Column("note", "Note") if any(node.note for node in problem.nodes) else None)
    reports = [route] if route else result.evaluation.routes
    return make_table("Stops", columns, (row for report in reports for row in _stop_rows(problem, result, report)))


def _stop_rows(problem: Problem, result: Result, report: RouteReport) -> Iterator[Row]:
    def row(node_id: str, marked: bool = False, **cells: Value) -> Row:
        node = problem.node(node_id)
        closes = node.closes if node.closes < inf else None
        known = {"truck": report.truck, "place": node.label, "address": node.address, "note": node.note}
        return Row({**known, "closes": closes, **cells}, node_id, report.index, marked)

    depot = report.route.depot
    loaded = sum(report.quantities.values())
    yield row(depot, True, running=0.0, left=loaded, kg_left=report.kg, departure=report.leaves, closes=None)
    for number, visit in enumerate(report.visits, start=1):
        stop = visit.shipment.stop
        yield row(
            stop.customer,
            number=number,
            place=problem.stop_label(stop),
            term=result.plan.terms.get(stop.customer),
            goods=goods_text(visit.shipment.quantities),
            units=visit.shipment.units,
            leg=visit.leg_km,
            running=visit.running_km,
            left=visit.units_left,
            kg_left=visit.kg_left,
            arrival=visit.arrival,
            waiting=visit.waiting or None,
            departure=visit.departure,
        )
    last_leg = max(0.0, report.km - report.visits[-1].running_km)
    yield row(depot, True, leg=last_leg, running=report.km, arrival=report.returns, address=None, note=None)


def term_summary(problem: Problem, result: Result) -> Table:
    served: dict[str, list[ShipmentReport]] = defaultdict(list)
    for report in result.evaluation.shipments.values():
        if report.offer:
            served[report.offer.term].append(report)
    rows = [
        Row(
            {
                "term": term,
                "orders": len({report.shipment.stop.customer for report in reports}),
                "units": sum(report.shipment.units for report in reports),
                "net": sum(report.cost.incoterms for report in reports),
            }
        )
        for term, reports in sorted(served.items())
    ]
    columns = [Column("term", "Term"), Column("orders", "Orders", "count", summed=True), _UNITS]
    return make_table("Terms", [*columns, _money(problem, "net", _net_title(problem))], rows)


def term_choices(problem: Problem, result: Result) -> Table:
    """Every allowed term of each customer, by operation. The difference leaves out the truck, which EXW saves."""
    offers = [offer for node in problem.customers for offer in problem.offers.get(node.id, ())]
    charged = dict.fromkeys(operation for offer in offers for operation, _ in offer.parts)
    operations = [name for name in dict.fromkeys([*SELLER_PAYS, *charged]) if name in charged]
    columns = [Column("customer", "Customer"), Column("term", "Term"), Column("choice", "Choice")]
    columns += [
        _money(problem, "net", _net_title(problem), summed=False),
        _money(problem, "difference", "Against the chosen", summed=False),
    ]
    if _has_recharges(problem):
        columns += [_money(problem, "cost", "Cost", summed=False), _money(problem, "recharge", "Recharge", False)]
    if len(operations) > 1 or any(name in SELLER_PAYS for name in operations):
        columns += [_money(problem, f"operation:{name}", name, summed=False) for name in operations]
    rows = (row for node in problem.customers for row in _choice_rows(problem, result, node.id))
    return make_table("Choice of terms", columns, rows)


def _choice_rows(problem: Problem, result: Result, customer: str) -> Iterator[Row]:
    chosen = problem.offer(customer, result.plan.terms.get(customer))
    others: list[Offer] = sorted((o for o in problem.offers.get(customer, ()) if o != chosen), key=lambda o: o.net)
    for rank, offer in enumerate([chosen, *others] if chosen else others):
        cells: dict[str, Value] = {
            "customer": problem.label(customer),
            "term": offer.term,
            "choice": {0: "Chosen", 1: "Next best"}.get(rank) if chosen else None,
            "cost": offer.cost,
            "recharge": offer.recharge,
            "net": offer.net,
            "difference": offer.net - chosen.net if chosen and rank else None,
        }
        yield Row(cells | {f"operation:{name}": cost for name, cost in offer.parts}, customer, marked=offer is chosen)


def unserved_orders(problem: Problem, result: Result) -> Table:
    rows = (
        Row(
            {"customer": problem.stop_label(s.stop), "goods": goods_text(s.quantities), "units": s.units},
            s.stop.customer,
        )
        for s in map(problem.shipments.__getitem__, result.evaluation.missing)
    )
    return make_table("Orders not served", [Column("customer", "Customer"), Column("goods", "Goods"), _UNITS], rows)


def goods_text(quantities: Mapping[str, float]) -> str:
    return "; ".join(f"{amount(units)} × {product}" for product, units in quantities.items())


def has_weight(problem: Problem) -> bool:
    return any(product.kg for product in problem.products)


def has_space(problem: Problem) -> bool:
    """Whether the space that a load takes differs from its units."""
    return any(product.space != 1 for product in problem.products)


def _has_holding(problem: Problem) -> bool:
    return any(rate for rates in problem.holding.values() for rate in rates.values())


def _has_recharges(problem: Problem) -> bool:
    return any(offer.recharge for offers in problem.offers.values() for offer in offers)


def _net_title(problem: Problem) -> str:
    return "Net cost" if _has_recharges(problem) else "Cost"


def _money(problem: Problem, key: str, title: str, summed: bool = True) -> Column:
    return Column(key, title, "money", problem.settings.currency, summed)


def cost_parts(problem: Problem) -> list[Column]:
    """The parts that the problem has, then their total."""
    parts = {
        ("transport", "Transport"): True,
        ("fixed", "Fixed"): any(vehicle.fixed_cost for vehicle in problem.vehicles),
        ("holding", "Holding"): _has_holding(problem),
        ("incoterms", "Terms"): bool(problem.offers),
        ("total", "Total cost"): True,
    }
    return [_money(problem, key, title) for (key, title), used in parts.items() if used]


def _costs(cost: Cost) -> dict[str, Value]:
    return {key: getattr(cost, key) for key in ("transport", "fixed", "holding", "incoterms", "total")}
