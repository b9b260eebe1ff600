"""What a diagnosis consists of."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Plan

CauseKind = Literal["oversize", "stock", "fleet", "time", "distance", "unreachable", "sailing", "lock"]
"""`oversize` is mended by the setting Split oversize orders."""


class Verdict(NamedTuple):
    """Why one load cannot be served."""

    kind: CauseKind
    message: str
    rule: str = ""
    """Verdicts of one kind and rule are summed up where they are many."""


@dataclass(frozen=True)
class Cause:
    kind: CauseKind
    message: str
    orders: tuple[str, ...] = ()


@dataclass(frozen=True)
class Diagnosis:
    causes: tuple[Cause, ...]
    hopeless: frozenset[Load]
    """What no plan can serve, whatever happens to the other orders."""
    locked: Plan
    """The locked trips that can be driven together, and the cuts that the diagnosis holds for."""
