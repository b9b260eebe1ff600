"""A plan's decisions as rows: one for each load, and one for each product in a load of a split order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isfinite

from mdvrp_desktop.domain.lock_edits import on_own_trucks
from mdvrp_desktop.domain.orders import Cuts, Load
from mdvrp_desktop.domain.plan import Pickup, Plan, Trip, Truck
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import address

HEADINGS = ("Trip", "Vehicle", "Depot", "Order", "Load", "Term", "Sailing", "Truck", "Product", "Quantity")
FORMAT_1_HEADINGS = ("Route", "Vehicle", "Depot", "Customer", "Load", "Term")
_COLLECTED, _BY_CARRIER, _CUT = "collected", "by carrier", "cut"


class DamagedPlanError(ValueError):
    def __init__(self, message: str, cell: str = "") -> None:
        super().__init__(message)
        self.cell = cell


def decision_rows(plan: Plan, version: int) -> Iterator[list[object]]:
    """The seal covers these, so format 1's must stay as they were. What an order chooses stands beside its Term."""

    def choices(order: str) -> list[object]:
        return [plan.terms.get(order), *([] if version == 1 else [plan.sailings.get(order)])]

    def load_cells(load: Load) -> list[object]:
        served.add(load.order)
        return [load.order, load.part or None, *choices(load.order)]

    served: set[str] = set()
    for number, trip in enumerate(plan.trips, start=1):
        for cells in [load_cells(load) for load in trip.loads] or [[] if version == 1 else [None] * 4]:
            yield [number, trip.vehicle, trip.depot, *cells, *([] if version == 1 else [trip.truck.number])]
    for pickup, way in plan.pickups():
        yield [_COLLECTED if way == "collected" else _BY_CARRIER, None, pickup.depot, *load_cells(pickup.load)]
    for order in sorted({*plan.terms, *plan.sailings} - served):
        yield [None, None, None, order, None, *choices(order)]
    for order in sorted(plan.cuts):
        for part, quantities in enumerate(plan.cuts[order], start=1):
            for product, units in quantities.items():
                yield [_CUT, None, None, order, part, None, None, None, product, repr(float(units))]


def read_decisions(rows: Sequence[Sequence[str]], start: int, version: int) -> Plan:
    """`rows` are as wide as HEADINGS. Raises DamagedPlanError."""
    trips: dict[tuple[str, Truck, str], list[Load]] = {}
    pickups: dict[str, list[Pickup]] = {_COLLECTED: [], _BY_CARRIER: []}
    parts: dict[str, dict[int, dict[str, float]]] = {}
    terms: dict[str, str] = {}
    sailings: dict[str, str] = {}
    for number, row in enumerate(rows[start:], start):
        trip, vehicle, depot, order, part, term, sailing, truck, product, units = row
        load = Load(order, _whole(part, number, "Load"))
        if order and term and terms.setdefault(order, term) != term:
            raise DamagedPlanError(tr("{order} has two terms").format(order=order), _cell(number, "Term"))
        if version > 1 and order and sailing and sailings.setdefault(order, sailing) != sailing:
            raise DamagedPlanError(tr("{order} has two sailings").format(order=order), _cell(number, "Sailing"))
        if trip in pickups and depot and order:
            pickups[trip].append(Pickup(load, depot))
        elif trip == _CUT and order and product:
            parts.setdefault(order, {}).setdefault(load.part, {})[product] = _quantity(units, number)
        elif trip and vehicle and depot:
            driven_by = Truck(vehicle, (version > 1 and _whole(truck, number, "Truck")) or 1)
            trips.setdefault((trip, driven_by, depot), []).extend([load] if order else [])
        elif trip or vehicle or depot:
            raise DamagedPlanError(tr("a stop lacks its route, truck or depot"), address(number, 0))
    driven = tuple(Trip(truck, depot, tuple(loads)) for (_, truck, depot), loads in trips.items())
    plan = Plan(driven, tuple(pickups[_COLLECTED]), terms, tuple(pickups[_BY_CARRIER]), _cuts(parts), sailings)
    return replace(plan, trips=on_own_trucks(driven)) if version == 1 else plan


def _cuts(parts: dict[str, dict[int, dict[str, float]]]) -> Cuts:
    for order, loads in parts.items():
        if sorted(loads) != list(range(1, len(loads) + 1)):
            raise DamagedPlanError(tr("a load of {order} lacks its quantities").format(order=order))
    return {order: tuple(loads[part] for part in sorted(loads)) for order, loads in parts.items()}


def _whole(text: str, row: int, column: str) -> int:
    if text and not (text.isdecimal() and len(text) < 9):
        message = (
            tr("a load's number is not a whole number")
            if column == "Load"
            else tr("a truck's number is not a whole number")
        )
        raise DamagedPlanError(message, _cell(row, column))
    return int(text or 0)


def _quantity(text: str, row: int) -> float:
    try:
        units = float(text)
    except ValueError:
        units = 0.0
    if not (isfinite(units) and units > 0):
        raise DamagedPlanError(tr("a load's quantity is not a number above 0"), _cell(row, "Quantity"))
    return units


def _cell(row: int, column: str) -> str:
    return address(row, HEADINGS.index(column))
