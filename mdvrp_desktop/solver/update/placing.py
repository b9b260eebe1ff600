"""The best legal place for a load or an order, with all else where it is."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.changes import Whereabouts, whereabouts
from mdvrp_desktop.domain.cutting import full_loads
from mdvrp_desktop.domain.orders import Cargo, Load, Order
from mdvrp_desktop.domain.plan import Pickup, Plan, Truck, Way
from mdvrp_desktop.domain.problem import Delivery, Problem
from mdvrp_desktop.domain.slots import depots_short_of, pickup_depot, slots_for
from mdvrp_desktop.domain.splitting import Cut, even_cut, most_loads
from mdvrp_desktop.solver.update.clearing import booked, is_to_come

_MOST_EVEN_LOADS = 4


class Placed(NamedTuple):
    disturbance: int
    """2 for another truck or depot than before, and 1 for another term or sailing."""
    cost: float
    plan: Plan

    @property
    def rank(self) -> tuple[int, float]:
        return self.disturbance, self.cost


class Placer:
    def __init__(self, problem: Problem, earlier: Plan) -> None:
        self._problem, self._earlier, self._was = problem, earlier, whereabouts(earlier)

    def place(self, plan: Plan, load: Load, only: Truck | None = None) -> Placed | None:
        """For a load that the plan does not serve. `only` rules out other trucks, the buyer and the haulier."""
        cargo = self._problem.cargo(load, plan.cuts)
        assert cargo is not None
        options = list(self._on_trucks(plan, cargo, only))
        options += self._fetched(plan, cargo) if only is None else ()
        return min(options, key=lambda placed: placed.rank, default=None)

    def place_split(self, plan: Plan, load: Load) -> Plan | None:
        """For a load that the plan does not serve: in the fewest pieces for which there are places."""
        cargo, old = self._problem.cargo(load, plan.cuts), plan.cuts.get(load.order, ({},))
        assert cargo is not None
        part = max(1, load.part)
        for first, *others in self._cuts(replace(cargo.order, quantities=cargo.quantities)):
            cut = (*old[: part - 1], first, *old[part:], *others)
            trial: Plan | None = replace(plan, cuts={**plan.cuts, load.order: cut})
            for number in (part, *range(len(old) + 1, len(cut) + 1)):
                trial = trial and (placed := self.place(trial, Load(load.order, number))) and placed.plan
            if trial:
                return trial
        return None

    def _cuts(self, order: Order) -> Iterator[Cut]:
        problem = self._problem
        if problem.may_split(order) and order.id not in problem.locks.cuts:
            full = full_loads(replace(problem, orders=(order,))).get(order.id, ())
            yield from [full] if full else []
            most = min(most_loads(order), len(full) + _MOST_EVEN_LOADS)
            yield from (even_cut(order, count) for count in range(max(2, len(full)), most + 1))

    def _on_trucks(self, plan: Plan, cargo: Cargo, only: Truck | None) -> Iterator[Placed]:
        load, homes = cargo.load, self._homes(cargo.load)
        for delivery in self._deliveries(plan, cargo.order, "truck"):
            trial = booked(plan, load.order, delivery)
            found = []
            for was in (was for was in homes if was.truck and only in (None, was.truck)):
                slots = slots_for(self._problem, trial, cargo, was.truck)
                found += [slot for slot in takewhile(lambda s: not s.breaks_a_limit, slots) if slot.depot == was.depot]
            slot = found[0] if found else next(slots_for(self._problem, trial, cargo, only), None)
            if slot and not slot.breaks_a_limit:
                disturbance = self._disturbance(load, Whereabouts("truck", slot.truck, slot.depot), delivery)
                cost = slot.added_cost + delivery.cost * cargo.share
                yield Placed(disturbance, cost, edits.move_to(self._problem, trial, load, slot))

    def _fetched(self, plan: Plan, cargo: Cargo) -> Iterator[Placed]:
        problem, order, was = self._problem, cargo.order, next(iter(self._homes(cargo.load)), None)
        short, depot = depots_short_of(problem, plan, cargo), pickup_depot(problem, plan, cargo)
        if was and not was.truck and was.depot not in short and was.depot in problem.index:
            depot = was.depot if problem.place(was.depot).is_depot else depot
        depot = problem.locks.depots.get(order.id, depot)
        if depot in short or order.due < plan.dispatch.now:
            return
        pickup, holding = Pickup(cargo.load, depot), problem.holding_cost(depot, cargo.quantities)
        ways: tuple[Way, ...] = ("collected", "carrier")
        for way in ways:
            for delivery in self._deliveries(plan, order, way):
                trial = booked(plan, order.id, delivery)
                if way == "collected":
                    trial, price = replace(trial, collections=(*trial.collections, pickup)), 0.0
                else:
                    trial, price = replace(trial, by_carrier=(*trial.by_carrier, pickup)), order.carrier_price or 0.0
                disturbance = self._disturbance(cargo.load, Whereabouts(way, None, depot), delivery)
                yield Placed(disturbance, holding + (price + delivery.cost) * cargo.share, trial)

    def _deliveries(self, plan: Plan, order: Order, way: Way) -> list[Delivery]:
        """The loads of an order share one way of going, one term and one sailing."""
        problem = self._problem
        served = whereabouts(plan) if order.id in plan.cuts else {}
        if going := {where.way for load, where in served.items() if load.order == order.id}:
            chosen = Delivery("", problem.sailing_of(order, plan), problem.offer_of(order, plan))
            return [chosen] if going == {way} else []
        if way == "collected":
            offer = problem.best_offer(order, collected=True)
            return [Delivery(order.customer, None, offer)] if problem.may_collect(order) else []
        if way == "carrier" and not problem.may_go_by_carrier(order):
            return []
        to_come = [each for each in problem.deliveries(order) if is_to_come(each, plan.dispatch.now)]
        # A haulier has no timetable. Among sailings that cost the same, the last gives it the most time.
        return sorted(to_come, key=lambda each: -each.sailing.cut_off if each.sailing else 0.0)

    def _disturbance(self, load: Load, where: Whereabouts, delivery: Delivery) -> int:
        if not (homes := self._homes(load)):
            return 0
        term, sailing = delivery.offer and delivery.offer.term, delivery.sailing and delivery.sailing.id
        as_booked = (term, sailing) == (self._earlier.terms.get(load.order), self._earlier.sailings.get(load.order))
        return 2 * (where not in homes) + (not as_booked)

    def _homes(self, load: Load) -> list[Whereabouts]:
        """Where it was. A load of an order that has been cut anew is at home wherever the order was."""
        loads = [load] if load in self._was else self._earlier.loads_of(load.order)
        return list(dict.fromkeys(self._was[each] for each in loads if each in self._was))
