"""The set-partitioning model over given columns, as an integer programme in CBC."""

from collections import defaultdict
from math import inf

import mip
import numpy as np

from mdvrp_desktop.solver.exact.model.cbc import new_model, optimize
from mdvrp_desktop.solver.exact.model.columns import Columns
from mdvrp_desktop.solver.instance import SLACK, Instance, Solution


class IntegerModel:
    """Stock is written on a binary for each job and depot, which gives CBC good cuts and branches."""

    def __init__(self, instance: Instance, columns: Columns, partial: bool = False, proving: bool = True) -> None:
        self._instance, self._columns = instance, columns
        self._model = model = new_model()
        if not proving:
            model.preprocess = 1  # it is faster, and no verdict rests on it
        self._chosen = [model.add_var(var_type=mip.BINARY, obj=cost) for cost in columns.cost.tolist()]
        self._tours = columns.tours()
        self._add_assignment(partial)
        self._add_fleets()

    def cheapest(self, seconds: float, cutoff: float = inf) -> tuple[Solution | None, bool]:
        """A checked solution if one is found, and whether there is none that is cheaper and below the cutoff."""
        if cutoff < inf:
            self._model.cutoff = cutoff
        return self._solve(seconds)

    def fullest(self, seconds: float) -> tuple[Solution | None, bool]:
        """The same for the solution that serves the most jobs. From here on, no solution may serve fewer."""
        model, cost = self._model, mip.LinExpr(self._chosen, self._columns.cost.tolist())
        served = mip.LinExpr(self._chosen, [len(tour.jobs) for tour in self._tours])
        model.objective = -served
        solution, proven = self._solve(seconds)
        model.objective = cost
        if solution is not None:
            model.add_constr(served >= solution.served)
        return solution, proven

    def _solve(self, seconds: float) -> tuple[Solution | None, bool]:
        while True:
            solved, finished = optimize(self._model, seconds)
            if not solved:
                return None, finished
            chosen = np.flatnonzero([variable.x > 0.5 for variable in self._chosen])
            solution = self._columns[chosen].solution(self._instance)
            if self._instance.cost(solution) < inf:
                return solution, finished
            if not finished:
                return None, False
            # CBC's tolerance let a limit slip, so these columns cannot all be chosen.
            self._model.add_constr(mip.xsum(self._chosen[index] for index in chosen) <= len(chosen) - 1)

    def _add_assignment(self, partial: bool) -> None:
        instance, model = self._instance, self._model
        serving = defaultdict(list)
        for variable, tour in zip(self._chosen, self._tours, strict=True):
            for job in tour.jobs:
                serving[job, tour.depot].append(variable)
        of_job = defaultdict(list)
        of_depot: dict[int, dict[int, mip.Var]] = defaultdict(dict)
        for (job, depot), variables in serving.items():
            if instance.demand[job].any():
                assigned = of_depot[depot][job] = model.add_var(var_type=mip.BINARY)
                model.add_constr(mip.LinExpr([*variables, assigned], [1] * len(variables) + [-1], 0, mip.EQUAL))
                of_job[job].append(assigned)
            else:
                of_job[job] += variables
        for job in range(instance.jobs):
            served = mip.xsum(of_job[job])
            model.add_constr(served <= 1 if partial else served == 1)
        for depot, assignments in of_depot.items():
            for units, held in zip(instance.demand[list(assignments)].T, instance.stock[depot], strict=True):
                if units.sum() > held:
                    drawn = mip.xsum(u * z for u, z in zip(units.tolist(), assignments.values(), strict=True) if u)
                    model.add_constr(drawn <= held + SLACK)

    def _add_fleets(self) -> None:
        for fleet, count in enumerate(self._instance.count.tolist()):
            if len(tours := np.flatnonzero(self._columns.fleet == fleet)) > count:
                self._model.add_constr(mip.xsum(self._chosen[index] for index in tours) <= count)
