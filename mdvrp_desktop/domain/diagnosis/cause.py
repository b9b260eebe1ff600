"""What a diagnosis consists of."""

from dataclasses import dataclass
from typing import Literal

from mdvrp_desktop.domain.plan import Route, Stop

CauseKind = Literal["oversize", "stock", "fleet", "time", "distance", "unreachable", "lock"]
"""`oversize` is mended by the setting Split oversize orders."""


@dataclass(frozen=True)
class Cause:
    kind: CauseKind
    message: str
    customers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Diagnosis:
    causes: tuple[Cause, ...]
    hopeless: frozenset[Stop]
    """What no plan can serve, whatever happens to the other orders."""
    locked_routes: tuple[Route, ...]
    """The locked routes that can be driven together."""
