"""solve(): starts the children, checks what they find, passes it on among them, and ends them."""

import logging
from collections.abc import Callable
from contextlib import suppress
from math import inf, isfinite
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

from mdvrp_desktop.domain.diagnosis import diagnose
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.solver.choosing import encode
from mdvrp_desktop.solver.effort import LARGEST_ENUMERATED, default_time_limit, worker_count
from mdvrp_desktop.solver.options import Method, Progress, SolverError
from mdvrp_desktop.solver.process import messages
from mdvrp_desktop.solver.process.child import Child
from mdvrp_desktop.solver.process.messages import Assignment, Message, Role
from mdvrp_desktop.solver.standing import Standing

_log = logging.getLogger(__name__)
_POLL_SECONDS = 0.05
_PROGRESS_SECONDS = 0.2
_GRACE_SECONDS = 0.15
_GRACE_FOR_A_FIRST_PLAN = 0.8
_HEAD_START_SECONDS = 0.8
"""Enumeration settles most small problems within this, and then no search need be loaded or compiled."""
_COMPILING = for_tr("Preparing the solver (first run only)")
_PARTLY_CRASHED = for_tr(
    "Part of the solver broke down. The plan has been checked, but solving again may find a cheaper one."
)


def solve(
    problem: Problem,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    method: Method = "auto",
    iterations: int | None = None,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """The best checked plan that is found before a proof, the time limit or `should_stop` ends the run.

    `iterations` limits the search in place of the clock, so that a run on one worker repeats exactly.
    `start` is an earlier plan to go on from; it need not be valid any more.
    """
    if time_limit is not None and not time_limit > 0:
        raise ValueError("the time limit must be above 0")
    if any(count is not None and count < 1 for count in (workers, iterations)):
        raise ValueError("workers and iterations must be at least 1")
    if method not in ("auto", "arc"):
        raise ValueError(f"the method must be auto or arc, not {method!r}")
    orders = len(problem.orders)
    if time_limit is None or (time_limit == inf and iterations is None):
        time_limit = inf if iterations else problem.settings.time_limit or default_time_limit(orders)
    run = _Run(problem, method, time_limit, seed, iterations, start)
    return run.supervise(_roles(method, worker_count(orders, workers)), on_progress, should_stop or (lambda: False))


def _roles(method: Method, workers: int) -> list[Role]:
    if method == "arc":
        return ["arc"]
    searchers: list[Role] = ["searcher"] * (workers - 1)
    return ["alone"] if workers == 1 else ["prover", *searchers]


class _Stopwatch:
    def __init__(self) -> None:
        self._before, self._since, self.running = 0.0, monotonic(), True

    @property
    def seconds(self) -> float:
        return self._before + (monotonic() - self._since if self.running else 0.0)

    def set_running(self, running: bool) -> None:
        self._before, self._since, self.running = self.seconds, monotonic(), running


class _Run:
    def __init__(
        self, problem: Problem, method: Method, limit: float, seed: int, iterations: int | None, start: Plan | None
    ) -> None:
        self._watch, self._limit, self._seed, self._iterations = _Stopwatch(), limit, seed, iterations
        diagnosis = diagnose(problem)
        encoding = encode(problem, diagnosis, method)
        self._instance, self._standing = encoding.instance, Standing(encoding, diagnosis)
        earlier: Any = encoding.solution(start) if start is not None else None
        self._start = earlier
        if self._start is not None and isfinite(self._instance.cost(self._start)):
            self._standing.offer(self._start)
        self._inbox: SimpleQueue[tuple[Child, Message]] = SimpleQueue()
        self._children: list[Child] = []
        self._working: set[Child] = set()
        self._compiling: set[Child] = set()
        self._waiting_roles: list[Role] = []
        self._phase, self._settled = for_tr("Starting"), False
        self._crashes: list[str] = []

    def supervise(
        self, roles: list[Role], on_progress: Callable[[Progress], None] | None, should_stop: Callable[[], bool]
    ) -> Result:
        if not self._instance.jobs:
            self._standing.raise_bound(0.0)
            return self._standing.result(self._watch.seconds, explained=True)
        try:
            self._waiting_roles = roles
            self._start_children(len(roles) if self._instance.jobs > LARGEST_ENUMERATED else 1)
            self._listen(on_progress, should_stop)
        finally:
            for child in self._children:
                child.kill()
        crashed = bool(self._crashes) and not self._standing.proven
        result = self._standing.result(self._watch.seconds, True, (tr(_PARTLY_CRASHED),) if crashed else ())
        if crashed and len(self._crashes) == len(self._children):
            last_line = self._crashes[0].splitlines()[-1]
            message = tr("The solver broke down ({reason}).").format(reason=last_line)
            raise SolverError(message, result if result.evaluation.served else None)
        return result

    def _listen(self, on_progress: Callable[[Progress], None] | None, should_stop: Callable[[], bool]) -> None:
        reported_at, reported = -inf, None
        while self._working and not (self._settled or self._standing.proven or self._out_of_time() or should_stop()):
            if self._watch.seconds > min(_HEAD_START_SECONDS, self._limit / 4) or self._compiling:
                self._start_children(len(self._waiting_roles))
            with suppress(Empty):
                self._handle(*self._inbox.get(timeout=_POLL_SECONDS))
            if on_progress and (
                reported is not self._standing.solution or monotonic() > reported_at + _PROGRESS_SECONDS
            ):
                reported_at, reported = monotonic(), self._standing.solution
                best = self._standing.result(self._watch.seconds) if reported.served else None
                on_progress(
                    Progress(_COMPILING if self._compiling else self._phase, self._watch.seconds, self._limit, best)
                )

    def _out_of_time(self) -> bool:
        grace = _GRACE_SECONDS if self._standing.solution.served else _GRACE_FOR_A_FIRST_PLAN
        return self._watch.seconds > self._limit + grace

    def _start_children(self, count: int) -> None:
        starting, self._waiting_roles = self._waiting_roles[:count], self._waiting_roles[count:]
        for role in starting:
            seed = abs(self._seed) * 100 + len(self._children)
            assignment = Assignment(role, self._instance, seed, self._iterations, self._start)
            try:
                child = Child(assignment, lambda child, message: self._inbox.put((child, message)))
            except OSError as error:
                raise SolverError(tr("The solver could not be started ({reason}).").format(reason=error)) from error
            self._children.append(child)
            self._working.add(child)

    def _clock(self) -> messages.Clock:
        return messages.Clock(self._limit - self._watch.seconds, self._watch.running)

    def _handle(self, child: Child, message: Message) -> None:
        match message:
            case messages.Phase(text):
                self._phase = text
            case messages.Found(solution):
                if self._standing.offer(solution):
                    self._pass_on(message, child)
            case messages.Bound(cost):
                self._standing.raise_bound(cost)
            case messages.Tours():
                self._pass_on(message, child)
            case messages.Ready():
                child.send(self._clock())
                child.send(messages.Found(self._standing.solution))
            case messages.Compiling(busy):
                self._note_compiling(child, busy)
            case messages.Settled():
                self._settled = True
            case messages.Ended(crashed, details):
                self._working.discard(child)
                self._note_compiling(child, False)
                if crashed:
                    _log.error("A solver process broke down: %s", details)
                    self._crashes.append(details)

    def _note_compiling(self, child: Child, busy: bool) -> None:
        """The clock stands still during the one-off compilation."""
        self._compiling = self._compiling | {child} if busy else self._compiling - {child}
        self._watch.set_running(not self._compiling)
        self._pass_on(self._clock(), None)

    def _pass_on(self, message: Message, sender: Child | None) -> None:
        for child in self._working - {sender}:
            child.send(message)
