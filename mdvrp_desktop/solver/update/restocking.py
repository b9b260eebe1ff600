"""Freeing the stock that a load needs, by changing the depots of as few others as a beam search can find.

With several products, a load that makes way is often short of another one at its new depot. Such chains are long, so
they are sought on the stock alone, and only the best are then tried on the trucks.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.entities import TOLERANCE, Quantities
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.orders import Cargo, Load
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.solver.instance import Floats
from mdvrp_desktop.solver.update.placing import Placer

_MOST_MOVES = 16
_CELLS = 1_500_000
"""Chains times loads times depots times products, at each length. It sets the beam's width."""
_WIDEST = 1500
_TRIED_A_LENGTH, _TRIED_IN_ALL = 4, 16

Chain = tuple[tuple[int, int], ...]
"""Pairs of a load and its new depot. Load 0 is the one that waits."""


def restocked(
    problem: Problem,
    earlier: Plan,
    plan: Plan,
    evaluation: Evaluation,
    load: Load,
    fixed: Collection[Load],
    should_stop: Callable[[], bool],
) -> Iterator[tuple[int, Plan]]:
    """Plans that serve the load too, each with the number of others that it moves, the fewest first."""
    if problem.stock is None:
        return
    pinned = problem.locks.depots
    free = [each.cargo for x, each in evaluation.served.items() if x not in fixed and x.order not in pinned]
    cargo = [evaluation.cargo[load], *free]
    for chain in islice(_Beam(problem, evaluation, cargo).chains(should_stop), _TRIED_IN_ALL):
        moves = [(cargo[index].load, problem.depots[depot].id) for index, depot in chain]
        if found := _placed(problem, earlier, plan, moves):
            yield len(moves) - 1, found


def _placed(problem: Problem, earlier: Plan, plan: Plan, moves: Sequence[tuple[Load, str]]) -> Plan | None:
    plan = edits.leave_unserved(plan, *(load for load, _ in moves))
    for load, depot in moves:
        held = problem.with_locks(replace(problem.locks, depots={**problem.locks.depots, load.order: depot}))
        if (placed := Placer(held, earlier).place(plan, load)) is None:
            return None
        plan = placed.plan
    return plan


class _Beam:
    def __init__(self, problem: Problem, evaluation: Evaluation, cargo: Sequence[Cargo]) -> None:
        depots, products = [depot.id for depot in problem.depots], list(problem.product_by_name)

        def table(rows: Sequence[Quantities]) -> Floats:
            return np.array([[row.get(name, 0.0) for name in products] for row in rows])

        held = table([{name: problem.stock_of(depot, name) for name in products} for depot in depots])
        goods = table([each.quantities for each in cargo])
        # In typical loads, so that no product counts for more by its unit.
        unit = np.maximum(goods.sum(axis=0), TOLERANCE) / np.maximum((goods > 0).sum(axis=0), 1)
        self._goods = goods / unit
        self._over = (table([report.quantities for report in evaluation.depots]) - held - TOLERANCE / 2) / unit
        self._homes = np.array([0, *(depots.index(evaluation.served[each.load].depot) for each in cargo[1:])])
        self._km = np.array([[_km(problem, evaluation, each, depot) for depot in depots] for each in cargo])
        if (pin := problem.locks.depots.get(cargo[0].order.id)) is not None:
            self._km[0, [depot != pin for depot in depots]] = np.inf
        self._width = int(np.clip(_CELLS // (goods.size * len(depots)), len(depots), _WIDEST))

    def chains(self, should_stop: Callable[[], bool]) -> Iterator[Chain]:
        """Those that leave no depot short: the shortest first, and of one length those with the fewest km."""
        firsts = {at: self._moved(self._over, 0, at) for at in np.flatnonzero(self._km[0] < np.inf).tolist()}
        beam: dict[Chain, Floats] = {((0, at),): over for at, over in firsts.items() if (over > 0).any()}
        for _ in range(_MOST_MOVES):
            if not beam or should_stop():
                return
            longer = self._longer(beam)
            done = [chain for chain, over in longer.items() if (over <= 0).all()]
            yield from sorted(done, key=self._added_km)[:_TRIED_A_LENGTH]
            beam = {chain: over for chain, over in longer.items() if (over > 0).any()}

    def _longer(self, beam: dict[Chain, Floats]) -> dict[Chain, Floats]:
        """By one load that holds something of which its depot is short. Those that leave least short are kept."""
        chains, over = list(beam), np.array(list(beam.values()))
        short = np.maximum(over, 0.0)
        relief = np.minimum(short[:, self._homes], self._goods).sum(axis=2)
        for row, chain in zip(relief, chains, strict=True):
            row[[index for index, _ in chain]] = 0.0
        rows, loads = np.nonzero(relief > 0)
        burden = (np.maximum(over[rows] + self._goods[loads, None], 0.0) - short[rows]).sum(axis=2)
        left = (short.sum(axis=(1, 2))[rows] - relief[rows, loads])[:, None] + burden
        left[(self._km[loads] == np.inf) | (np.arange(left.shape[1]) == self._homes[loads, None])] = np.inf
        longer: dict[Chain, Floats] = {}
        for flat in np.argsort(left, axis=None, kind="stable")[: np.count_nonzero(left < np.inf)].tolist():
            entry, depot = divmod(flat, left.shape[1])
            chain = tuple(sorted((*chains[rows[entry]], (int(loads[entry]), depot))))
            if chain not in longer:
                longer[chain] = self._moved(over[rows[entry]], loads[entry], depot)
                if len(longer) >= self._width:
                    break
        return longer

    def _moved(self, over: Floats, load: int, depot: int) -> Floats:
        over = over.copy()
        over[depot] += self._goods[load]
        over[self._homes[load]] -= self._goods[load] if load else 0.0
        return over

    def _added_km(self, chain: Chain) -> float:
        return sum(self._km[load, at] - (self._km[load, self._homes[load]] if load else 0.0) for load, at in chain)


def _km(problem: Problem, evaluation: Evaluation, cargo: Cargo, depot: str) -> float:
    """To where a truck would take it. What is fetched costs no km."""
    report = evaluation.served.get(cargo.load)
    if report and report.trip:
        return problem.km(depot, report.sailing.port if report.sailing else cargo.order.customer)
    if report or problem.may_collect(cargo.order) or problem.may_go_by_carrier(cargo.order):
        return 0.0
    return min((problem.km(depot, way.place) for way in problem.deliveries(cargo.order)), default=np.inf)
