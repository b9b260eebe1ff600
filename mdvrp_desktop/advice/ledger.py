"""The best plan without any change, the best with each, and which of those are worth telling."""

from collections import Counter, deque
from math import inf

from mdvrp_desktop.advice.proposals import Asks, Kind, OneTruckFewer, Proposal
from mdvrp_desktop.advice.scoring import Scored
from mdvrp_desktop.advice.trial import Finding, Outcome

_MOST_OF_A_KIND = 4
_MOST_COMBINED = 2
"""Of those that ask for several things at once, which would crowd out the simple ones."""
_RECENT_TRIALS = 8


class Ledger:
    def __init__(self, base: Scored, least_saving: float) -> None:
        self.base, self._least_saving = base, least_saving
        self._findings: dict[Asks, Finding] = {}
        self.tried_as: dict[Asks, Proposal] = {}
        """For each finding, the whole proposal of which it uses a part."""
        self._base_gains = deque([0.0], maxlen=_RECENT_TRIALS)
        self._unsearched: set[Asks] = set()

    @property
    def noise(self) -> float:
        """What one trial has lately gained without any change. A searched saving below it may be only luck."""
        return max(self._least_saving, *self._base_gains)

    def record_unsearched(self, finding: Finding) -> None:
        """One on the base's own routes, which owes nothing to luck."""
        asks, known = finding.proposal.asks, self._findings.get(finding.proposal.asks)
        orders, saving = self._benefit(finding.found)
        if known is None or self._benefit(known.found) < (orders, saving + self.noise):
            self._findings[asks] = finding
            self._unsearched.add(asks)

    def record(self, tried: Proposal | None, outcome: Outcome) -> None:
        before = self.base
        for scored in filter(None, outcome.without):
            if scored.beats(self.base):
                self.base = scored
        self._base_gains.append(self.base.saving_against(before) or 0.0)
        if tried is None or outcome.finding is None:
            return
        asks, found = outcome.finding.proposal.asks, outcome.finding.found
        known = self._findings.get(asks)
        if known is None or found.beats(known.found) or self._benefit(found) > self._benefit(known.found):
            self._findings[asks], self.tried_as[asks] = outcome.finding, tried

    def worthwhile(self) -> list[Finding]:
        """Those that serve more orders, then those that save, the most first. A few of each kind."""
        gains = [each for each in self._findings.values() if each.proposal.kind != OneTruckFewer.kind]
        gains = [each for each in gains if self._benefit(each.found) >= (0, self._least_for(each))]
        gains.sort(key=lambda each: self._benefit(each.found), reverse=True)
        kept, counts = [], Counter[tuple[Kind, bool, bool]]()
        for finding in gains:
            if not any(self._does_as_well(other, finding) for other in gains):
                combined = len(finding.proposal.asks) > 1
                counts[group := (finding.proposal.kind, combined, finding.found.serves_more_than(self.base))] += 1
                kept += [finding] if counts[group] <= (_MOST_COMBINED if combined else _MOST_OF_A_KIND) else []
        return kept

    def with_a_truck_fewer(self) -> list[Finding]:
        """Those that ship all that the base does, the cheapest first."""
        fewer = (each for each in self._findings.values() if each.proposal.kind == OneTruckFewer.kind)
        return sorted(
            (each for each in fewer if each.found.left_out == self.base.left_out), key=lambda f: f.found.total
        )

    def _least_for(self, finding: Finding) -> float:
        return self._least_saving if finding.proposal.asks in self._unsearched else self.noise

    def _benefit(self, found: Scored) -> tuple[int, float]:
        """The further orders that it serves, and the saving."""
        more = len(self.base.left_out) - len(found.left_out)
        return (more, self.base.total - found.total) if more or found.left_out == self.base.left_out else (0, -inf)

    def _does_as_well(self, smaller: Finding, larger: Finding) -> bool:
        orders, saving = self._benefit(smaller.found)
        enough = orders, saving + self.noise
        return smaller.proposal.asks < larger.proposal.asks and enough > self._benefit(larger.found)
