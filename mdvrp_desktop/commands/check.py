"""`mdvrp check`."""

from argparse import Namespace

from mdvrp_desktop.commands.console import BAD_INPUT, NO_PLAN, SUCCESS, fault_json, fault_line, show, show_json
from mdvrp_desktop.commands.reading import open_any
from mdvrp_desktop.domain.diagnosis import obvious_causes
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import counted, listed
from mdvrp_desktop.reports.json_form import result_json
from mdvrp_desktop.tables.scenarios import scenario_warnings


def run(options: Namespace) -> int:
    opened = open_any(options.workbook)
    problem, result = opened.problem, opened.result
    faults = [*opened.faults, *opened.warnings, *(scenario_warnings(opened.tables) if problem else ())]
    problems = [cause.message for cause in obvious_causes(problem)] if problem else []
    if problem and result:
        problems += _plan_problems(problem, result)
    if options.json:
        show_json(
            {
                "status": "valid" if problem else "invalid",
                "faults": list(map(fault_json, faults)),
                "problems": problems,
                "plan": result_json(problem, result) if problem and result else None,
            }
        )
    else:
        errors = sum(fault.is_error for fault in faults)
        lines = [*map(fault_line, faults), *(f"problem: {text}" for text in problems)]
        lines.append(f"The inputs are valid: {_size(problem)}." if problem else f"{counted(errors, 'error')} to mend.")
        if result:
            lines.append(f"The saved plan costs {result.evaluation.cost.total:,.2f}. {result.headline}.")
            lines += result.assumes
        show("\n".join(lines))
    if problem is None:
        return BAD_INPUT
    return NO_PLAN if problems or opened.plan_is_damaged else SUCCESS


def _plan_problems(problem: Problem, result: Result) -> list[str]:
    problems = [f"In the saved plan: {violation.message}" for violation in result.evaluation.violations]
    if unserved := [problem.order_label(order) for order in result.evaluation.unserved]:
        problems.append(f"The saved plan leaves out {listed(unserved, most=20)}.")
    return problems


def _size(problem: Problem) -> str:
    trucks = sum(vehicle.count for vehicle in problem.vehicles)
    counts = {"depot": len(problem.depots), "order": len(problem.orders), "product": len(problem.products)}
    return listed([counted(count, noun) for noun, count in (*counts.items(), ("truck", trucks))])
