"""`mdvrp check`."""

from argparse import Namespace

from mdvrp_desktop.commands.console import BAD_INPUT, NO_PLAN, SUCCESS, fault_json, fault_line, show, show_json
from mdvrp_desktop.commands.reading import open_any
from mdvrp_desktop.domain.diagnosis import obvious_causes
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import amount, listed, money
from mdvrp_desktop.language import tr, trn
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
        lines = [*map(fault_line, faults), *(tr("problem: {sentence}").format(sentence=text) for text in problems)]
        if problem:
            lines.append(tr("The inputs are valid: {size}.").format(size=_size(problem)))
        else:
            lines.append(trn("{count} error to mend.", "{count} errors to mend.", errors).format(count=amount(errors)))
        if result:
            cost = tr("The saved plan costs {total}.").format(total=money(result.evaluation.cost.total))
            lines.append(f"{cost} {result.headline}.")
            lines += result.assumes
        show("\n".join(lines))
    if problem is None:
        return BAD_INPUT
    return NO_PLAN if problems or opened.plan_is_damaged else SUCCESS


def _plan_problems(problem: Problem, result: Result) -> list[str]:
    sentence = tr("In the saved plan: {sentence}")
    problems = [sentence.format(sentence=violation.message) for violation in result.evaluation.violations]
    if unserved := [problem.order_label(order) for order in result.evaluation.unserved]:
        problems.append(tr("The saved plan leaves out {orders}.").format(orders=listed(unserved, most=20)))
    return problems


def _size(problem: Problem) -> str:
    trucks = sum(vehicle.count for vehicle in problem.vehicles)
    depots, orders, products = map(len, (problem.depots, problem.orders, problem.products))
    return listed(
        [
            trn("{count} depot", "{count} depots", depots).format(count=amount(depots)),
            trn("{count} order", "{count} orders", orders).format(count=amount(orders)),
            trn("{count} product", "{count} products", products).format(count=amount(products)),
            trn("{count} truck", "{count} trucks", trucks).format(count=amount(trucks)),
        ]
    )
