"""Orders that cannot be served even if they were the only one."""

from math import ceil, inf
from typing import NamedTuple

from mdvrp_desktop.domain.diagnosis.cause import Cause, CauseKind
from mdvrp_desktop.domain.diagnosis.reach import Reach, Trip
from mdvrp_desktop.domain.diagnosis.supply import Supply
from mdvrp_desktop.domain.entities import TOLERANCE, Node, Vehicle
from mdvrp_desktop.domain.shipments import Shipment
from mdvrp_desktop.domain.wording import amount, listed, moment

_Verdict = tuple[CauseKind, str]


class _Overrun(NamedTuple):
    """By how much the best conceivable trip of one truck from one depot passes each limit."""

    late: float
    back_late: float
    hours: float
    km: float
    depot: Node
    truck: Vehicle

    @property
    def limits_broken(self) -> int:
        return sum(excess > TOLERANCE for excess in self[:4])


class OrderCheck:
    def __init__(self, supply: Supply) -> None:
        self._supply, self._problem, self._reach = supply, supply.problem, Reach(supply.problem)

    def cause(self, shipment: Shipment) -> Cause | None:
        verdict = self._stock(shipment)
        if verdict is None and not self._supply.may_collect(shipment):
            verdict = self._term(shipment) or self._size(shipment) or self._trip(shipment)
        return Cause(*verdict, (shipment.stop.customer,)) if verdict else None

    def _stock(self, shipment: Shipment) -> _Verdict | None:
        supply, name = self._supply, self._problem.stop_label(shipment.stop)
        if not supply.stock:
            return "stock", "There is no depot. In Nodes, set the Type of at least one row to Depot."
        if supply.stocked_depots(shipment):
            return None
        depots = supply.allowed_depots(shipment)
        if not depots:
            return "lock", f"{name} is pinned to a place that is not a depot. Remove the pin."
        remedy = supply.least_top_up(shipment, depots)
        if len(depots) < len(supply.stock):
            depot = self._problem.label(depots[0])
            return (
                "lock",
                f"{name} is pinned to {depot}, which cannot fill the order{supply.beside_locks}. "
                f"{remedy}, or remove the pin.",
            )
        for product, units in shipment.quantities.items():
            if units > (most := max(supply.stock[depot][product] for depot in depots)) + TOLERANCE:
                fact = f"{name} needs {amount(units)} of {product}; no depot holds more than {amount(most)}"
                return "stock", f"{fact}{supply.beside_locks}. {remedy}."
        products = listed(list(shipment.quantities))
        return (
            "stock",
            f"{name} needs {products} from one depot, and none holds enough of each{supply.beside_locks}. {remedy}.",
        )

    def _term(self, shipment: Shipment) -> _Verdict | None:
        if self._problem.may_deliver(shipment.stop.customer):
            return None
        name = self._problem.label(shipment.stop.customer)
        return "lock", f"The pins and locks of {name} leave no term that the buyer accepts. Remove one of them."

    def _size(self, shipment: Shipment) -> _Verdict | None:
        problem, name = self._problem, self._problem.stop_label(shipment.stop)
        trucks, pin = self._supply.allowed_trucks(shipment), problem.locks.vehicles.get(shipment.stop.customer)
        if any(truck.carries(shipment.space, shipment.kg) for truck in trucks):
            return None
        fleet = [vehicle for vehicle in problem.vehicles if vehicle.count]
        if not fleet:
            return "fleet", "There is no truck. Add one in Vehicles."
        if any(truck.carries(shipment.space, shipment.kg) for truck in fleet):
            if pin is not None and trucks:
                return "lock", f"{name} is pinned to “{pin}”, which is too small for the order. Remove the pin."
            if pin is not None:
                return (
                    "lock",
                    f"{name} is pinned to “{pin}”, and no such truck is free. Remove the pin, or add a truck.",
                )
            return (
                "lock",
                f"Every truck that could carry the order of {name} is on a locked route. Unlock one, or add a truck.",
            )
        fact = f"The order of {name} {_excess_over(shipment, fleet)}."
        if not problem.settings.split_oversize:
            return "oversize", f"{fact} Set Split oversize orders to yes in Settings, or add a larger truck."
        largest = max(fleet, key=lambda truck: (truck.capacity, truck.max_kg))
        loads = ceil(max(shipment.space / (largest.capacity or inf), shipment.kg / (largest.max_kg or inf)) - 1e-9)
        if loads and any(_carries_a_unit(truck, shipment, self._supply) for truck in fleet):
            return "fleet", f"{fact} The fleet has too few trucks to split it further: add {loads} of “{largest.id}”."
        return "fleet", f"{fact} Even one unit is too much: add a larger truck."

    def _trip(self, shipment: Shipment) -> _Verdict | None:
        supply, customer = self._supply, self._problem.node(shipment.stop.customer)
        trucks = [truck for truck in supply.allowed_trucks(shipment) if truck.carries(shipment.space, shipment.kg)]
        depots = supply.stocked_depots(shipment)
        starts = [(depot, truck) for depot in depots for truck in trucks if truck.depot in (None, depot)]
        if not starts:
            return self._no_start(customer, depots, trucks)
        for trip_between in (self._reach.direct, self._reach.shortest):
            overruns = []
            for depot, truck in starts:
                if (trip := trip_between(depot, customer.id)).km < inf:
                    overruns.append(_overrun(trip, self._problem.node(depot), customer, truck))
                    if not overruns[-1].limits_broken:
                        return None
        if not overruns:
            places = listed([self._problem.label(depot) for depot in dict.fromkeys(depot for depot, _ in starts)])
            return (
                "unreachable",
                f"No road leads from {places} to {customer.label} and back. Add one in Distances or Roads.",
            )
        return self._least_overrun(customer, min(overruns, key=lambda overrun: (overrun.limits_broken, *overrun[:4])))

    def _no_start(self, customer: Node, depots: list[str], trucks: list[Vehicle]) -> _Verdict:
        locks, places = self._problem.locks, listed([self._problem.label(depot) for depot in depots])
        fact = (
            f"{customer.label} can be supplied only from {places}, and no truck that may take the order starts there."
        )
        if customer.id in locks.depots or customer.id in locks.vehicles:
            return "lock", f"{fact} Remove its pin, or clear the Depot of “{trucks[0].id}” in Vehicles."
        return "fleet", f"{fact} Clear the Depot of “{trucks[0].id}” in Vehicles, or add a truck there."

    def _least_overrun(self, customer: Node, overrun: _Overrun) -> _Verdict:
        settings, depot, truck, name = self._problem.settings, overrun.depot, overrun.truck, customer.label
        sentences = []
        if overrun.late > TOLERANCE:
            arrival = moment(customer.closes + overrun.late + 0.49 / 60, settings)
            sentences.append(
                f"{name} closes at {moment(customer.closes, settings)}, and no truck can be there before {arrival} "
                f"(from {depot.label}). Move its Closes to {arrival} or later."
            )
        if overrun.back_late > TOLERANCE:
            back = moment(depot.closes + overrun.back_late + 0.49 / 60, settings)
            sentences.append(
                f"A truck to {name} cannot be back at {depot.label} before {back}, and the depot closes at "
                f"{moment(depot.closes, settings)}. Move the depot's Closes to {back} or later."
            )
        for excess, limit, unit, column in (
            (overrun.hours, truck.max_hours, "hours", "Max hours"),
            (overrun.km, truck.max_km, "km", "Max km"),
        ):
            if excess > TOLERANCE:
                needed = amount(ceil((limit + excess) * 100 - 1e-6) / 100)
                sentences.append(
                    f"The round trip from {depot.label} to {name} takes at least {needed} {unit}, and “{truck.id}” "
                    f"is limited to {amount(limit)}. Raise its {column} to {needed} or more."
                )
        return "distance" if overrun.km > TOLERANCE else "time", " ".join(sentences)


