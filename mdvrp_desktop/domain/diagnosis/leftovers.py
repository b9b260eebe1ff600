"""What the orders that a partial plan leaves out would need, with the rest of the plan as it stands."""

from collections.abc import Iterator
from dataclasses import replace

from mdvrp_desktop.domain.diagnosis.cause import Diagnosis
from mdvrp_desktop.domain.diagnosis.fleet import more_trucks
from mdvrp_desktop.domain.diagnosis.supply import Supply
from mdvrp_desktop.domain.entities import Vehicle
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.evaluator import drivable
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.plan import Plan, Trip, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.slots import inserted
from mdvrp_desktop.domain.wording import amount, listed
from mdvrp_desktop.language import tr, trn

_MOST_EXPLAINED = 200
_TRIPS_TRIED = 5


def explain_unserved(
    problem: Problem, plan: Plan, evaluation: Evaluation, diagnosis: Diagnosis, proven: bool
) -> list[str]:
    sentences = [cause.message for cause in diagnosis.causes]
    left = [evaluation.cargo[load] for load in evaluation.missing if load not in diagnosis.hopeless]
    if not proven:
        sentences.append(
            tr(
                "No plan for every order was found in the time. "
                "There may be one: solve for longer, or mend what follows."
            )
        )
    if len(left) <= _MOST_EXPLAINED:
        sentences += _Mender(problem, plan, evaluation).sentences(left)
    return sentences or [
        tr("{count} orders do not fit beside the others. Add trucks or stock.").format(count=amount(len(left)))
    ]


class _Mender:
    """Puts the orders on extra trucks and takes extra stock, and says how many and how much that took."""

    def __init__(self, problem: Problem, plan: Plan, evaluation: Evaluation) -> None:
        self._problem, self._plan, self._supply = problem, plan, Supply(problem, evaluation)
        self._extra_trips: list[Trip] = []

    def sentences(self, loads: list[Cargo]) -> Iterator[str]:
        supply = self._supply
        for cargo in sorted(loads, key=lambda cargo: -cargo.space):
            name = self._problem.load_label(cargo.load)
            depot = self._serve(cargo)
            if depot is None:
                yield tr(
                    "{order} can be reached within the limits only by way of other stops, and no such route was found. "
                    "Add a direct road, or ease its Closes or the trucks' Max km and Max hours."
                ).format(order=name)
                continue
            if supply.shortfall(cargo, depot):
                fact = tr("The other orders leave too little stock for {order}.").format(order=name)
                yield f"{fact} {supply.top_up(cargo, depot)}"
            for product, units in cargo.quantities.items():
                supply.stock[depot][product] = max(0.0, supply.stock[depot][product] - units)
        yield from self._truck_sentences()

    def _serve(self, cargo: Cargo) -> str | None:
        """The depot that lacks least, among those from which the order can be fetched or driven."""
        supply, customer = self._supply, cargo.order.customer
        depots = sorted(
            supply.allowed_depots(cargo),
            key=lambda depot: (sum(supply.shortfall(cargo, depot).values()), self._problem.km(depot, customer)),
        )
        if not supply.needs_truck(cargo):
            return depots[0]
        for index, trip in list(enumerate(self._extra_trips))[-_TRIPS_TRIED:]:
            lacks_no_more = trip.depot == depots[0] or (
                trip.depot in depots and not supply.shortfall(cargo, trip.depot)
            )
            if lacks_no_more and (longer := self._with_load(trip, cargo)):
                self._extra_trips[index] = longer
                return trip.depot
        trucks = sorted(supply.allowed_trucks(cargo, self._problem.vehicles), key=self._preference)
        for depot in depots:
            for truck in trucks:
                if alone := self._with_load(Trip(Truck(truck.id), depot, ()), cargo):
                    self._extra_trips.append(alone)
                    supply.spare[truck.id] -= 1
                    return depot
        return None

    def _preference(self, truck: Vehicle) -> tuple[bool, float]:
        return self._supply.spare[truck.id] <= 0, -truck.capacity

    def _with_load(self, trip: Trip, cargo: Cargo) -> Trip | None:
        if self._problem.locks.vehicles.get(cargo.order.id, trip.vehicle) != trip.vehicle:
            return None
        longer = (replace(trip, loads=inserted(trip.loads, at, cargo.load)) for at in {0, len(trip.loads)})
        return next((each for each in longer if drivable(self._problem, self._plan, [each])), None)

    def _truck_sentences(self) -> Iterator[str]:
        lacking = {truck: -spare for truck, spare in self._supply.spare.items() if spare < 0}
        for truck, count in lacking.items():
            trips = [trip for trip in self._extra_trips if trip.vehicle == truck][-count:]
            names = [self._problem.load_label(load) for trip in trips for load in trip.loads]
            yield trn(
                "The order of {names} needs {more_trucks} like “{truck}”.",
                "These {count} orders ({names}) need {more_trucks} like “{truck}”.",
                len(names),
            ).format(count=len(names), names=listed(names), more_trucks=more_trucks(count), truck=truck)
