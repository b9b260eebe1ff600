"""Delivery terms, and what each costs the seller for one order."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from mdvrp_desktop.domain.entities import Product, Quantities, Sailing
from mdvrp_desktop.language import for_tr, tr

INCOTERMS = ("EXW", "FCA", "FAS", "FOB", "CFR", "CIF", "CPT", "CIP", "DAP", "DPU", "DDP")
OLD_NAMES = {"DAT": "DPU", "DDU": "DAP", "C&F": "CFR", "CNF": "CFR"}
BY_ROAD = {"FAS": "FCA", "FOB": "FCA", "CFR": "CPT", "CIF": "CIP"}
"""The usual substitute for each term that is for sea and inland waterway alone."""
COLLECTED_TERM = "EXW"
INSURANCE = for_tr("Insurance")
INSURED_SHARE = 1.1
ORIGIN_TERMINAL, MAIN_CARRIAGE = for_tr("Origin terminal"), for_tr("Main carriage")
PORT_CHARGES, FREIGHT = for_tr("Port charges"), for_tr("Freight")
"""The parts of a cost that a sailing adds."""
TYPED_RATE = for_tr("Typed rate")
"""The one part of a cost that is typed and not built up."""


def _from(first: str) -> tuple[str, ...]:
    return INCOTERMS[INCOTERMS.index(first) :]


SELLER_PAYS: Mapping[str, tuple[str, ...]] = {
    for_tr("Packing"): INCOTERMS,
    for_tr("Loading"): _from("FCA"),
    for_tr("Export clearance"): _from("FCA"),
    ORIGIN_TERMINAL: _from("FAS"),
    for_tr("Loading on board"): _from("FOB"),
    MAIN_CARRIAGE: _from("CFR"),
    INSURANCE: ("CIF", "CIP"),
    for_tr("Destination terminal"): _from("DAP"),
    for_tr("On-carriage"): _from("DAP"),
    for_tr("Unloading"): ("DPU",),
    for_tr("Import clearance and duties"): ("DDP",),
}
"""The terms under which the seller customarily pays for each operation. Pre-carriage is the route itself."""


def operation_name(name: str) -> str:
    """Of a part of an offer, as the planner sees it. One of the planner's own stays as it is."""
    return tr(name) if name in SELLER_PAYS or name in (PORT_CHARGES, FREIGHT, TYPED_RATE) else name


def canonical_term(name: str) -> str:
    """The current name of a standard rule, however it is typed. A planner's own term stays as it is."""
    key = "".join(name.split()).replace(".", "").replace("İ", "I").upper()
    key = OLD_NAMES.get(key, key)
    return key if key in INCOTERMS else name.strip()


@dataclass(frozen=True)
class TermRate:
    """With both costs None, the cost is built up from the operations."""

    per_unit: float | None = None
    per_shipment: float | None = None
    recharge_per_unit: float = 0.0
    collected: bool | None = None
    """None leaves it to a more general rate, and in the end to custom."""


@dataclass(frozen=True)
class OperationRate:
    per_unit: float = 0.0
    per_shipment: float = 0.0
    percent_of_value: float = 0.0
    """In percent: 0.3 is three thousandths of the value."""


@dataclass(frozen=True)
class Offer:
    """What one term costs for one whole order."""

    term: str
    parts: tuple[tuple[str, float], ...] = ()
    """The cost by operation."""
    recharge: float = 0.0
    collected: bool = False
    """The buyer fetches the goods from a depot."""
    pays_port: bool = False
    """The seller pays a sailing's port charges."""
    pays_freight: bool = False

    @property
    def cost(self) -> float:
        return sum(amount for _, amount in self.parts)

    @property
    def net(self) -> float:
        return self.cost - self.recharge

    def on(self, sailing: Sailing | None, units: float) -> "Offer":
        """With what falls to the seller of the sailing's charges and freight."""
        if sailing is None:
            return self
        charges = (PORT_CHARGES, self.pays_port * (units * sailing.charges_per_unit + sailing.charges_per_shipment))
        freight = (FREIGHT, self.pays_freight * (units * sailing.freight_per_unit + sailing.freight_per_shipment))
        return replace(self, parts=(*self.parts, *(part for part in (charges, freight) if part[1])))


class RateKey(NamedTuple):
    """A term or an operation, and whom the rate is for: one order, one customer, or with neither, all."""

    name: str
    customer: str | None = None
    order: str | None = None


@dataclass(frozen=True)
class Tariff:
    """An order's rate replaces its customer's, and that the general one."""

    terms: Mapping[RateKey, TermRate] = field(default_factory=dict)
    operations: Mapping[RateKey, OperationRate] = field(default_factory=dict)
    seller_pays: Mapping[str, Collection[str]] = field(default_factory=lambda: SELLER_PAYS)

    def offer(self, term: str, order: str, customer: str, goods: Quantities, products: Mapping[str, Product]) -> Offer:
        units = sum(goods.values())
        rates = [self.terms[key] for key in rate_keys(term, order, customer) if key in self.terms]
        rate = rates[0] if rates else TermRate()
        if rate.per_unit is None and rate.per_shipment is None:
            value = sum(quantity * products[name].value for name, quantity in goods.items())
            parts = tuple(self._build_up(term, order, customer, units, value))
        else:
            parts = ((TYPED_RATE, units * (rate.per_unit or 0.0) + (rate.per_shipment or 0.0)),)
        collected = next((each.collected for each in rates if each.collected is not None), term == COLLECTED_TERM)
        pays = (term in self.seller_pays.get(operation, ()) for operation in (ORIGIN_TERMINAL, MAIN_CARRIAGE))
        return Offer(term, parts, units * rate.recharge_per_unit, collected, *pays)

    def _build_up(
        self, term: str, order: str, customer: str, units: float, value: float
    ) -> Iterable[tuple[str, float]]:
        for operation, terms in self.seller_pays.items() if self.operations else ():
            rate = next(filter(None, map(self.operations.get, rate_keys(operation, order, customer))), None)
            if rate and term in terms:
                base = value * INSURED_SHARE if operation == INSURANCE else value
                yield operation, units * rate.per_unit + rate.per_shipment + base * rate.percent_of_value / 100


def rate_keys(name: str, order: str, customer: str) -> tuple[RateKey, ...]:
    """The most particular first."""
    return RateKey(name, order=order), RateKey(name, customer), RateKey(name)
