"""advise(): chooses the changes, has workers try them, and reports those that are borne out."""

import logging
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from queue import Empty, SimpleQueue
from time import monotonic
from typing import NamedTuple

from mdvrp_desktop.advice.candidates import candidates
from mdvrp_desktop.advice.ledger import Ledger
from mdvrp_desktop.advice.proposals import FurtherTerm, Proposal
from mdvrp_desktop.advice.report import Advice, Effort, write_up
from mdvrp_desktop.advice.rounds import Rounds
from mdvrp_desktop.advice.scoring import score
from mdvrp_desktop.advice.terms import changes_routes, term_candidates
from mdvrp_desktop.advice.trial import Finding, Outcome, Trial
from mdvrp_desktop.advice.workers import Inbox, Worker
from mdvrp_desktop.domain.plan import Dispatch
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.solver.effort import worker_count
from mdvrp_desktop.solver.options import SolverError
from mdvrp_desktop.solver.process.messages import Compiling, Ended
from mdvrp_desktop.tables.table import Tables

_log = logging.getLogger(__name__)
_POLL_SECONDS, _PROGRESS_SECONDS = 0.05, 0.2
_SHORTEST, _SECONDS_AN_ORDER, _LONGEST = 15.0, 0.3, 120.0
_CHECKS, _MOST_FOR_CHECKS = 12, 0.2
"""Checking a piece of advice at the end takes about as long as pricing the terms, since both build the problem."""
_NOISE = 0.001
"""Against a plan that is not proven, a saving below this share of its controllable cost is not told."""
_CENT = 0.01
_TERMS_ADOPTED = 10


class Progress(NamedTuple):
    share: float
    text: str


def obstacle(result: Result | None) -> str:
    """Why this plan can have no advice, if it cannot."""
    if result is None:
        return tr("There is no plan yet. Solve first, and then ask for advice.")
    if result.status == "outdated":
        return tr("The inputs have changed since this plan was made. Update it or solve again, then ask for advice.")
    if not result.evaluation.valid:
        text = tr("The plan breaks a limit: {limit} Mend that or solve again, then ask for advice.")
        return text.format(limit=result.evaluation.violations[0].message)
    return ""


def advise(
    tables: Tables,
    problem: Problem,
    result: Result,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    on_progress: Callable[[Progress], None] = lambda progress: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Advice:
    """For a plan without an `obstacle`. Stopping keeps what is borne out by then. Raises SolverError."""
    # What an update has fixed binds no trial, so it must not bind the base.
    base = score(problem, replace(result.plan, dispatch=Dispatch())) or score(problem, result.plan)
    orders = len(problem.orders)
    if base is None or obstacle(result):
        raise ValueError(obstacle(result))
    limit = time_limit or min(_SHORTEST + _SECONDS_AN_ORDER * orders, _LONGEST)
    run = _Run(problem, limit, on_progress, should_stop)
    proven = result.status == "optimal" and not (result.assumes or result.kept)
    ledger = Ledger(base, _CENT if proven else max(_CENT, _NOISE * result.evaluation.cost.controllable))
    terms = term_candidates(tables, problem, result.evaluation)
    run.seconds -= min(_CHECKS * run.elapsed(), _MOST_FOR_CHECKS * limit)
    searched = candidates(problem, result.evaluation, [term for term in terms if changes_routes(problem, term)])
    count = worker_count(orders, workers) if orders else 0
    rounds = Rounds(ledger, searched, orders, max(count, 1), run.seconds, run.elapsed, proven, seed)
    run.work(rounds.trials(), ledger, count)
    stopped = should_stop()
    on_progress(Progress(1.0, tr("Checking the plans")))
    for term in terms[:_TERMS_ADOPTED]:
        _adopt(problem, term, ledger)
    tried = run.tried.union(terms[:_TERMS_ADOPTED])
    effort = Effort(len(tried), len({*searched, *terms}), stopped, run.crashed)
    return write_up(tables, problem, result, ledger, effort)


def _adopt(problem: Problem, term: FurtherTerm, ledger: Ledger) -> None:
    """The base's own routes under a cheaper term owe nothing to the search."""
    found = score(term.applied(problem), term.adopted(problem, ledger.base.plan))
    if found and found.beats(ledger.base):
        ledger.record_unsearched(Finding(term.narrowed(problem, found), found))


class _Run:
    def __init__(
        self, problem: Problem, seconds: float, on_progress: Callable[[Progress], None], should_stop: Callable[[], bool]
    ) -> None:
        self._problem, self.seconds, self._on_progress, self._should_stop = problem, seconds, on_progress, should_stop
        self._began, self._reported = monotonic(), 0.0
        self._inbox: Inbox = SimpleQueue()
        self._busy: dict[Worker, Trial] = {}
        self._compiling: set[Worker] = set()
        self.tried: set[Proposal] = set()
        self.crashed = False

    def elapsed(self) -> float:
        """Without the one-off compilation."""
        return monotonic() - self._began

    def work(self, trials: Iterator[Trial], ledger: Ledger, workers: int) -> None:
        with ExitStack() as running:
            for _, trial in zip(range(workers), trials, strict=False):
                try:
                    worker = Worker(self._problem, self._inbox)
                except OSError as error:
                    raise SolverError(tr("The solver could not be started ({reason}).").format(reason=error)) from error
                running.callback(worker.kill)
                self._give(worker, trial)
            while self._busy and self.elapsed() < self.seconds and not self._should_stop():
                self._report()
                self._listen(trials, ledger)

    def _give(self, worker: Worker, trial: Trial | None) -> None:
        if trial is not None:
            self._busy[worker] = trial
            worker.send(trial)

    def _listen(self, trials: Iterator[Trial], ledger: Ledger) -> None:
        since = monotonic()
        try:
            worker, message = self._inbox.get(timeout=_POLL_SECONDS)
        except Empty:
            return
        finally:
            self._began += monotonic() - since if self._compiling else 0.0
        self._compiling.discard(worker)
        match message:
            case Compiling(True):
                self._compiling.add(worker)
            case Outcome():
                proposal = self._busy.pop(worker).proposal
                ledger.record(proposal, message)
                self.tried.update(filter(None, [proposal]))
                self._give(worker, next(trials, None))
            case Ended(_, details) if self._busy.pop(worker, None):
                _log.error("A search for advice broke down: %s", details)
                self.crashed = True
                if not (self._busy or self.tried):
                    raise SolverError(tr("The solver broke down ({reason}).").format(reason=details.splitlines()[-1]))

    def _report(self) -> None:
        if monotonic() < self._reported + _PROGRESS_SECONDS:
            return
        self._reported, proposal = monotonic(), next(reversed(self._busy.values())).proposal
        if self._compiling:
            text = tr("Preparing the solver (first run only)")
        elif proposal is None:
            text = tr("Searching on without any change")
        else:
            text = tr("Trying: {change}").format(change=proposal.title(self._problem))
        self._on_progress(Progress(self.elapsed() / self.seconds, text))
