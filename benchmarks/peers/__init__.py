"""The open solvers that we compare with, set up as docs/benchmarks.md records."""

from collections.abc import Callable

from benchmarks.peers.with_ortools import solve_ortools
from benchmarks.peers.with_pyvrp import solve_pyvrp
from benchmarks.peers.with_vroom import solve_vroom
from mdvrp_desktop.solver.week.instance import Roster, Week

PEERS: dict[str, Callable[[Week, float, int], Roster]] = {
    "PyVRP": solve_pyvrp,
    "OR-Tools": solve_ortools,
    "VROOM": solve_vroom,
}
