"""What the orders that a partial plan leaves out would need, with the rest of the plan as it stands."""

from collections.abc import Iterator

from mdvrp_desktop.domain.diagnosis.cause import Diagnosis
from mdvrp_desktop.domain.diagnosis.fleet import more_trucks
from mdvrp_desktop.domain.diagnosis.supply import Supply
from mdvrp_desktop.domain.entities import Vehicle
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.evaluator import route_is_drivable
from mdvrp_desktop.domain.plan import Route
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.shipments import Shipment
from mdvrp_desktop.domain.wording import listed

_MOST_EXPLAINED = 200
_ROUTES_TRIED = 5
_NOT_PROVEN = "No plan for every order was found in the time. There may be one: solve for longer, or mend what follows."


def explain_unserved(problem: Problem, evaluation: Evaluation, diagnosis: Diagnosis, proven: bool) -> list[str]:
    sentences = [cause.message for cause in diagnosis.causes]
    stops = [stop for stop in evaluation.missing if stop not in diagnosis.hopeless]
    if not proven:
        sentences.append(_NOT_PROVEN)
    if len(stops) <= _MOST_EXPLAINED:
        sentences += _Mender(problem, evaluation).sentences([problem.shipments[stop] for stop in stops])
    return sentences or [f"{len(stops):,} orders do not fit beside the others. Add trucks or stock."]


class _Mender:
    """Puts the orders on extra trucks and takes extra stock, and says how many and how much that took."""

    def __init__(self, problem: Problem, evaluation: Evaluation) -> None:
        self._problem, self._supply = problem, Supply(problem, evaluation)
        self._extra_routes: list[Route] = []

    def sentences(self, shipments: list[Shipment]) -> Iterator[str]:
        supply = self._supply
        for shipment in sorted(shipments, key=lambda shipment: -shipment.space):
            name = self._problem.stop_label(shipment.stop)
            depot = self._serve(shipment)
            if depot is None:
                yield (
                    f"{name} can be reached within the limits only by way of other stops, and no such route was found. "
                    "Add a direct road, or ease its Closes or the trucks' Max km and Max hours."
                )
                continue
            if supply.shortfall(shipment, depot):
                yield f"The other orders leave too little stock for {name}. {supply.top_up(shipment, depot)}."
            for product, units in shipment.quantities.items():
                supply.stock[depot][product] = max(0.0, supply.stock[depot][product] - units)
        yield from self._truck_sentences()

    def _serve(self, shipment: Shipment) -> str | None:
        """The depot that lacks least, among those from which the order can be collected or driven."""
        supply, customer = self._supply, shipment.stop.customer
        depots = sorted(
            supply.allowed_depots(shipment),
            key=lambda depot: (sum(supply.shortfall(shipment, depot).values()), self._problem.km(depot, customer)),
        )
        if supply.may_collect(shipment):
            return depots[0]
        for index, route in list(enumerate(self._extra_routes))[-_ROUTES_TRIED:]:
            lacks_no_more = route.depot == depots[0] or (
                route.depot in depots and not supply.shortfall(shipment, route.depot)
            )
            if lacks_no_more and (longer := self._with_stop(route, shipment)):
                self._extra_routes[index] = longer
                return route.depot
        trucks = sorted(supply.allowed_trucks(shipment, list(self._problem.vehicles)), key=self._preference)
        for depot in depots:
            for truck in trucks:
                if alone := self._with_stop(Route(truck.id, depot, ()), shipment):
                    self._extra_routes.append(alone)
                    supply.spare[truck.id] -= 1
                    return depot
        return None

    def _preference(self, truck: Vehicle) -> tuple[bool, float]:
        return self._supply.spare[truck.id] <= 0, -truck.capacity

    def _with_stop(self, route: Route, shipment: Shipment) -> Route | None:
        if self._problem.locks.vehicles.get(shipment.stop.customer, route.vehicle) != route.vehicle:
            return None
        for position in {0, len(route.stops)}:
            longer = Route(
                route.vehicle, route.depot, (*route.stops[:position], shipment.stop, *route.stops[position:])
            )
            if route_is_drivable(self._problem, longer):
                return longer
        return None

    def _truck_sentences(self) -> Iterator[str]:
        lacking = {truck: -spare for truck, spare in self._supply.spare.items() if spare < 0}
        for truck, count in lacking.items():
            routes = [route for route in self._extra_routes if route.vehicle == truck][-count:]
            stops = [stop for route in routes for stop in route.stops]
            names = listed([self._problem.stop_label(stop) for stop in stops])
            subject = f"The order of {names} needs" if len(stops) == 1 else f"These {len(stops)} orders ({names}) need"
            yield f"{subject} {more_trucks(count)} like “{truck}”."
