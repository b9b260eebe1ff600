"""The order of the trials: a short one for many changes, then longer ones for those that came to something."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count

from mdvrp_desktop.advice.ledger import Ledger
from mdvrp_desktop.advice.proposals import Proposal
from mdvrp_desktop.advice.trial import Trial
from mdvrp_desktop.domain.plan import Plan

_BASE_SHARE, _SCREENED_BY = 0.06, 0.5
_FINALS = ((0.75, 14), (1.0, 10))
"""The share of the time by which a round ends, and the changes that it tries."""
_MOST_SCREENED = 150
"""By one worker, were it to do nothing else."""
_SECONDS_A_PAIR_OF_ORDERS = 0.001
"""A longer search gains a small problem nothing."""
_FOR_CHECKING = 0.85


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
    _numbers: Iterator[int] = field(default_factory=count)

    def trials(self) -> Iterator[Trial]:
        """Each is made when a worker is free, from all that is known by then."""
        for _ in range(0 if self.base_is_proven else self.workers):
            yield self._trial(None, _BASE_SHARE * self.seconds)
        seconds = max(self._each(_SCREENED_BY, len(self.candidates)), self.seconds / _MOST_SCREENED)
        screened: list[Proposal] = []
        for proposal in self.candidates:
            if screened and self.elapsed() > _SCREENED_BY * self.seconds:
                break
            screened.append(proposal)
            yield self._trial(proposal, seconds)
        for number, (end, size) in enumerate(_FINALS):
            finalists = self._finalists(screened, size)
            for done, (proposal, own) in enumerate(finalists.items()):
                if (seconds := self._each(end, len(finalists) - done)) > 0:
                    # Once from the base, which may have improved since, and once from its own best plan.
                    yield self._trial(proposal, seconds, own if number else None)

    def _finalists(self, screened: Sequence[Proposal], size: int) -> dict[Proposal, Plan | None]:
        """Any room that is left gives the most promising of the others a second chance."""
        ledger, finalists = self.ledger, dict[Proposal, Plan | None]()
        for proposal, found in (*ledger.worthwhile(), *ledger.with_a_truck_fewer()):
            finalists.setdefault(ledger.tried_as[proposal.asks], found.plan)
        for proposal in screened:
            if len(finalists) < size:
                finalists.setdefault(proposal)
        return finalists

    def _each(self, end: float, trials: int) -> float:
        """The seconds of one search, if these trials are to be over by that share of the time."""
        searches = max(trials / self.workers, 1) * (1 if self.base_is_proven else 2)
        return _FOR_CHECKING * (end * self.seconds - self.elapsed()) / searches

    def _trial(self, proposal: Proposal | None, seconds: float, start: Plan | None = None) -> Trial:
        base, seconds = self.ledger.base, min(seconds, _SECONDS_A_PAIR_OF_ORDERS * max(self.orders, 5) ** 2)
        seed = abs(self.seed) * 1000 + next(self._numbers)
        return Trial(proposal, start or base.plan, base, seconds, seed, self.base_is_proven)
