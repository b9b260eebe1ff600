"""Incoterms, Export costs, Who pays and Allowances: what each order's allowed terms would cost."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from mdvrp_desktop.domain.entities import Product
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.terms import (
    COLLECTED_TERM,
    INCOTERMS,
    SELLER_PAYS,
    OperationRate,
    RateKey,
    Tariff,
    TermRate,
    canonical_term,
    rate_keys,
)
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, bare, fold, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.nodes import Nodes
from mdvrp_desktop.tables.building.orders import Orders
from mdvrp_desktop.tables.building.records import Checked, Record, Unique
from mdvrp_desktop.tables.cells.term_lists import is_term, split_terms
from mdvrp_desktop.tables.faults import Cause
from mdvrp_desktop.tables.turkish import local_word

_OPERATION_NAMES = {
    "Packing": "packaging, ambalaj, ambalajlama, paketleme",
    "Loading": "yükleme",
    "Export clearance": "export customs, export customs clearance, ihracat gümrüğü, ihracat gümrükleme",
    "Origin terminal": "origin terminal charges, çıkış terminali, çıkış limanı",
    "Loading on board": "gemiye yükleme",
    "Main carriage": "freight, sea freight, navlun, ana taşıma",
    "Insurance": "sigorta",
    "Destination terminal": "destination terminal charges, varış terminali, varış limanı",
    "On-carriage": "son taşıma, varış taşıması, devam taşıması",
    "Unloading": "boşaltma",
    "Import clearance and duties": "import clearance, import clearance & duties, duties, ithalat gümrüğü, "
    "ithalat gümrüğü ve vergiler",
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


def with_offers(
    checked: Mapping[str, Checked], nodes: Nodes, orders: Orders, products: Sequence[Product]
) -> tuple[Order, ...]:
    names = _Names()
    rates = _term_rates(checked[schema.TERMS.name], nodes, orders, names)
    seller_pays = _seller_pays(checked[schema.WHO_PAYS.name], names)
    operations = _operation_rates(checked[schema.EXPORT_COSTS.name], nodes, orders, names, seller_pays, products)
    tariff = Tariff(rates, operations, seller_pays)
    allowances = checked[schema.ALLOWANCES.name]
    columns = _term_columns(allowances, names)
    known = NameIndex([*(key.name for key in rates), *columns, *(t for terms in seller_pays.values() for t in terms)])
    own = {id_: terms for id_ in orders.by_id if (terms := _own_terms(orders.records[id_], known, names))}
    needing = {order.customer: orders.records[id_] for id_, order in orders.by_id.items() if id_ not in own}
    allowed = _allowed_terms(allowances, columns, nodes, needing)
    by_name = {product.name: product for product in products}
    offered = []
    for id_, order in orders.by_id.items():
        terms = own.get(id_) or allowed.get(order.customer, [])
        offers = tuple(tariff.offer(term, id_, order.customer, order.quantities, by_name) for term in terms)
        offered.append(replace(order, offers=offers) if offers else order)
        if id_ in own:
            _check_own_rates(orders.records[id_], offered[-1], tariff)
    _check_rates(allowances, columns, tariff, [order for order in offered if order.id not in own])
    return tuple(offered)


def _own_terms(record: Record, known: NameIndex, names: _Names) -> list[str]:
    text = record.text("Terms")
    terms = list(dict.fromkeys(map(names.term, split_terms(text, known)))) if text.strip("-–— ") else []
    for term in terms:
        if not is_term(term, known):
            one = tr("{name} is not an Incoterms rule or a term in Incoterms, and is planned as delivered by you.")
            hint = known.suggestion(term) or " " + tr("Correct it, or add it there.")
            many = tr(
                "{count} terms are not Incoterms rules or terms in Incoterms ({names}), and are planned as delivered "
                "by you. Correct them, or add them there."
            )
            record.warn("Terms", one.format(name=quoted(term)) + hint, Cause(many, term))
    return terms


def _check_own_rates(record: Record, order: Order, tariff: Tariff) -> None:
    """An order's term needs no rate, but at a cost of 0 it would beat one that has."""
    if not any(offer.cost > 0 for offer in order.offers):
        return
    for offer in order.offers:
        is_free_by_custom = offer.term == COLLECTED_TERM and (tariff.operations or _has_row(tariff, offer.term, order))
        if not offer.parts and not is_free_by_custom:
            message = tr(
                "Nothing gives {term} a cost, so it counts as 0 and may beat the order's other terms unfairly. "
                "Type its cost in Incoterms (0 if it is free)."
            )
            record.warn("Terms", message.format(term=quoted(offer.term)))


def _has_row(tariff: Tariff, term: str, order: Order) -> bool:
    return any(key in tariff.terms for key in rate_keys(term, order.id, order.customer))


def _rate_key(record: Record, name: str, nodes: Nodes, orders: Orders, unique: Unique) -> RateKey | None:
    is_general = nodes.means_any(record, "Customer")
    customer = None if is_general else nodes.resolve(record, "Customer")
    if record.is_typed("Order"):
        order = orders.resolve(record, customer, "warning")
        key = RateKey(name, order=order) if order else None
    else:
        key = RateKey(name, customer) if customer or is_general else None
    return key if name and key and unique.admits(record, key) else None


