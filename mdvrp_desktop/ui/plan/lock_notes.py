"""The pins and pinned loads, one by one and in words."""

from collections.abc import Iterator
from typing import NamedTuple

from mdvrp_desktop.domain import lock_edits
from mdvrp_desktop.domain.plan import Locks
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.formatting import number


class Pin(NamedTuple):
    order: str
    sentence: str
    locks: Locks
    """This pin alone."""


def pins(problem: Problem, locks: Locks) -> Iterator[Pin]:
    """A locked truck's sailings and loads are part of its lock, and are not listed."""
    on_locked_trucks = {load.order for trip in locks.trips for load in trip.loads}
    for kind in lock_edits.PIN_KINDS:
        for order, value in lock_edits.pins_of(locks, kind).items():
            text, name = tr("{order} is pinned to {name}."), problem.label(value) if kind == "depots" else value
            if kind == "sailings" and order in on_locked_trucks:
                continue
            if kind == "sailings":
                text, name = tr("{order} is pinned to the sailing {name}."), sailing_name(problem, value)
            alone = lock_edits.set_pin(Locks(), kind, order, value)
            yield Pin(order, text.format(order=problem.order_label(order), name=name), alone)
    for order, cut in locks.cuts.items():
        if order not in on_locked_trucks:
            sizes = listed([number(sum(load.values())) for load in cut], 8)
            text = tr("{order} is pinned to loads of {sizes}.").format(order=problem.order_label(order), sizes=sizes)
            yield Pin(order, text, Locks(cuts={order: cut}))


def sailing_name(problem: Problem, sailing_id: str) -> str:
    if (sailing := problem.sailing_by_id.get(sailing_id)) is None:
        return sailing_id
    return tr("{sailing} from {port}").format(sailing=sailing_id, port=problem.label(sailing.port))
