"""The order of the trials: a short one for many changes, then longer ones for those that came to something."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from mdvrp_desktop.advice.ledger import Ledger
from mdvrp_desktop.advice.proposals import Proposal
from mdvrp_desktop.advice.trial import Trial
from mdvrp_desktop.domain.plan import Plan

_BASE_SHARE, _SCREENED_BY = 0.05, 0.5
_FINALS = ((0.77, 16), (1.0, 10))
"""The share of the time by which a round ends, and the changes that it tries at least."""
_MOST_PARTS = 4
_MOST_SCREENED = 150
"""By one worker, were it to do nothing else."""
_SECONDS_A_PAIR_OF_ORDERS = 0.001
"""A longer search gains a small problem nothing."""
_SEARCHING = 0.85
"""The rest of a trial goes on checking its plans."""


@dataclass
class Rounds:
    ledger: Ledger
    candidates: Sequence[Proposal]
    orders: int
    workers: int
    seconds: float
    elapsed: Callable[[], float]
    base_is_proven: bool
    seed: int
    _made: int = field(default=0, init=False)
    _began: float = field(default=0.0, init=False)

    def trials(self) -> Iterator[Trial]:
        """Each is made when a worker is free, from all that is known by then."""
        for trial in self._in_order():
            yield trial
            if self._made == self.workers:  # The first result is in, so starting the workers is behind us.
                self._began = self.elapsed()

    def _in_order(self) -> Iterator[Trial]:
        for _ in range(0 if self.base_is_proven else self.workers):
            yield self._trial(None, _BASE_SHARE * self.seconds)
        for done, proposal in enumerate(self.candidates):
            if (seconds := self._each(_SCREENED_BY, len(self.candidates) - done)) <= 0:
                break
            yield self._trial(proposal, max(seconds, self.seconds / _MOST_SCREENED))
        for number, (end, size) in enumerate(_FINALS):
            finalists = self._finalists(size, with_parts=not number)
            for done, (proposal, own) in enumerate(finalists.items()):
                if (seconds := self._each(end, len(finalists) - done)) > 0:
                    # Once from the base, which may have improved since, and once from its own best plan.
                    yield self._trial(proposal, seconds, own if number else None)

    def _finalists(self, size: int, with_parts: bool) -> dict[Proposal, Plan | None]:
        """Where several products pay together, one alone may too. Any room left gives others a second chance."""
        ledger, finalists = self.ledger, dict[Proposal, Plan | None]()
        gains = ledger.worthwhile()
        for proposal, found in (*gains, *ledger.with_a_truck_fewer()):
            finalists.setdefault(ledger.tried_as[proposal.asks], found.plan)
        others = [each for each in self.candidates if each not in finalists]
        parts = [each for gain in gains for each in others if len(each.asks) == 1 and each.asks < gain.proposal.asks]
        finalists |= dict.fromkeys(parts[: _MOST_PARTS * with_parts])
        for proposal in others:
            if len(finalists) < size:
                finalists.setdefault(proposal)
        return finalists

    def _each(self, end: float, trials: int) -> float:
        """The seconds of one search, if these trials are to be over by that share of the time."""
        searches = max(trials / self.workers, 1) * (1 if self.base_is_proven else 2)
        return _SEARCHING * (self._began + end * (self.seconds - self._began) - self.elapsed()) / searches

    def _trial(self, proposal: Proposal | None, seconds: float, start: Plan | None = None) -> Trial:
        base, seconds = self.ledger.base, min(seconds, _SECONDS_A_PAIR_OF_ORDERS * max(self.orders, 5) ** 2)
        self._made += 1
        return Trial(
            proposal, start or base.plan, base, seconds, abs(self.seed) * 1000 + self._made, self.base_is_proven
        )
