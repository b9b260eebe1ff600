"""Incoterms, Export costs, Who pays and Allowances: what each customer's allowed terms would cost."""

from collections.abc import Collection, Mapping, Sequence

from mdvrp_desktop.domain.entities import Product
from mdvrp_desktop.domain.terms import (
    COLLECTED_TERM,
    INCOTERMS,
    SELLER_PAYS,
    Offer,
    OperationRate,
    Tariff,
    TermRate,
    canonical_term,
)
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.names import NameIndex, bare, fold, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.goods import Orders
from mdvrp_desktop.tables.building.nodes import Nodes
from mdvrp_desktop.tables.building.records import Checked, Record, Unique

_OPERATION_NAMES = {
    "Packing": "packaging, ambalaj, ambalajlama, paketleme",
    "Loading": "yükleme",
    "Export clearance": "export customs, export customs clearance, ihracat gümrüğü, ihracat gümrükleme",
    "Origin terminal": "origin terminal charges, çıkış terminali, çıkış limanı",
    "Loading on board": "gemiye yükleme",
    "Main carriage": "freight, sea freight, navlun, ana taşıma",
    "Insurance": "sigorta",
    "Destination terminal": "destination terminal charges, varış terminali, varış limanı",
    "On-carriage": "son taşıma, varış taşıması",
    "Unloading": "boşaltma",
    "Import clearance and duties": "import clearance, import clearance & duties, duties, ithalat gümrüğü",
}
_OPERATIONS = {bare(alias): name for name, others in _OPERATION_NAMES.items() for alias in (name, *others.split(","))}


class _Names:
    """Gives each term or operation one spelling: the standard one, or else the first that was met."""

    def __init__(self) -> None:
        self._own: dict[tuple[str, str], str] = {}

    def term(self, text: str) -> str:
        name = canonical_term(text)
        return self._own.setdefault(("term", fold(name)), name)

    def operation(self, text: str) -> str:
        return _OPERATIONS.get(bare(text)) or self._own.setdefault(("operation", fold(text)), text)


def read_offers(
    checked: Mapping[str, Checked], nodes: Nodes, orders: Orders, products: Sequence[Product]
) -> dict[str, tuple[Offer, ...]]:
    names = _Names()
    rates = _term_rates(checked[schema.TERMS.name], nodes, names)
    seller_pays = _seller_pays(checked[schema.WHO_PAYS.name], names)
    operations = _operation_rates(checked[schema.EXPORT_COSTS.name], nodes, names, seller_pays, products)
    tariff = Tariff(rates, operations, seller_pays)
    allowances = checked[schema.ALLOWANCES.name]
    columns = _term_columns(allowances, names)
    allowed = _allowed_terms(allowances, columns, nodes, orders)
    by_name = {product.name: product for product in products}
    offers = {
        customer: tuple(tariff.offer(term, customer, order, by_name) for term in allowed[customer])
        for customer, order in orders.amounts.items()
        if allowed.get(customer)
    }
    _check_rates(allowances, columns, tariff, offers)
    return offers


def _rate_key(record: Record, name: str, nodes: Nodes, unique: Unique) -> tuple[str, str | None] | None:
    is_general = nodes.means_any(record, "Customer")
    customer = None if is_general else nodes.resolve(record, "Customer")
    is_sound = name and (customer or is_general)
    return (name, customer) if is_sound and unique.admits(record, (name, customer)) else None


def _term_rates(checked: Checked, nodes: Nodes, names: _Names) -> dict[tuple[str, str | None], TermRate]:
    rates, unique = {}, Unique("Term")
    for record in checked.records():
        if key := _rate_key(record, names.term(record.text("Term")), nodes, unique):
            # A faulty cost counts as 0, so that it is not reported again as a missing one.
            costs = (
                record.number(name) if record.is_typed(name) else None
                for name in ("Cost per unit", "Cost per shipment")
            )
            per_unit, per_shipment = costs
            rates[key] = TermRate(per_unit, per_shipment, record.number("Recharge per unit"))
    return rates


def _seller_pays(checked: Checked, names: _Names) -> dict[str, Collection[str]]:
    """Custom, except where the table has both the operation and the term."""
    seller_pays: dict[str, Collection[str]] = dict(SELLER_PAYS)
    columns, unique = _term_columns(checked, names), Unique("Operation")
    for record in checked.records():
        operation = names.operation(record.text("Operation"))
        ticked = _ticked(record, columns)
        if operation and unique.admits(record, operation):
            seller_pays[operation] = (
                *(term for term in seller_pays.get(operation, ()) if term not in columns),
                *ticked,
            )
    return seller_pays


