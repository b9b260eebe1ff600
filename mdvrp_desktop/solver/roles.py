"""What each child process does. Heavy imports wait until a role needs them, so that small problems start fast."""

import os
from collections.abc import Callable
from pathlib import Path

from mdvrp_desktop.solver.construction import construct
from mdvrp_desktop.solver.effort import LARGEST_ENUMERATED
from mdvrp_desktop.solver.exact.shares import report_simple_bound
from mdvrp_desktop.solver.instance import Instance, Solution
from mdvrp_desktop.solver.process.link import Link
from mdvrp_desktop.solver.process.messages import Compiling, Settled
from mdvrp_desktop.solver.week.instance import Week

_ENUMERATION_SHARE = 0.5
_PROOF_SHARES = ((70, 0.95), (400, 0.5))
"""Jobs, and the prover's share of the time up to that size. It searches for the rest."""
_LONE_SHARES = ((35, 0.1, 0.9), (200, 0.93, 1.0))
"""Where one core does both: jobs, the search's share of the time, and the prover's share of what is left."""


def main() -> None:
    link = Link()
    role, instance = link.assignment.role, link.assignment.instance
    if instance is None:
        _load_search(link)
        _load_prover(link)
        _load_week_search(link)
    elif isinstance(instance, Week):
        _search_week(instance, link, 1.0)
    elif role == "arc":
        _solve_published(instance, link)
    elif role == "searcher":
        _search(instance, link, 1.0)
    elif _settle_if_small(instance, link):
        link.send(Settled())
    elif role == "prover":
        _prove(instance, link, next((share for size, share in _PROOF_SHARES if instance.jobs <= size), None))
        _search(instance, link, 1.0)
    else:
        _search_then_prove(instance, link)
    os._exit(0)  # a thread is still reading the supervisor's pipe


def _solve_published(instance: Instance, link: Link) -> None:
    from mdvrp_desktop.solver.exact.arc import solve_arc
    from mdvrp_desktop.solver.exact.small import best_partial

    # The formulation has no partial plans, and a complete one from elsewhere would pass for its own.
    solve_arc(instance, link)
    if link.none_complete:
        link.report_solution(construct(instance))
        best_partial(instance, link)


def _settle_if_small(instance: Instance, link: Link) -> bool:
    link.report_phase("Making a first plan")
    link.report_solution(construct(instance))
    if instance.jobs > LARGEST_ENUMERATED:
        return False
    from mdvrp_desktop.solver.exact.small import best_partial, solve_small

    _allow(link, _ENUMERATION_SHARE)
    return solve_small(instance, link) and (not link.none_complete or best_partial(instance, link))


def _search_then_prove(instance: Instance, link: Link) -> None:
    shares = next(((search, proof) for size, search, proof in _LONE_SHARES if instance.jobs <= size), None)
    _prove(instance, link, None)
    if shares is None or link.assignment.iterations is not None:
        _search(instance, link, 1.0)
    else:
        _search(instance, link, shares[0])
        _prove(instance, link, shares[1])
        _search(instance, link, 1.0, start=link.incumbent())


def _allow(link: Link, share: float) -> None:
    """Give the next method a share of the time that is left."""
    link.reserved_seconds = 0.0
    if share < 1 and link.seconds_left() < float("inf"):
        link.reserved_seconds = (1 - share) * link.seconds_left()


def _search(instance: Instance, link: Link, share: float, start: Solution | None = None) -> None:
    _load_search(link)
    from mdvrp_desktop.solver.evolution.strategy import SCARCE, Schedule, search
    from mdvrp_desktop.solver.search.engine import Engine

    _allow(link, share)
    assignment = link.assignment
    engine, schedule = Engine(instance, assignment.seed), SCARCE if instance.demand.size else Schedule()
    search(engine, schedule, link, assignment.seed, assignment.iterations, start or assignment.start)


def _search_week(week: Week, link: Link, share: float) -> None:
    _load_week_search(link)
    from mdvrp_desktop.solver.evolution.strategy import WEEK, search
    from mdvrp_desktop.solver.week.search.engine import WeekEngine

    _allow(link, share)
    assignment = link.assignment
    search(WeekEngine(week, assignment.seed), WEEK, link, assignment.seed, assignment.iterations, assignment.start)


def _prove(instance: Instance, link: Link, share: float | None) -> None:
    """Without a share of the time, or without a clock, which alone would end a proof: only the simplest bound."""
    if share is None or link.assignment.iterations is not None:
        report_simple_bound(instance, link)
        return
    _load_prover(link)
    from mdvrp_desktop.solver.exact.prove import prove

    _allow(link, share)
    prove(instance, link)


def _load_search(link: Link) -> None:
    from mdvrp_desktop.solver.search.engine import warm_up

    _load(link, "search", warm_up)


def _load_week_search(link: Link) -> None:
    from mdvrp_desktop.solver.week.search.engine import warm_up

    _load(link, "week", warm_up)


def _load_prover(link: Link) -> None:
    from mdvrp_desktop.solver.exact.prove import warm_up

    _load(link, "exact", warm_up)


def _load(link: Link, package: str, warm_up: Callable[[], None]) -> None:
    from mdvrp_desktop.solver.code_cache import compile_once

    compile_once(Path(__file__).parent / package, warm_up, lambda: link.send(Compiling(True)))
    link.send(Compiling(False))
