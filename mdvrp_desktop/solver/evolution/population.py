"""Solutions that are good and unlike each other."""

from collections.abc import Hashable
from dataclasses import dataclass
from random import Random
from typing import Generic, TypeVar

S = TypeVar("S")
Rank = tuple[float, float]
"""How much is left out, and the cost."""


@dataclass(frozen=True, eq=False)
class Member(Generic[S]):
    rank: Rank
    solution: S
    features: frozenset[Hashable]


class Population(Generic[S]):
    def __init__(self) -> None:
        self.members: list[Member[S]] = []

    def admit(self, newcomer: Member[S], size: int, niche: float) -> None:
        """Members that differ in less than the share `niche` of their features compete for one place."""
        limit = niche * len(newcomer.features)
        rivals = [other for other in self.members if len(newcomer.features - other.features) <= limit]
        if all(newcomer.rank < rival.rank for rival in rivals):
            if rivals:
                self.members.remove(min(rivals, key=lambda rival: len(newcomer.features - rival.features)))
            self.members.append(newcomer)
        self.members.sort(key=lambda member: member.rank)
        del self.members[size:]

    def parents(self, rng: Random) -> tuple[S, S]:
        base, donor = rng.sample(self.members * (2 // len(self.members) or 1), 2)
        return base.solution, donor.solution
