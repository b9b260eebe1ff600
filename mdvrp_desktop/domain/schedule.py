"""When a truck leaves, arrives, waits and returns."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from mdvrp_desktop.domain.entities import Node


class Call(NamedTuple):
    arrival: float
    waiting: float
    departure: float


class Schedule(NamedTuple):
    leaves: float
    calls: list[Call]
    returns: float


def schedule(depot: Node, stops: Sequence[Node], leg_hours: Sequence[float]) -> Schedule:
    """The shortest working day. `leg_hours` ends with the leg back to the depot.

    The truck leaves as late as is useful: later only while that saves waiting and misses no cut-off.
    """
    early = _drive(max(depot.opens, 0.0), stops, leg_hours)
    waited, slack = 0.0, inf
    for node, call in zip(stops, early.calls, strict=True):
        waited += call.waiting
        slack = min(slack, waited + max(0.0, node.closes - call.arrival - call.waiting))
    delay = min(waited, slack)
    return _drive(early.leaves + delay, stops, leg_hours) if delay > 0 else early


def _drive(leaves: float, stops: Sequence[Node], leg_hours: Sequence[float]) -> Schedule:
    clock, calls = leaves, []
    for node, hours in zip(stops, leg_hours, strict=False):
        arrival = clock + hours
        waiting = node.opens - arrival if node.opens - arrival > 1e-9 else 0.0
        clock = arrival + waiting + node.service_hours
        calls.append(Call(arrival, waiting, clock))
    return Schedule(leaves, calls, clock + leg_hours[-1])
