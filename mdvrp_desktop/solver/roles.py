"""What each child process does. Heavy imports wait until a role needs them, so that small problems start fast."""

import os
from collections.abc import Callable
from math import inf
from pathlib import Path

from mdvrp_desktop.language import for_tr
from mdvrp_desktop.solver.construction import construct
from mdvrp_desktop.solver.effort import LARGEST_ENUMERATED, LARGEST_PRICED
from mdvrp_desktop.solver.exact.shares import report_simple_bound
from mdvrp_desktop.solver.instance import Instance, Solution
from mdvrp_desktop.solver.process.link import Link
from mdvrp_desktop.solver.process.messages import Compiling, Settled
from mdvrp_desktop.solver.week.instance import Week

_ENUMERATION_SHARE = 0.5
_PROOF_SHARES = ((70, 0.95), (LARGEST_PRICED, 0.5))
"""Jobs, and the prover's share of the time up to that size. It searches for the rest."""
_LONE_SHARES = ((35, 0.1, 0.9), (200, 0.93, 1.0))
"""Where one core does both: jobs, the search's share of the time, and the prover's share of what is left."""
_WEEK_PROOF_SHARE = 0.7
"""The most that a week's bound may take. It usually ends far sooner."""
_LONE_WEEK_SHARES = ((30, 0.35), (inf, 0.04))
"""The same where one core does both, by jobs. Only a small week's search has time to spare."""
_LARGEST_DRAFTED = 100
"""A larger week gets its first plan sooner from the search, unless that has to be compiled."""


def main() -> None:
    link = Link()
    role, instance = link.assignment.role, link.assignment.instance
    if instance is None:
        _load_week_search(link)  # what a new workbook needs
        _load_search(link)
        _load_prover(link)
    elif isinstance(instance, Week):
        _solve_week(instance, link)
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
    link.report_phase(for_tr("Making a first plan"))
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


def _solve_week(week: Week, link: Link) -> None:
    if link.assignment.role == "searcher":
        _load_week_search(link)
    elif _settle_if_tiny(week, link):
        link.send(Settled())
        return
    else:
        _bound_week(week, link)
        _load_week_search(link, lambda: _draft_week(week, link) if week.jobs > _LARGEST_DRAFTED else None)
    _search_week(week, link)


def _draft_week(week: Week, link: Link) -> None:
    from mdvrp_desktop.solver.week_proofs.first_plan import first_roster

    link.report_phase(for_tr("Making a first plan"))
    link.report_solution(first_roster(week, lambda: link.seconds_left() > 0))


def _settle_if_tiny(week: Week, link: Link) -> bool:
    if week.jobs > _LARGEST_DRAFTED:
        return False
    _draft_week(week, link)
    from mdvrp_desktop.solver.week_proofs.tiny.solve import solve_tiny

    _allow(link, _ENUMERATION_SHARE)
    return solve_tiny(week, link)


def _bound_week(week: Week, link: Link) -> None:
    """Without a clock, which alone would end a proof, only the quick bounds."""
    from mdvrp_desktop.solver.week_proofs.bounds.prove import WeekProver

    prover = WeekProver(week, link)
    lone_share = next(share for size, share in _LONE_WEEK_SHARES if week.jobs <= size)
    share = _WEEK_PROOF_SHARE if link.assignment.role == "prover" else lone_share

    def load_kernels() -> None:
        _load_prover(link)
        _allow(link, share)  # on a slow machine, loading could take all of the share

    if link.assignment.iterations is None and not link.none_complete:
        _allow(link, share)
        prover.raise_bound(load_kernels)
    _allow(link, 1.0)


def _allow(link: Link, share: float) -> None:
    """Give the next method a share of the time that is left."""
    link.reserved_seconds = 0.0
    if share < 1 and link.seconds_left() < inf:
        link.reserved_seconds = (1 - share) * link.seconds_left()


def _search(instance: Instance, link: Link, share: float, start: Solution | None = None) -> None:
    _load_search(link)
    from mdvrp_desktop.solver.evolution.strategy import SCARCE, Schedule, search
    from mdvrp_desktop.solver.search.engine import Engine

    _allow(link, share)
    assignment = link.assignment
    engine, schedule = Engine(instance, assignment.seed), SCARCE if instance.demand.size else Schedule()
    search(engine, schedule, link, assignment.seed, assignment.iterations, start or assignment.start)


def _search_week(week: Week, link: Link) -> None:
    from mdvrp_desktop.solver.evolution.strategy import UNTIMED_WEEK, WEEK, search
    from mdvrp_desktop.solver.week.search.engine import WeekEngine

    assignment, schedule = link.assignment, WEEK if week.timed else UNTIMED_WEEK
    search(WeekEngine(week, assignment.seed), schedule, link, assignment.seed, assignment.iterations, assignment.start)


def _prove(instance: Instance, link: Link, share: float | None) -> None:
    """Without a share of the time, or without a clock, which alone would end a proof: only the simplest bound."""
    report_simple_bound(instance, link)  # first, since loading the prover can outlast a short run
    if share is None or link.assignment.iterations is not None:
        return
    _load_prover(link)
    from mdvrp_desktop.solver.exact.prove import prove

    _allow(link, share)
    prove(instance, link)


def _load_search(link: Link) -> None:
    from mdvrp_desktop.solver.search.engine import warm_up

    _load(link, "search", warm_up)


def _load_week_search(link: Link, before_compiling: Callable[[], None] = lambda: None) -> None:
    from mdvrp_desktop.solver.week.search.engine import warm_up

    _load(link, "week", warm_up, before_compiling)


def _load_prover(link: Link) -> None:
    from mdvrp_desktop.solver.exact.prove import warm_up

    _load(link, "exact", warm_up)


def _load(
    link: Link, package: str, warm_up: Callable[[], None], before_compiling: Callable[[], None] = lambda: None
) -> None:
    from mdvrp_desktop.solver.code_cache import compile_once

    def on_compiling() -> None:
        link.send(Compiling(True))
        before_compiling()

    compile_once(Path(__file__).parent / package, warm_up, on_compiling)
    link.send(Compiling(False))