def _term_rates(checked: Checked, nodes: Nodes, orders: Orders, names: _Names) -> dict[RateKey, TermRate]:
    rates, unique = {}, Unique("Term")
    for record in checked.records():
        if key := _rate_key(record, names.term(record.text("Term")), nodes, orders, unique):
            # A faulty cost counts as 0, so that it is not reported again as a missing one.
            costs = (
                record.number(name) if record.is_typed(name) else None
                for name in ("Cost per unit", "Cost per shipment")
            )
            per_unit, per_shipment = costs
            collected = {schema.YES: True, schema.NO: False}.get(record.text("Collected"))
            rates[key] = TermRate(per_unit, per_shipment, record.number("Recharge per unit"), collected)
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
    checked: Checked, nodes: Nodes, orders: Orders, names: _Names, known: Collection[str], products: Sequence[Product]
) -> dict[RateKey, OperationRate]:
    rates, unique = {}, Unique("Operation")
    for record in checked.records():
        text = record.text("Operation")
        operation = names.operation(text)
        if bare(text) in ("precarriage", "ontasima"):
            record.warn(
                "Operation", tr("Pre-carriage is the trucks' routes, and is not charged again. Delete this row.")
            )
        elif text and operation not in known:
            hint = NameIndex(local_word(name) if name in SELLER_PAYS else name for name in known).suggestion(text)
            hint = hint or " " + tr("Add it there, and tick the terms under which you pay for it.")
            message = tr("{name} is not a customary operation, and is not in Who pays.")
            record.error("Operation", message.format(name=quoted(text)) + hint)
        if key := _rate_key(record, operation, nodes, orders, unique):
            rates[key] = OperationRate(*map(record.number, ("Per unit", "Per shipment", "Percent of value")))
            if rates[key].percent_of_value and not any(product.value for product in products):
                record.warn("Percent of value", tr("No product has a value, so this costs nothing. Fill in Products."))
    return rates


def _term_columns(checked: Checked, names: _Names) -> dict[str, list[int]]:
    """A term may have several columns, as DAP and its old name DDU do."""
    columns: dict[str, list[int]] = {}
    for position, heading in enumerate(checked.table.across, len(checked.table.spec.columns)):
        if term := names.term(heading):
            columns.setdefault(term, []).append(position)
        else:
            checked.note("error", tr("This column has no heading. Type its term."), None, position)
    return columns


def _ticked(record: Record, columns: Mapping[str, Sequence[int]]) -> list[str]:
    ticks = {term: [record.checked.cell(record.row, at) for at in positions] for term, positions in columns.items()}
    return [term for term, cells in ticks.items() if any(cells)]


def _allowed_terms(
    checked: Checked, columns: Mapping[str, Sequence[int]], nodes: Nodes, needing: Mapping[str, Record]
) -> dict[str, list[str]]:
    """`needing` are the customers that have an order without Terms of its own, each with such a row."""
    allowed, unique = {}, Unique("Customer")
    for record in checked.records():
        faults_before = len(checked.faults)
        terms = _ticked(record, columns)
        is_sound = len(checked.faults) == faults_before
        if not terms and nodes.is_other_kind(record, "Customer"):
            continue
        if (customer := nodes.resolve(record, "Customer")) and unique.admits(record, customer):
            allowed[customer] = terms
            if columns and is_sound and not terms and customer in needing:
                one = tr("{name} has an order and no allowed term. Tick at least one.")
                many = tr("{count} customers have an order and no allowed term ({names}). Tick at least one for each.")
                name = nodes.label(customer)
                record.error("Customer", one.format(name=quoted(name)), Cause(many, name))
    for customer, record in needing.items() if allowed and columns else ():
        if customer not in allowed:
            one = tr("{name} has an order and no row in Allowances. Add one, and tick the terms that it accepts.")
            many = tr(
                "{count} customers have an order and no row in Allowances ({names}). "
                "Add their rows, or type the orders' Terms."
            )
            name = nodes.label(customer)
            record.error("Customer", one.format(name=quoted(name)), Cause(many, name))
    return allowed


def _check_rates(
    allowances: Checked, columns: Mapping[str, Sequence[int]], tariff: Tariff, orders: Sequence[Order]
) -> None:
    """A term that nothing prices would win at a cost of 0. Where no term has a price, none wins unfairly."""
    unpriced: dict[str, list[Order]] = {}
    for order in orders:
        for offer in order.offers:
            if not offer.parts:
                unpriced.setdefault(offer.term, []).append(order)
    listed_terms = {key.name for key in tariff.terms}
    has_rates = bool(tariff.terms or tariff.operations)
    for term, concerned in unpriced.items():
        customers = list(dict.fromkeys(order.customer for order in concerned))
        unlisted = list(dict.fromkeys(order.customer for order in concerned if not _has_row(tariff, term, order)))
        if unlisted and has_rates and not (term in INCOTERMS and tariff.operations):
            if term in listed_terms:
                message = tr("{term} is allowed, and has no rate for {names}. Add a row for it in Incoterms.")
            else:
                message = tr("{term} is allowed, and has no rate. Add a row for it in Incoterms.")
            hint = "" if term in (*INCOTERMS, *listed_terms) else NameIndex(sorted(listed_terms)).suggestion(term)
            message = message.format(term=quoted(term), names=listed(unlisted)) + hint
            allowances.note("error", message, None, columns[term][0])
        elif term != COLLECTED_TERM:
            message = tr("Nothing gives {term} a cost for {names}, so it counts as 0.")
            message = message.format(term=quoted(term), names=listed(customers))
            remedy = tr("Type its cost in Incoterms (0 if it is free), or fill in Export costs.")
            allowances.note("warning", f"{message} {remedy}", None, columns[term][0])
