"""Which form of a problem the methods are given."""

from dataclasses import replace
from math import inf

from mdvrp_desktop.domain.cutting import full_loads
from mdvrp_desktop.domain.diagnosis import Diagnosis
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.solver.encoding import Encoding
from mdvrp_desktop.solver.exact.arc_support import unsupported
from mdvrp_desktop.solver.options import Method, UnsupportedError
from mdvrp_desktop.solver.remainder import Remainder
from mdvrp_desktop.solver.week.encoding import WeekEncoding


def encode(problem: Problem, diagnosis: Diagnosis, method: Method = "auto") -> Encoding | WeekEncoding:
    """Raises UnsupportedError."""
    additions, divisible = _additions_of_a_week(problem), [o.id for o in problem.orders if problem.may_split(o)]
    if method == "auto":
        remainder = Remainder(problem, diagnosis.locked, diagnosis.hopeless)
        return WeekEncoding(remainder) if additions or divisible else Encoding(remainder)
    if not additions:
        encoding = _with_full_loads(problem, diagnosis, [id_ for id_ in divisible if id_ not in diagnosis.locked.cuts])
        if not (additions := unsupported(encoding.instance)):
            return encoding
    text = tr("The published formulation does not support {inputs}. Use the automatic method.")
    raise UnsupportedError(text.format(inputs=listed(additions, 9)))


def _with_full_loads(problem: Problem, diagnosis: Diagnosis, divisible: list[str]) -> Encoding:
    hopeless = {load.order for load in diagnosis.hopeless}
    cuts = {order: cut for order, cut in full_loads(problem).items() if order not in hopeless}
    locked = replace(diagnosis.locked, cuts={**cuts, **diagnosis.locked.cuts})
    text = tr(
        "{orders} may be split in many ways. This method tries one: whole where a truck holds it, else full loads."
    )
    assumes = (text.format(orders=listed(list(map(problem.order_label, divisible)))),) if divisible else ()
    return Encoding(Remainder(problem, locked, diagnosis.hopeless), assumes)


def _additions_of_a_week(problem: Problem) -> list[str]:
    """What one trip a truck, with one place and one window a load, cannot express."""
    trucks = [truck for truck in problem.vehicles if truck.count]
    inputs = {
        tr("several trips (Max trips)"): any(truck.max_trips > 1 for truck in trucks),
        tr("trucks that do not return (Returns)"): any(not truck.returns for truck in trucks),
        tr("a cost per hour"): any(truck.cost_per_hour for truck in trucks),
        tr("a truck's availability"): any(t.available_from > 0 or t.available_until < inf for t in trucks),
        tr("drivers' hours"): any(truck.regulated for truck in trucks),
        tr("loading times"): any(depot.loading_hours for depot in problem.depots),
        tr("opening hours (Hours)"): any(place.weekly_hours for place in problem.places),
        tr("sailings (Destination)"): any(order.destination for order in problem.orders),
    }
    return [phrase for phrase, present in inputs.items() if present]
