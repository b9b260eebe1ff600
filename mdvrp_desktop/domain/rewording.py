"""A result's sentences in the present language, where it was made in another."""

from dataclasses import replace

from mdvrp_desktop.domain.diagnosis import diagnose, explain_unserved
from mdvrp_desktop.domain.diagnosis.under_way import explain_update
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result


def reworded(problem: Problem, result: Result) -> Result:
    if result.evaluation.violations:
        result = replace(result, evaluation=evaluate(problem, result.plan))
    if result.problems and result.evaluation.missing:
        facts = problem, result.plan, result.evaluation, diagnose(problem)
        if result.kept or result.plan.dispatch.moments or result.plan.dispatch.out_of_service:
            reasons = explain_update(*facts)
        else:
            reasons = explain_unserved(*facts, result.status == "infeasible", one_split=bool(result.assumes))
        result = replace(result, problems=tuple(reasons))
    return result
