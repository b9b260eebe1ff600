"""The changes that a planner could make. Each can be laid over a problem, put in words, and written as a scenario."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import time, timedelta
from math import ceil
from typing import ClassVar, Literal, Self

from mdvrp_desktop.advice.scoring import Scored, score
from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.terms import Offer
from mdvrp_desktop.domain.wording import amount, deadline, listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.scenarios import DUE_DATE, FURTHER_TERMS, MAY_SPLIT, STOCK, TRUCK_COUNT, Change
from mdvrp_desktop.tables.schema import YES

Kind = Literal["stock", "truck", "due", "term", "split", "truck_fewer"]
Asks = frozenset[tuple[str, ...]]


class Proposal(ABC):
    kind: ClassVar[Kind]

    @property
    @abstractmethod
    def asks(self) -> Asks:
        """What it changes, whatever the amounts."""

    @abstractmethod
    def applied(self, problem: Problem) -> Problem: ...

    def narrowed(self, problem: Problem, found: Scored) -> Self:
        """As much of it as this plan uses."""
        return self

    @abstractmethod
    def changes(self, problem: Problem) -> tuple[Change, ...]: ...

    @abstractmethod
    def sentence(self, problem: Problem) -> str: ...

    @abstractmethod
    def title(self, problem: Problem) -> str:
        """A short name for its scenario."""


@dataclass(frozen=True, eq=False)
class MoreStock(Proposal):
    depot: str
    extra: Mapping[str, float]
    kind = "stock"

    @property
    def asks(self) -> Asks:
        return frozenset((self.kind, self.depot, product) for product in self.extra)

    def applied(self, problem: Problem) -> Problem:
        stock = problem.stock or {}
        return replace(problem, stock={**stock, self.depot: {**stock.get(self.depot, {}), **self._held(problem)}})

    def narrowed(self, problem: Problem, found: Scored) -> Self:
        cargo = problem.all_cargo(found.plan.cuts)
        loads = [cargo[load].quantities for load, depot in found.plan.sources() if depot == self.depot]
        short = {p: sum(load.get(p, 0.0) for load in loads) - problem.stock_of(self.depot, p) for p in self.extra}
        return replace(self, extra={p: _rounded_up(units) for p, units in short.items() if units > TOLERANCE})

    def changes(self, problem: Problem) -> tuple[Change, ...]:
        return tuple(Change(STOCK, self.depot, product, units) for product, units in self._held(problem).items())

    def sentence(self, problem: Problem) -> str:
        part = tr("{units} more of {product} ({after} instead of {before})")
        goods = [
            part.format(
                units=amount(self.extra[product]),
                product=product,
                after=amount(held),
                before=amount(problem.stock_of(self.depot, product)),
            )
            for product, held in self._held(problem).items()
        ]
        return tr("Have {goods} at {depot}.").format(goods=listed(goods), depot=problem.label(self.depot))

    def title(self, problem: Problem) -> str:
        text = tr("More {products} at {depot}")
        return text.format(products=listed(list(self.extra)), depot=problem.label(self.depot))

    def _held(self, problem: Problem) -> dict[str, float]:
        return {name: round(problem.stock_of(self.depot, name) + units, 9) for name, units in self.extra.items()}


@dataclass(frozen=True, eq=False)
class OneMoreTruck(Proposal):
    vehicle: str
    kind: ClassVar[Kind] = "truck"
    step: ClassVar[int] = 1

    @property
    def asks(self) -> Asks:
        return frozenset({(self.kind, self.vehicle)})

    def applied(self, problem: Problem) -> Problem:
        rows = (replace(row, count=row.count + self.step * (row.id == self.vehicle)) for row in problem.vehicles)
        return replace(problem, vehicles=tuple(rows))

    def changes(self, problem: Problem) -> tuple[Change, ...]:
        return (Change(TRUCK_COUNT, self.vehicle, value=float(problem.vehicle_by_id[self.vehicle].count + self.step)),)

    def sentence(self, problem: Problem) -> str:
        return self._filled(tr("Use one more {vehicle} ({after} instead of {before})."), problem)

    def title(self, problem: Problem) -> str:
        return tr("One more {vehicle}").format(vehicle=self.vehicle)

    def _filled(self, text: str, problem: Problem) -> str:
        count = problem.vehicle_by_id[self.vehicle].count
        return text.format(vehicle=self.vehicle, after=amount(count + self.step), before=amount(count))


@dataclass(frozen=True, eq=False)
class OneTruckFewer(OneMoreTruck):
    """It never saves, since a truck that stays at home costs nothing. It tells what a truck is worth."""

    kind = "truck_fewer"
    step = -1

    def sentence(self, problem: Problem) -> str:
        return self._filled(tr("Do without one {vehicle} ({after} instead of {before})."), problem)

    def title(self, problem: Problem) -> str:
        return tr("One {vehicle} fewer").format(vehicle=self.vehicle)


@dataclass(frozen=True, eq=False)
class LaterDue(Proposal):
    order: str
    hours: int
    kind = "due"

    @property
    def asks(self) -> Asks:
        return frozenset({(self.kind, self.order)})

    def applied(self, problem: Problem) -> Problem:
        return _with_orders(problem, replace(problem.order_by_id[self.order], due=self._due(problem)))

    def narrowed(self, problem: Problem, found: Scored) -> Self:
        """In whole days where the order is due by the end of a day, and else in whole hours."""

        def suffices(hours: int) -> bool:
            scored = score(replace(self, hours=hours).applied(problem), found.plan)
            return scored is not None and not found.beats(scored)

        step = 24 if _ends_a_day(problem, problem.order_by_id[self.order].due) else 1
        shorter = range(step, self.hours, step)
        return replace(self, hours=[*shorter, self.hours][bisect_left(shorter, True, key=suffices)])

    def changes(self, problem: Problem) -> tuple[Change, ...]:
        due, start = self._due(problem), problem.settings.plan_start
        if start is None:
            return (Change(DUE_DATE, self.order, value=due),)
        # A date alone is the end of that day.
        when = start + timedelta(seconds=round(due * 3600), days=-_ends_a_day(problem, due))
        return (Change(DUE_DATE, self.order, value=when),)

    def sentence(self, problem: Problem) -> str:
        before, after = (
            deadline(h, problem.settings) for h in (problem.order_by_id[self.order].due, self._due(problem))
        )
        text = tr("Move the due date of {order} from {before} to {after}.")
        return text.format(order=problem.order_label(self.order), before=before, after=after)

    def title(self, problem: Problem) -> str:
        return tr("{order} later").format(order=problem.label(self.order))

    def _due(self, problem: Problem) -> float:
        return problem.order_by_id[self.order].due + self.hours


@dataclass(frozen=True, eq=False)
class FurtherTerm(Proposal):
    customer: str
    term: str
    offers: Mapping[str, Offer]
    """By order of that customer."""
    kind = "term"

    @property
    def asks(self) -> Asks:
        return frozenset({(self.kind, self.customer, self.term)})

    def applied(self, problem: Problem) -> Problem:
        orders = (problem.order_by_id[id_] for id_ in self.offers)
        return _with_orders(problem, *(replace(o, offers=(*o.offers, self.offers[o.id])) for o in orders))

    def narrowed(self, problem: Problem, found: Scored) -> Self:
        return replace(
            self, offers={o: offer for o, offer in self.offers.items() if found.plan.terms.get(o) == self.term}
        )

    def adopted(self, problem: Problem, plan: Plan) -> Plan:
        """The same routes and sailings, under this term wherever it is the cheaper one for them."""
        terms = dict(plan.terms)
        for id_, offer in self.offers.items():
            order = problem.order_by_id[id_]
            now, new = problem.offer_of(order, plan), offer.on(problem.sailing_of(order, plan), order.units)
            if now and now.collected == new.collected and new.net < now.net:
                terms[id_] = self.term
        return replace(plan, terms=terms)

    def changes(self, problem: Problem) -> tuple[Change, ...]:
        return tuple(Change(FURTHER_TERMS, order, value=self.term) for order in self.offers)

    def sentence(self, problem: Problem) -> str:
        numbered = all(problem.order_by_id[order].numbered for order in self.offers)
        text = tr("Ask {buyer} to accept {term} for {orders}.") if numbered else tr("Ask {buyer} to accept {term}.")
        return text.format(buyer=problem.label(self.customer), term=self.term, orders=listed(list(self.offers)))

    def title(self, problem: Problem) -> str:
        return tr("{term} for {buyer}").format(term=self.term, buyer=problem.label(self.customer))


@dataclass(frozen=True, eq=False)
class AllowSplit(Proposal):
    order: str
    kind = "split"

    @property
    def asks(self) -> Asks:
        return frozenset({(self.kind, self.order)})

    def applied(self, problem: Problem) -> Problem:
        return _with_orders(problem, replace(problem.order_by_id[self.order], may_split=True))

    def changes(self, problem: Problem) -> tuple[Change, ...]:
        return (Change(MAY_SPLIT, self.order, value=YES),)

    def sentence(self, problem: Problem) -> str:
        return tr("Allow {order} to travel in several loads.").format(order=problem.order_label(self.order))

    def title(self, problem: Problem) -> str:
        return tr("Split {order}").format(order=problem.label(self.order))


def _with_orders(problem: Problem, *changed: Order) -> Problem:
    by_id = {order.id: order for order in changed}
    return replace(problem, orders=tuple(by_id.get(order.id, order) for order in problem.orders))


def _ends_a_day(problem: Problem, hours: float) -> bool:
    start = problem.settings.plan_start
    return start is not None and (start + timedelta(seconds=round(hours * 3600))).time() == time()


def _rounded_up(units: float) -> float:
    return max(1, ceil(100 * (units - TOLERANCE / 2))) / 100