def _overrun(trip: Trip, depot: Node, customer: Node, truck: Vehicle) -> _Overrun:
    begins = max(max(depot.opens, 0.0) + trip.hours_out, customer.opens)
    rest = customer.service_hours + trip.hours_back
    excesses = (
        begins - customer.closes,
        begins + rest - depot.closes,
        trip.hours_out + rest - truck.max_hours,
        trip.km - truck.max_km,
    )
    late, back_late, hours, km = (max(0.0, excess) for excess in excesses)
    return _Overrun(late, back_late, hours, km, depot, truck)


def _excess_over(shipment: Shipment, fleet: list[Vehicle]) -> str:
    if shipment.space > (room := max(truck.capacity for truck in fleet)) + TOLERANCE:
        return f"takes up {amount(shipment.space)}, and the largest truck has room for {amount(room)}"
    most_kg = max(truck.max_kg for truck in fleet if truck.carries(shipment.space, 0.0))
    return f"weighs {amount(shipment.kg)} kg, and no truck with room for it carries more than {amount(most_kg)} kg"


def _carries_a_unit(truck: Vehicle, shipment: Shipment, supply: Supply) -> bool:
    products = (supply.problem.product_by_name[name] for name in shipment.quantities)
    return all(truck.carries(product.space, product.kg) for product in products)
