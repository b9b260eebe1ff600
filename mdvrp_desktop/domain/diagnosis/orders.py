"""Orders that cannot be served even if they were the only one."""

from math import ceil, inf

from mdvrp_desktop.domain.diagnosis.cause import Cause, CauseKind
from mdvrp_desktop.domain.diagnosis.journey import JourneyCheck
from mdvrp_desktop.domain.diagnosis.supply import Supply
from mdvrp_desktop.domain.entities import TOLERANCE, Vehicle
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.wording import amount, listed
from mdvrp_desktop.language import tr

_Verdict = tuple[CauseKind, str]


class OrderCheck:
    def __init__(self, supply: Supply) -> None:
        self._supply, self._problem, self._journey = supply, supply.problem, JourneyCheck(supply.problem)

    def cause(self, cargo: Cargo) -> Cause | None:
        verdict = self._stock(cargo)
        if verdict is None and self._supply.needs_truck(cargo):
            verdict = self._term(cargo) or self._truck(cargo) or self._trip(cargo)
        return Cause(*verdict, (cargo.order.id,)) if verdict else None

    def _stock(self, cargo: Cargo) -> _Verdict | None:
        supply = self._supply
        if not supply.stock:
            return "stock", tr("There is no depot. In Nodes, set the Type of at least one row to Depot.")
        if supply.stocked_depots(cargo):
            return None
        depots, name = supply.allowed_depots(cargo), self._problem.load_label(cargo.load)
        if not depots:
            return "lock", tr("{order} is pinned to a place that is not a depot. Remove the pin.").format(order=name)
        remedy = supply.least_top_up(cargo, depots)
        if len(depots) < len(supply.stock):
            fact = tr("{order} is pinned to {depot}, which cannot fill the order.")
            fact = fact.format(order=name, depot=self._problem.label(depots[0]))
            return "lock", supply.said(fact, f"{remedy} {tr('Or remove the pin.')}")
        for product, units in cargo.quantities.items():
            if units > (most := max(supply.stock[depot][product] for depot in depots)) + TOLERANCE:
                fact = tr("{order} needs {units} of {product}; no depot holds more than {most}.")
                fact = fact.format(order=name, units=amount(units), product=product, most=amount(most))
                return "stock", supply.said(fact, remedy)
        fact = tr("{order} needs {products} from one depot, and none holds enough of each.")
        return "stock", supply.said(fact.format(order=name, products=listed(list(cargo.quantities))), remedy)

    def _term(self, cargo: Cargo) -> _Verdict | None:
        if self._problem.may_deliver(cargo.order):
            return None
        text = tr("The pins and locks of {order} leave no term that the buyer accepts. Remove one of them.")
        return "lock", text.format(order=self._problem.order_label(cargo.order.id))

    def _truck(self, cargo: Cargo) -> _Verdict | None:
        if self._supply.allowed_trucks(cargo):
            return None
        problem, place = self._problem, self._problem.place(cargo.order.customer)
        fleet, pin = [truck for truck in problem.vehicles if truck.count], problem.locks.vehicles.get(cargo.order.id)
        if not fleet:
            return "fleet", tr("There is no truck. Add one in Vehicles.")
        large_enough = [truck for truck in fleet if truck.carries(cargo.space, cargo.kg)]
        if not large_enough:
            return self._oversize(cargo, fleet)
        kind: CauseKind = "lock"
        if not any(place.admits(truck.id) for truck in large_enough):
            kind = "fleet"
            text = tr(
                "{place} admits only {trucks}, and no such truck can carry {order}. "
                "Admit a larger one in its Trucks in Nodes, or split the order."
            )
        elif pin is None:
            text = tr(
                "Every truck that could carry the order of {order} is on a locked route. Unlock one, or add a truck."
            )
        elif not place.admits(pin):
            text = tr("{order} is pinned to “{pin}”, which may not call there. Remove the pin.")
        elif self._supply.spare.get(pin, 0) > 0:
            text = tr("{order} is pinned to “{pin}”, which is too small for the order. Remove the pin.")
        else:
            text = tr("{order} is pinned to “{pin}”, and no such truck is free. Remove the pin, or add a truck.")
        name = problem.load_label(cargo.load)
        return kind, text.format(order=name, pin=pin, place=place.label, trucks=listed(place.trucks))

    def _oversize(self, cargo: Cargo, fleet: list[Vehicle]) -> _Verdict:
        fact = _excess_over(cargo, self._problem.load_label(cargo.load), fleet)
        if not self._problem.settings.split_oversize:
            return "oversize", f"{fact} {tr('Set Split oversize orders to yes in Settings, or add a larger truck.')}"
        largest = max(fleet, key=lambda truck: (truck.capacity, truck.max_kg))
        loads = ceil(max(cargo.space / (largest.capacity or inf), cargo.kg / (largest.max_kg or inf)) - 1e-9)
        products = [self._problem.product_by_name[name] for name in cargo.quantities]
        if loads and any(all(truck.carries(unit.space, unit.kg) for unit in products) for truck in fleet):
            remedy = tr("The fleet has too few trucks to split it further: add {count} of “{truck}”.")
            return "fleet", f"{fact} {remedy.format(count=loads, truck=largest.id)}"
        return "fleet", f"{fact} {tr('Even one unit is too much: add a larger truck.')}"

    def _trip(self, cargo: Cargo) -> _Verdict | None:
        supply, problem = self._supply, self._problem
        trucks, depots = supply.allowed_trucks(cargo), supply.stocked_depots(cargo)
        if starts := [(depot, truck) for depot in depots for truck in trucks if supply.may_load(truck, depot)]:
            return self._journey.verdict(cargo.order, starts)
        fact = tr("{order} can be supplied only from {depots}, and no truck that may take the order starts there.")
        fact = fact.format(order=problem.order_label(cargo.order.id), depots=listed(list(map(problem.label, depots))))
        kind: CauseKind = "fleet"
        if not any(problem.place(depot).admits(trucks[0].id) for depot in depots):
            remedy = tr("Admit “{truck}” in that depot's Trucks in Nodes.")
        elif cargo.order.id in problem.locks.depots or cargo.order.id in problem.locks.vehicles:
            kind, remedy = "lock", tr("Remove its pin, or clear the Depot of “{truck}” in Vehicles.")
        else:
            remedy = tr("Clear the Depot of “{truck}” in Vehicles, or add a truck there.")
        return kind, f"{fact} {remedy.format(truck=trucks[0].id)}"


def _excess_over(cargo: Cargo, name: str, fleet: list[Vehicle]) -> str:
    if cargo.space > (room := max(truck.capacity for truck in fleet)) + TOLERANCE:
        text = tr("The order of {order} takes up {space}, and the largest truck has room for {room}.")
        return text.format(order=name, space=amount(cargo.space), room=amount(room))
    most_kg = max(truck.max_kg for truck in fleet if truck.carries(cargo.space, 0.0))
    text = tr("The order of {order} weighs {kg} kg, and no truck with room for it carries more than {most} kg.")
    return text.format(order=name, kg=amount(cargo.kg), most=amount(most_kg))
