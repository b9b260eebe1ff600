"""`mdvrp prepare`, which the installers and `project.py setup` run."""

from argparse import Namespace
from contextlib import closing

from mdvrp_desktop.commands.console import NO_PLAN, SUCCESS, fail, show
from mdvrp_desktop.language import tr
from mdvrp_desktop.solver import warm_up
from mdvrp_desktop.solver.options import SolverError


def run(_options: Namespace) -> int:
    parts = 0

    def announce() -> None:
        nonlocal parts
        if not parts:
            show(tr("Compiling the solver for this processor. This takes a minute or two, once."))
        parts += 1
        show("  " + tr("part {number}").format(number=parts))

    try:
        with closing(warm_up()) as compiling:
            compiling.wait(announce)
    except SolverError as error:
        return fail(NO_PLAN, [tr("The solver could not be compiled: {error}").format(error=error)], as_json=False)
    show(tr("The solver is ready."))
    return SUCCESS
