"""What planning afresh would give in place of an update. What is loaded or out of service holds here too."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from time import monotonic

from mdvrp_desktop.domain.changes import changes, moved_orders
from mdvrp_desktop.domain.diagnosis import diagnose
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import PROOF_TOLERANCE, Result
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.solver.effort import default_time_limit
from mdvrp_desktop.solver.supervisor import solve
from mdvrp_desktop.solver.update.carrying import fixed_loads
from mdvrp_desktop.solver.update.clearing import cleared
from mdvrp_desktop.solver.update.fitting import Fitter
from mdvrp_desktop.solver.update.replanning import OpenPart, closest_names
from mdvrp_desktop.solver.update.updating import Update, checked_result


@dataclass(frozen=True)
class Afresh:
    better: Update | None
    """None where no plan was found that serves more or costs less."""
    saving: float
    sentence: str


def plan_afresh(
    problem: Problem,
    updated: Update,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Afresh:
    """Raises SolverError."""
    started, plan, kept = monotonic(), updated.result.plan, updated.result.evaluation
    if updated.result.status == "optimal" and not updated.result.assumes:
        return Afresh(None, 0.0, tr("Planning afresh would save nothing."))
    seconds = time_limit or problem.settings.time_limit or default_time_limit(len(problem.orders))

    def solved(problem: Problem, start: Plan) -> Result:
        return solve(problem, time_limit=seconds, seed=seed, workers=workers, start=start, should_stop=should_stop)

    if plan.dispatch.moments or plan.dispatch.out_of_service:
        fixed, diagnosis = fixed_loads(problem, plan), diagnose(problem)
        part = OpenPart(problem, plan, [*fixed, *diagnosis.hopeless])
        fresh = cleared(problem, part.whole(solved(part.problem, part.start).plan), fixed, ())
        fresh = Fitter(problem, fresh, fixed, should_stop).fit(fresh, diagnosis.hopeless)
        result = checked_result(problem, fresh, evaluate(problem, fresh), diagnosis)
    else:
        result = solved(problem, plan)
        names = closest_names(result.plan, plan)
        trips = tuple(replace(trip, truck=names[trip.truck]) for trip in result.plan.trips)
        fresh = replace(result.plan, trips=trips, dispatch=plan.dispatch)
        result = replace(result, plan=fresh, evaluation=evaluate(problem, fresh))
    found, moved = result.evaluation, moved_orders(updated.earlier, fresh)
    more, saving = len(kept.unserved) - len(found.unserved), kept.cost.total - found.cost.total
    cheaper = saving > 2 * PROOF_TOLERANCE and set(found.unserved) == set(kept.unserved)
    if len(found.violations) > len(kept.violations) or not (more > 0 or cheaper):
        if result.status == "optimal" and not result.assumes:
            return Afresh(None, 0.0, tr("Planning afresh would save nothing."))
        text = tr("Planning afresh found no cheaper plan in {seconds} s.")
        return Afresh(None, 0.0, text.format(seconds=amount(min(seconds, max(0.1, monotonic() - started)), 1)))
    sentences = changes(problem, updated.earlier, updated.told, fresh, found)
    better = replace(updated, result=result, changes=tuple(sentences), moved=tuple(moved))
    return Afresh(better, saving, _offer(problem, more, saving, len(moved)))


def _offer(problem: Problem, more: int, saving: float, moved: int) -> str:
    if more > 0:
        gain = trn(
            "Planning afresh would serve {count} more order.", "Planning afresh would serve {count} more orders.", more
        ).format(count=amount(more))
    else:
        money = f"{amount(saving)} {problem.settings.currency}".strip()
        gain = tr("Planning afresh would save {money}.").format(money=money)
    price = trn(
        "It moves {count} order to another truck or depot.", "It moves {count} orders to another truck or depot.", moved
    )
    return f"{gain} {price.format(count=amount(moved))}" if moved else gain