def _operation_rates(
    checked: Checked, nodes: Nodes, names: _Names, known: Collection[str], products: Sequence[Product]
) -> dict[tuple[str, str | None], OperationRate]:
    rates, unique = {}, Unique("Operation")
    for record in checked.records():
        text = record.text("Operation")
        operation = names.operation(text)
        if bare(text) == "precarriage":
            record.warn("Operation", "Pre-carriage is the trucks' routes, and is not charged again. Delete this row.")
        elif text and operation not in known:
            hint = NameIndex(known).suggestion(text) or " Add it there, and tick the terms under which you pay for it."
            record.error("Operation", f"{quoted(text)} is not a customary operation, and is not in Who pays.{hint}")
        if key := _rate_key(record, operation, nodes, unique):
            rates[key] = OperationRate(*map(record.number, ("Per unit", "Per shipment", "Percent of value")))
            if rates[key].percent_of_value and not any(product.value for product in products):
                record.warn("Percent of value", "No product has a value, so this costs nothing. Fill in Products.")
    return rates


def _term_columns(checked: Checked, names: _Names) -> dict[str, list[int]]:
    """A term may have several columns, as DAP and its old name DDU do."""
    columns: dict[str, list[int]] = {}
    for position, heading in enumerate(checked.table.across, len(checked.table.spec.columns)):
        if term := names.term(heading):
            columns.setdefault(term, []).append(position)
        else:
            checked.note("error", "This column has no heading. Type its term.", None, position)
    return columns


def _ticked(record: Record, columns: Mapping[str, Sequence[int]]) -> list[str]:
    ticks = {term: [record.checked.cell(record.row, at) for at in positions] for term, positions in columns.items()}
    return [term for term, cells in ticks.items() if any(cells)]


def _allowed_terms(
    checked: Checked, columns: Mapping[str, Sequence[int]], nodes: Nodes, orders: Orders
) -> dict[str, list[str]]:
    allowed, unique = {}, Unique("Customer")
    for record in checked.records():
        faults_before = len(checked.faults)
        terms = _ticked(record, columns)
        is_sound = len(checked.faults) == faults_before
        if not terms and nodes.is_other_kind(record, "Customer"):
            continue
        if (customer := nodes.resolve(record, "Customer")) and unique.admits(record, customer):
            allowed[customer] = terms
            if columns and is_sound and not terms and customer in orders.amounts:
                name = quoted(nodes.by_id[customer].label)
                record.error("Customer", f"{name} has an order and no allowed term. Tick at least one.")
    for customer in orders.amounts if allowed and columns else ():
        if customer not in allowed:
            message = f"{quoted(nodes.by_id[customer].label)} has an order and no row in Allowances."
            orders.records[customer].error("Customer", f"{message} Add one, and tick the terms that it accepts.")
    return allowed


def _check_rates(
    allowances: Checked, columns: Mapping[str, Sequence[int]], tariff: Tariff, offers: Mapping[str, Sequence[Offer]]
) -> None:
    """A term that nothing prices would win at a cost of 0. Where no term has a price, none wins unfairly."""
    unpriced: dict[str, list[str]] = {}
    for customer, accepted in offers.items():
        for offer in accepted:
            if not offer.parts:
                unpriced.setdefault(offer.term, []).append(customer)
    listed_terms = {term for term, _ in tariff.terms}
    has_rates = bool(tariff.terms or tariff.operations)
    for term, customers in unpriced.items():
        unlisted = [id_ for id_ in customers if not {(term, id_), (term, None)} & tariff.terms.keys()]
        if unlisted and has_rates and not (term in INCOTERMS and tariff.operations):
            whom = f" for {listed(unlisted)}" if term in listed_terms else ""
            hint = "" if term in INCOTERMS or whom else NameIndex(sorted(listed_terms)).suggestion(term)
            message = f"{quoted(term)} is allowed, and has no rate{whom}. Add a row for it in Incoterms.{hint}"
            allowances.note("error", message, None, columns[term][0])
        elif term != COLLECTED_TERM:
            message = f"Nothing gives {quoted(term)} a cost for {listed(customers)}, so it counts as 0."
            remedy = "Type its cost in Incoterms (0 if it is free), or fill in Export costs."
            allowances.note("warning", f"{message} {remedy}", None, columns[term][0])
