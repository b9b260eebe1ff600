"""One trial: a search with a change, and then as long a search without it, which starts from the plan just found.

Whatever that plan gained by luck, and not by the change, the second search thus gains too.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from mdvrp_desktop.advice.proposals import OneTruckFewer, Proposal
from mdvrp_desktop.advice.scoring import Scored, score
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem

Search = Callable[[Problem, Plan, float, int], Plan]
"""From a start that need not be valid, for some seconds, with a seed."""


@dataclass(frozen=True)
class Trial:
    proposal: Proposal | None
    """None only searches on with the inputs as they are."""
    start: Plan
    base: Scored
    """The best plan so far without any change."""
    seconds: float
    seed: int
    base_is_proven: bool = False


class Finding(NamedTuple):
    proposal: Proposal
    """Only as much as the plan uses."""
    found: Scored


class Outcome(NamedTuple):
    finding: Finding | None
    without: tuple[Scored | None, ...]
    """What was found on the way that needs no change."""


def run_trial(problem: Problem, trial: Trial, search: Search) -> Outcome:
    proposal = trial.proposal
    changed = proposal.applied(problem) if proposal else problem
    found = score(changed, search(changed, trial.start, trial.seconds, trial.seed))
    if proposal is None or found is None:
        return Outcome(None, (found,))
    as_it_is = score(problem, found.plan)
    if isinstance(proposal, OneTruckFewer):
        return Outcome(Finding(proposal, found), (as_it_is,))
    if not found.beats(trial.base) or (as_it_is and not found.beats(as_it_is)):
        return Outcome(None, (as_it_is,))
    rival = None if trial.base_is_proven else score(problem, search(problem, found.plan, trial.seconds, trial.seed))
    return Outcome(Finding(proposal.narrowed(problem, found), found), (as_it_is, rival))
