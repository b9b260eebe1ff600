"""One solve() over the exact methods, the search and the bound. numba and CBC load only in child processes."""

from mdvrp_desktop.solver.supervisor import solve
from mdvrp_desktop.solver.warming import WarmUp, warm_up

__all__ = ["WarmUp", "solve", "warm_up"]
