"""How much time and how many cores a problem gets when the caller does not say."""

import os

LARGEST_ENUMERATED = 60
"""Beyond this many jobs, listing every tour is not even tried."""
LARGEST_PRICED = 1500
"""Beyond this many jobs, the bound is only their shares of a truck."""
_SHORTEST_SECONDS = 20.0
_ORDERS_A_SECOND = 40
_WORKER_LIMITS = ((300, 8), (1500, 3))
"""Orders, and the most workers up to that size. Each has its own copy of the distances, so memory sets these."""
_WORKERS_BEYOND = 2


def default_time_limit(orders: int) -> float:
    return max(_SHORTEST_SECONDS, float(orders // _ORDERS_A_SECOND))


def worker_count(orders: int, cap: int | None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    wanted = cap if cap is not None else cores - 1 if cores > 3 else cores  # a larger PC keeps a core for its user
    return min(wanted, max(cores, 2), next((most for size, most in _WORKER_LIMITS if orders <= size), _WORKERS_BEYOND))
