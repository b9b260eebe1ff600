"""Orders that cannot be served even if they were the only one."""

from mdvrp_desktop.domain.diagnosis.cause import CauseKind, Verdict
from mdvrp_desktop.domain.diagnosis.journey import JourneyCheck
from mdvrp_desktop.domain.diagnosis.supply import Supply
from mdvrp_desktop.domain.entities import TOLERANCE, Vehicle
from mdvrp_desktop.domain.orders import Cargo, cut_adds_up
from mdvrp_desktop.domain.wording import amount, listed
from mdvrp_desktop.language import tr, trn


class OrderCheck:
    def __init__(self, supply: Supply) -> None:
        self._supply, self._problem, self._journey = supply, supply.problem, JourneyCheck(supply.problem)

    def verdict(self, cargo: Cargo) -> Verdict | None:
        verdict = self._cut(cargo) or self._stock(cargo)
        if verdict is None and self._supply.needs_truck(cargo):
            verdict = self._term(cargo) or self._truck(cargo) or self._trip(cargo)
        return verdict

    def _cut(self, cargo: Cargo) -> Verdict | None:
        problem, order = self._problem, cargo.order
        if not cargo.load.part:
            return None
        if not problem.may_split(order):
            text = tr("{order} is pinned to several loads, and may not be split. Rejoin it, or set May split to yes.")
        elif order.id in problem.locks.cuts and not cut_adds_up(order, problem.locks.cuts[order.id]):
            text = tr("{order} is pinned to loads that do not add up to the order. Rejoin it.")
        else:
            return None
        return Verdict("lock", text.format(order=problem.order_label(order.id)), text)

    def _stock(self, cargo: Cargo) -> Verdict | None:
        supply = self._supply
        if not supply.stock:
            return Verdict("stock", tr("There is no depot. In Nodes, set the Type of at least one row to Depot."))
        if supply.stocked_depots(cargo):
            return None
        depots, name = supply.allowed_depots(cargo), self._problem.cargo_label(cargo)
        if not depots:
            text = tr("{order} is pinned to a place that is not a depot. Remove the pin.")
            return Verdict("lock", text.format(order=name), text)
        remedy = supply.least_top_up(cargo, depots)
        if len(depots) < len(supply.stock):
            text = tr("{order} is pinned to {depot}, which cannot fill the order.")
            fact = text.format(order=name, depot=self._problem.label(depots[0]))
            return Verdict("lock", supply.said(fact, f"{remedy} {tr('Or remove the pin.')}"), text)
        if not cargo.load.part and supply.hold_enough_together(cargo, depots):
            remedy = f"{remedy} {tr('Or set its May split to yes: the depots hold enough together.')}"
        for product, units in cargo.quantities.items():
            if units > (most := max(supply.stock[depot][product] for depot in depots)) + TOLERANCE:
                fact = tr("{order} needs {units} of {product}; no depot holds more than {most}.")
                fact = fact.format(order=name, units=amount(units), product=product, most=amount(most))
                return Verdict("stock", supply.said(fact, remedy), product)
        fact = tr("{order} needs {products} from one depot, and none holds enough of each.")
        return Verdict("stock", supply.said(fact.format(order=name, products=listed(list(cargo.quantities))), remedy))

    def _term(self, cargo: Cargo) -> Verdict | None:
        problem, order = self._problem, cargo.order
        if self._supply.deliveries(order):
            return None
        sailings, pin = [sailing.id for sailing in problem.sailings_for(order)], problem.locks.sailings.get(order.id)
        kind: CauseKind = "lock"
        if order.destination and not sailings:
            kind = "sailing"
            text = tr(
                "{order} goes to {destination}, and no sailing does. Add one in Sailings, or correct its Destination."
            )
        elif pin is not None and not (order.destination and pin in sailings):
            text = tr("{order} is pinned to the sailing {pin}, which does not take it. Remove the pin.")
        else:
            text = tr("The pins and locks of {order} leave no term that the buyer accepts. Remove one of them.")
        message = text.format(order=problem.order_label(order.id), destination=order.destination, pin=pin)
        return Verdict(kind, message, order.destination if kind == "sailing" else text)

    def _truck(self, cargo: Cargo) -> Verdict | None:
        supply, problem = self._supply, self._problem
        fleet, pin = [truck for truck in problem.vehicles if truck.count], problem.locks.vehicles.get(cargo.order.id)
        if not fleet:
            return Verdict("fleet", tr("There is no truck. Add one in Vehicles."))
        if supply.divisible(cargo) and (verdict := self._bulky_unit(cargo, fleet)):
            return verdict
        if supply.allowed_trucks(cargo):
            return None
        places, large_enough = supply.places(cargo.order), [truck for truck in fleet if supply.fits(truck, cargo)]
        if not large_enough:
            return self._oversize(cargo, fleet)
        kind: CauseKind = "lock"
        if not any(place.admits(truck.id) for truck in large_enough for place in places):
            kind = "fleet"
            text = trn(
                "{place} admits only {trucks}, and no such truck can carry {order}. "
                "Admit a larger one in its Trucks in Nodes, or split the order.",
                "{place} admit only {trucks}, and no such truck can carry {order}. "
                "Admit a larger one in their Trucks in Nodes, or split the order.",
                len(places),
            )
        elif pin is None:
            text = tr(
                "Every truck that could carry the order of {order} is on a locked route. Unlock one, or add a truck."
            )
        elif not any(place.admits(pin) for place in places):
            text = tr("{order} is pinned to “{pin}”, which may not call there. Remove the pin.")
        elif supply.spare.get(pin, 0) > 0:
            text = tr("{order} is pinned to “{pin}”, which is too small for the order. Remove the pin.")
        else:
            text = tr("{order} is pinned to “{pin}”, and no such truck is free. Remove the pin, or add a truck.")
        admitted = listed(list(dict.fromkeys(truck for place in places for truck in place.trucks)))
        where = listed([place.label for place in places])
        message = text.format(order=problem.cargo_label(cargo), pin=pin, place=where, trucks=admitted)
        return Verdict(kind, message, text)

    def _bulky_unit(self, cargo: Cargo, fleet: list[Vehicle]) -> Verdict | None:
        for product in cargo.quantities:
            if not any(self._supply.carries_some(truck, cargo, product) for truck in fleet):
                text = tr("{order} has {product}, of which no truck can carry even one unit. Add a larger truck.")
                return Verdict("fleet", text.format(order=self._problem.cargo_label(cargo), product=product), text)
        return None

    def _oversize(self, cargo: Cargo, fleet: list[Vehicle]) -> Verdict:
        fact = _excess_over(cargo, self._problem.cargo_label(cargo), fleet)
        kind: CauseKind = "fleet"
        if cargo.load.part:
            kind, remedy = "lock", tr("Rejoin the order so that it can be cut anew, or add a larger truck.")
        elif cargo.order.may_split is None and not self._problem.settings.split_oversize:
            kind, remedy = "oversize", tr("Set Split oversize orders to yes in Settings, or add a larger truck.")
        else:
            remedy = tr("Set its May split to yes, or add a larger truck.")
        return Verdict(kind, f"{fact} {remedy}", remedy)

    def _trip(self, cargo: Cargo) -> Verdict | None:
        supply, problem = self._supply, self._problem
        trucks, depots = supply.allowed_trucks(cargo), supply.stocked_depots(cargo)
        if starts := [(depot, truck) for depot in depots for truck in trucks if supply.may_load(truck, depot)]:
            return self._journey.verdict(cargo.order, supply.deliveries(cargo.order), starts)
        fact = tr("{order} can be supplied only from {depots}, and no truck that may take the order starts there.")
        fact = fact.format(order=problem.order_label(cargo.order.id), depots=listed(list(map(problem.label, depots))))
        kind: CauseKind = "fleet"
        if not any(problem.place(depot).admits(trucks[0].id) for depot in depots):
            remedy = tr("Admit “{truck}” in that depot's Trucks in Nodes.")
        elif cargo.order.id in problem.locks.depots or cargo.order.id in problem.locks.vehicles:
            kind, remedy = "lock", tr("Remove its pin, or clear the Depot of “{truck}” in Vehicles.")
        else:
            remedy = tr("Clear the Depot of “{truck}” in Vehicles, or add a truck there.")
        return Verdict(kind, f"{fact} {remedy.format(truck=trucks[0].id)}", remedy)


def _excess_over(cargo: Cargo, name: str, fleet: list[Vehicle]) -> str:
    if cargo.space > (room := max(truck.capacity for truck in fleet)) + TOLERANCE:
        text = tr("The order of {order} takes up {space}, and the largest truck has room for {room}.")
        return text.format(order=name, space=amount(cargo.space), room=amount(room))
    most_kg = max(truck.max_kg for truck in fleet if truck.carries(cargo.space, 0.0))
    text = tr("The order of {order} weighs {kg} kg, and no truck with room for it carries more than {most} kg.")
    return text.format(order=name, kg=amount(cargo.kg), most=amount(most_kg))
