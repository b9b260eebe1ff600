"""Orders, and the loads in which they travel."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from mdvrp_desktop.domain.entities import Product, Quantities
from mdvrp_desktop.domain.terms import Offer


@dataclass(frozen=True)
class Order:
    id: str
    """Its number, or else its customer's ID."""
    customer: str
    quantities: Quantities
    offers: tuple[Offer, ...] = ()
    """The terms that the buyer accepts. Empty where no term is chosen."""
    numbered: bool = False
    """The planner gave it a number, by which it is called."""
    ready: float = 0.0
    """No truck is loaded with it before this."""
    not_before: float = 0.0
    due: float = inf
    carrier_price: float | None = None
    """What a haulier asks for the whole order."""
    note: str = ""
    destination: str = ""
    """With one, it is handed over at the port of a sailing there, and its customer need not be a place."""
    may_split: bool | None = None
    """None leaves it to the setting for oversize orders."""

    @property
    def units(self) -> float:
        return sum(self.quantities.values())

    def offer(self, term: str | None) -> Offer | None:
        return next((offer for offer in self.offers if offer.term == term), None)


class Load(NamedTuple):
    """A whole order (part 0), or one load of a split order (parts 1, 2, ...)."""

    order: str
    part: int = 0


Cuts = Mapping[str, tuple[Quantities, ...]]
"""By split order: what its loads hold, from part 1 on."""


@dataclass(frozen=True)
class Cargo:
    """What a load holds."""

    load: Load
    order: Order
    quantities: Quantities
    space: float
    kg: float
    parts: int = 1
    """How many loads its order has."""

    @property
    def units(self) -> float:
        return sum(self.quantities.values())

    @property
    def share(self) -> float:
        """Of its order's units, and so of the costs that an order pays once."""
        return self.units / self.order.units if self.load.part else 1.0


def size_of(quantities: Quantities, products: Mapping[str, Product]) -> tuple[float, float]:
    """Space and kg."""
    return (
        sum(units * products[name].space for name, units in quantities.items()),
        sum(units * products[name].kg for name, units in quantities.items()),
    )


def cut_adds_up(order: Order, cut: tuple[Quantities, ...]) -> bool:
    """Whether the loads hold just what is ordered, and each holds something."""
    names = {name for quantities in cut for name in quantities}
    return (
        names == order.quantities.keys()
        and all(quantities and min(quantities.values()) > 0 for quantities in cut)
        and all(
            abs(sum(quantities.get(name, 0.0) for quantities in cut) - units) <= 1e-9 * max(1e3, units)
            for name, units in order.quantities.items()
        )
    )


def breaks_a_unit(order: Order, cut: tuple[Quantities, ...]) -> bool:
    """An order in whole units has to be cut in whole units."""
    whole, *loads = (all(float(units).is_integer() for units in each.values()) for each in (order.quantities, *cut))
    return whole and not all(loads)
