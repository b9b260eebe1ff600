"""`mdvrp prepare`, which the installers and `project.py setup` run."""

from argparse import Namespace
from contextlib import closing

from mdvrp_desktop.commands.console import NO_PLAN, SUCCESS, fail, show
from mdvrp_desktop.solver import warm_up
from mdvrp_desktop.solver.options import SolverError


def run(_options: Namespace) -> int:
    parts = 0

    def announce() -> None:
        nonlocal parts
        if not parts:
            show("Compiling the solver for this processor. This takes a minute or two, once.")
        parts += 1
        show(f"  part {parts}")

    try:
        with closing(warm_up()) as compiling:
            compiling.wait(announce)
    except SolverError as error:
        return fail(NO_PLAN, [f"The solver could not be compiled: {error}"], as_json=False)
    show("The solver is ready.")
    return SUCCESS
