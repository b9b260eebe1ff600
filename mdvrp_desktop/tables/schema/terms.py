"""The delivery terms and their costs."""
# fmt: off

from mdvrp_desktop.domain.terms import INCOTERMS, SELLER_PAYS
from mdvrp_desktop.tables.columns import Column, Entity, Kind, TableSpec
from mdvrp_desktop.tables.schema.words import (
    CUSTOMER_KEY,
    CUSTOMER_NAMES,
    NO,
    ORDER_NAMES,
    PER_SHIPMENT_NAMES,
    PER_UNIT_NAMES,
    TERM_NAMES,
    YES,
)

_ONLY_CUSTOMER = Column("Customer", Kind.ID, "Fill in to replace the general row for this customer alone.",
                        CUSTOMER_NAMES, refers=Entity.CUSTOMER)
_OPERATION = Column("Operation", Kind.ID, "A step of the export, such as Loading or Main carriage.",
                    "step, cost item, işlem, operasyon, masraf, masraf kalemi", choices=tuple(SELLER_PAYS),
                    required=True, core=True, defines=Entity.OPERATION)
_ONLY_ORDER = Column("Order", Kind.ID, "Fill in to replace the other rows for this order alone.", ORDER_NAMES,
                     refers=Entity.ORDER, since=2)

TERMS = TableSpec(
    "Incoterms", "What each delivery term costs. With both costs blank, it is built up from Export costs.",
    "incoterm, terms, term costs, incoterm costs, delivery terms, teslim şekilleri, teslim şekli, teslim koşulları",
    (
        Column("Term", Kind.ID, "An Incoterms rule such as FOB, or a term of your own.", f"{TERM_NAMES}, name, code",
               choices=INCOTERMS, required=True, core=True, defines=Entity.TERM),
        Column("Cost per unit", Kind.NUMBER, "The seller's cost for each unit.", PER_UNIT_NAMES, "money",
               core=True, most=1e9),
        _ONLY_CUSTOMER,
        Column("Cost per shipment", Kind.NUMBER, "Charged once for the order.", PER_SHIPMENT_NAMES, "money", most=1e9),
        Column("Recharge per unit", Kind.NUMBER, "What the buyer pays on top for each unit under this term.",
               "recharge, yansıtma, birim yansıtma, yansıtılan", "money", default=0.0, most=1e9),
        Column("Collected", Kind.CHOICE, "Whether the buyer fetches the goods. Blank is yes for EXW alone.",
               "collected by buyer, buyer collects, pickup, pick-up, alıcı teslim alır, müşteri alır, alıcı alır, "
               "depodan teslim", choices=(YES, NO), since=2),
        _ONLY_ORDER,
    ),
    core=True,
)

ALLOWANCES = TableSpec(
    "Allowances", "The terms that each customer accepts. While it is empty, no term is chosen or charged.",
    "allowance, allowed terms, allowed incoterms, incoterm allowances, customer terms, izinler, izin verilenler, "
    "izin verilen teslim şekilleri, izinli teslim şekilleri, müşteri teslim şekilleri",
    (CUSTOMER_KEY,), Column("Allowed", Kind.TICK, "Tick each term that the customer accepts.",
                            f"term, {TERM_NAMES}, allowed terms, allowed incoterms, allowances, accepted terms, "
                            "teslim şekilleri, izinler, izin verilen"),
    Entity.TERM, core=True,
)

EXPORT_COSTS = TableSpec(
    "Export costs", "The rates from which a term's cost is built up.",
    "export cost, operations, operation costs, ihracat maliyetleri, ihracat masrafları, ihracat giderleri",
    (
        _OPERATION,
        _ONLY_CUSTOMER,
        Column("Per unit", Kind.NUMBER, "Charged for each unit.", PER_UNIT_NAMES, "money",
               default=0.0, core=True, most=1e9),
        Column("Per shipment", Kind.NUMBER, "Charged once for the order.", PER_SHIPMENT_NAMES, "money",
               default=0.0, core=True, most=1e9),
        Column("Percent of value", Kind.NUMBER, "Of the order's value; 0.3 is 0.3%. Insurance is on 110% of it.",
               "percent, percentage, of value, değer yüzdesi, değerin yüzdesi, yüzde, oran", "%",
               default=0.0, core=True, most=1000),
        _ONLY_ORDER,
    ),
)

WHO_PAYS = TableSpec(
    "Who pays", "The operations that the seller pays for. What is not listed here follows custom.",
    "seller pays, kim öder, kim ödüyor, satıcı öder",
    (_OPERATION,), Column("Seller pays", Kind.TICK, "Tick where the seller pays for the operation.", "satıcı öder"),
    Entity.TERM,
)
