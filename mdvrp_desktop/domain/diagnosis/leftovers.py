"""What the orders that a partial plan leaves out would need, with the rest of the plan as it stands."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from math import floor, inf

from mdvrp_desktop.domain.cutting import full_load
from mdvrp_desktop.domain.diagnosis.cause import Diagnosis
from mdvrp_desktop.domain.diagnosis.fleet import more_trucks
from mdvrp_desktop.domain.diagnosis.supply import Supply
from mdvrp_desktop.domain.entities import TOLERANCE, Quantities, Vehicle
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.evaluator import drivable
from mdvrp_desktop.domain.orders import Cargo, Load, size_of
from mdvrp_desktop.domain.plan import Plan, Trip, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.slots import inserted
from mdvrp_desktop.domain.wording import amount, listed
from mdvrp_desktop.language import tr, trn

_MOST_EXPLAINED = 200
_MOST_LOADS = 50
_MOST_NAMED = 30
_TRIPS_TRIED = 5


def explain_unserved(
    problem: Problem,
    plan: Plan,
    evaluation: Evaluation,
    diagnosis: Diagnosis,
    proven: bool,
    one_split: bool = False,
    updating: bool = False,
) -> list[str]:
    """`one_split`: the method tried just one split of each order. Then, and in an update, more time is no remedy."""
    sentences = [cause.message for cause in diagnosis.causes]
    left = [evaluation.cargo[load] for load in evaluation.missing if load not in diagnosis.hopeless]
    if one_split:
        sentences.append(
            tr(
                "No plan for every order was found with the splits that were tried. "
                "There may be one: solve with the automatic method, or mend what follows."
            )
        )
    elif not proven:
        sentences.append(
            tr(
                "No plan for every order was found in the time. "
                "There may be one: solve for longer, or mend what follows."
            )
        )
    mender = _Mender(problem, plan, evaluation)
    sentences += mender.sentences(left[:_MOST_EXPLAINED], one_split, updating)
    if len(left) <= _MOST_EXPLAINED and not one_split:
        sentences += _splitting_instead(problem, plan, evaluation, left, mender.short_orders)
    if len(left) > _MOST_EXPLAINED:
        text = tr("The plan leaves out {count} more. Solve again after that, to see whether anything stops them.")
        sentences.append(text.format(count=amount(len(left) - _MOST_EXPLAINED)))
    return sentences


def _splitting_instead(
    problem: Problem, plan: Plan, evaluation: Evaluation, left: list[Cargo], short: set[str]
) -> Iterator[str]:
    """Said only where the stock and the trucks that are left are shown to take the loads."""
    whole = [order.id for order in problem.orders if order.id in short and not problem.may_split(order)]
    if not whole:
        return
    orders = tuple(replace(order, may_split=True) if order.id in whole else order for order in problem.orders)
    eased = replace(problem, orders=orders)
    mender = _Mender(eased, plan, evaluation)
    mender.mend([replace(cargo, order=eased.order_by_id[cargo.order.id]) for cargo in left])
    if mender.needs_nothing_more:
        text = tr("Or set May split to yes for {orders}: between them, the depots have enough left.")
        yield text.format(orders=listed(list(map(problem.order_label, whole)), _MOST_NAMED))


class _Mender:
    """Puts the orders on extra trucks and takes extra stock, and says how many and how much that took."""

    def __init__(self, problem: Problem, plan: Plan, evaluation: Evaluation) -> None:
        self._problem, self._plan, self._supply = problem, plan, Supply(problem, evaluation)
        self._extra_trips: list[Trip] = []
        self._names: dict[Load, str] = {}
        self._lacking: dict[str, Counter[str]] = defaultdict(Counter)
        self._short: dict[str, dict[str, None]] = defaultdict(dict)
        """By depot, like `_lacking`: the names of the loads that it has too little for."""
        self.short_orders: set[str] = set()
        self._stranded: dict[str, None] = {}
        self._mentioned: set[str] = set()

    def mend(self, loads: list[Cargo]) -> None:
        for cargo in sorted(loads, key=lambda cargo: -cargo.space):
            name = self._problem.cargo_label(cargo)
            for piece in self._pieces(cargo):
                self._names[piece.load] = name
                self._take(piece, name)

    @property
    def needs_nothing_more(self) -> bool:
        return not (self._short or self._stranded) and min(self._supply.spare.values(), default=0) >= 0

    def sentences(self, loads: list[Cargo], one_split: bool, updating: bool) -> Iterator[str]:
        self.mend(loads)
        for depot, names in self._short.items():
            fact = tr("The other orders leave too little stock for {order}.").format(order=self._named(list(names)))
            yield f"{fact} {self._supply.top_up(self._lacking[depot], depot)}"
        yield from self._truck_sentences()
        if self._stranded:
            yield tr(
                "No truck can take {orders} on a trip of its own within the limits, and no route by way of other "
                "stops or depots was found. Add a truck at a depot with the goods, add a direct road, or ease the "
                "dates or the trucks' Max km and Max hours."
            ).format(orders=self._named(list(self._stranded)))
        if others := [name for name in dict.fromkeys(self._names.values()) if name not in self._mentioned]:
            text = (
                tr("The stock and the trucks that are left can serve {orders}. Solve with the automatic method.")
                if one_split
                else tr("The stock and the trucks that are left can serve {orders}. Solve again, for longer.")
            )
            if updating:
                text = tr(
                    "The stock and the trucks that are left can serve {orders}. Plan that by hand, split if need be."
                )
            yield text.format(orders=self._named(others))

    def _named(self, names: list[str]) -> str:
        self._mentioned.update(names)
        return listed(names, _MOST_NAMED)

    def _pieces(self, cargo: Cargo) -> list[Cargo]:
        """Where the order may be split: what each depot still has of it, in full loads of the largest truck."""
        problem, order = self._problem, cargo.order
        if not problem.may_split(order) or order.id in problem.locks.cuts:
            return [cargo]
        pieces = self._by_depot(cargo)
        fleet = [truck for truck in problem.fleet_for(order) if self._pin_allows(cargo, truck.id)]
        if fleet and self._supply.needs_truck(cargo):
            largest = max(fleet, key=lambda truck: (truck.capacity, truck.max_kg))
            pieces = [load for goods in pieces for load in self._full_loads(goods, largest)]
        if len(pieces) == 1:
            return [cargo]
        cut = self._plan.cuts.get(order.id, ())
        self._plan = replace(self._plan, cuts={**self._plan.cuts, order.id: (*cut, *pieces)})
        loads = (Load(order.id, len(cut) + 1 + number) for number in range(len(pieces)))
        return [piece for load in loads if (piece := problem.cargo(load, self._plan.cuts))]

    def _by_depot(self, cargo: Cargo) -> list[Quantities]:
        whole = all(float(units).is_integer() for units in cargo.order.quantities.values())
        rest, pieces = cargo.quantities, list[Quantities]()
        for held in (self._supply.stock[depot] for depot in self._depots(cargo)):
            there = {name: floor(held[name] + TOLERANCE) if whole and held[name] < inf else held[name] for name in rest}
            if goods := {name: min(units, there[name]) for name, units in rest.items() if there[name] > TOLERANCE}:
                pieces.append(goods)
                rest = _less(rest, goods)
        return [*pieces[:-1], dict(Counter(rest) + Counter(pieces[-1]))] if pieces else [rest]

    def _full_loads(self, goods: Quantities, truck: Vehicle) -> Iterator[Quantities]:
        products = self._problem.product_by_name
        for _ in range(_MOST_LOADS):
            if truck.carries(*size_of(goods, products)) or not (load := full_load(goods, truck, products)):
                break
            yield load
            goods = _less(goods, load)
        yield goods

    def _take(self, cargo: Cargo, name: str) -> None:
        supply = self._supply
        if (depot := self._serve(cargo)) is None:
            self._stranded[name] = None
            return
        if lacking := supply.shortfall(cargo, depot):
            self._lacking[depot].update(lacking)
            self._short[depot][name] = None
            self.short_orders.add(cargo.order.id)
        for product, units in cargo.quantities.items():
            supply.stock[depot][product] = max(0.0, supply.stock[depot][product] - units)

    def _depots(self, cargo: Cargo) -> list[str]:
        """Those that lack least first, and among them the nearest."""
        supply, places = self._supply, self._supply.places(cargo.order)

        def rank(depot: str) -> tuple[float, float]:
            km = min((self._problem.km(depot, place.id) for place in places), default=0.0)
            return sum(supply.shortfall(cargo, depot).values()), km

        return sorted(supply.allowed_depots(cargo), key=rank)

    def _serve(self, cargo: Cargo) -> str | None:
        """The depot that lacks least, among those from which the load can be fetched or driven."""
        supply, depots, order = self._supply, self._depots(cargo), cargo.order
        if not supply.needs_truck(cargo):
            return depots[0]
        if not order.destination or order.id in self._plan.sailings:
            return self._drive(cargo, depots)
        unbooked = self._plan
        for sailing in (delivery.sailing for delivery in supply.deliveries(order) if delivery.sailing):
            self._plan = replace(unbooked, sailings={**unbooked.sailings, order.id: sailing.id})
            if (depot := self._drive(cargo, depots)) is not None:
                return depot
        self._plan = unbooked
        return None

    def _drive(self, cargo: Cargo, depots: list[str]) -> str | None:
        supply = self._supply
        for index, trip in list(enumerate(self._extra_trips))[-_TRIPS_TRIED:]:
            lacks_no_more = trip.depot == depots[0] or (
                trip.depot in depots and not supply.shortfall(cargo, trip.depot)
            )
            if lacks_no_more and (longer := self._with_load(trip, cargo)):
                self._extra_trips[index] = longer
                return trip.depot
        trucks = sorted(supply.allowed_trucks(cargo, self._problem.vehicles), key=self._preference)
        for depot in depots:
            for truck in (truck for truck in trucks if truck.depot in (None, depot)):
                if alone := self._with_load(Trip(Truck(truck.id), depot, ()), cargo):
                    self._extra_trips.append(alone)
                    supply.spare[truck.id] -= 1
                    return depot
        return None

    def _pin_allows(self, cargo: Cargo, vehicle: str) -> bool:
        return self._problem.locks.vehicles.get(cargo.order.id, vehicle) == vehicle

    def _preference(self, truck: Vehicle) -> tuple[bool, float]:
        return self._supply.spare[truck.id] <= 0, -truck.capacity

    def _with_load(self, trip: Trip, cargo: Cargo) -> Trip | None:
        on_board = [each for load in (*trip.loads, cargo.load) if (each := self._problem.cargo(load, self._plan.cuts))]
        size = sum(each.space for each in on_board), sum(each.kg for each in on_board)
        if not (self._pin_allows(cargo, trip.vehicle) and self._problem.vehicle_by_id[trip.vehicle].carries(*size)):
            return None
        longer = (replace(trip, loads=inserted(trip.loads, at, cargo.load)) for at in {0, len(trip.loads)})
        return next((each for each in longer if drivable(self._problem, self._plan, [each])), None)

    def _truck_sentences(self) -> Iterator[str]:
        lacking = {truck: -spare for truck, spare in self._supply.spare.items() if spare < 0}
        for truck, count in lacking.items():
            trips = [trip for trip in self._extra_trips if trip.vehicle == truck][-count:]
            names = list(dict.fromkeys(self._names[load] for trip in trips for load in trip.loads))
            yield trn(
                "The order of {names} needs {more_trucks} like “{truck}”.",
                "These {count} orders ({names}) need {more_trucks} like “{truck}”.",
                len(names),
            ).format(count=len(names), names=self._named(names), more_trucks=more_trucks(count), truck=truck)


def _less(goods: Quantities, taken: Quantities) -> Quantities:
    return {name: left for name, units in goods.items() if (left := units - taken.get(name, 0.0)) > 1e-9}
