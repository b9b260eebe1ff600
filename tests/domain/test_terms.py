import pytest

from mdvrp_desktop.domain.entities import Product
from mdvrp_desktop.domain.terms import SELLER_PAYS, OperationRate, RateKey, Tariff, TermRate, canonical_term

ORDER, PRODUCTS = {"Tile": 10}, {"Tile": Product("Tile", value=100)}
# One power of two an operation, so that a cost shows exactly which were charged.
DOUBLING = {RateKey(operation): OperationRate(per_shipment=2**n) for n, operation in enumerate(SELLER_PAYS)}


def offer(tariff, term, customer="A", order="SO1"):
    return tariff.offer(term, order, customer, ORDER, PRODUCTS)


@pytest.mark.parametrize(
    ("typed", "term"),
    [("DAT", "DPU"), ("ddu", "DAP"), ("C & F", "CFR"), ("CNF", "CFR"), ("f.o.b.", "FOB"), ("CİF", "CIF"),
     ("cıf", "CIF"), (" Free house ", "Free house")],
)  # fmt: skip
def test_old_names_and_spellings(typed, term):
    assert canonical_term(typed) == term


@pytest.mark.parametrize(
    ("term", "cost"),
    [("EXW", 1), ("FCA", 7), ("FAS", 15), ("FOB", 31), ("CFR", 63), ("CIF", 127), ("CPT", 63), ("CIP", 127),
     ("DAP", 447), ("DPU", 959), ("DDP", 1471)],
)  # fmt: skip
def test_who_pays_under_each_rule(term, cost):
    assert offer(Tariff(operations=DOUBLING), term).cost == cost


def test_only_insurance_is_on_110_percent_of_the_value():
    rates = {RateKey(name): OperationRate(percent_of_value=1) for name in ("Insurance", "Main carriage")}
    assert dict(offer(Tariff(operations=rates), "CIF").parts) == pytest.approx({"Main carriage": 10, "Insurance": 11})


def test_a_customers_rates_replace_the_general_ones():
    tariff = Tariff(
        {RateKey("FOB"): TermRate(3, 50), RateKey("FOB", "B"): TermRate(per_shipment=5)},
        {RateKey("Packing"): OperationRate(per_unit=2), RateKey("Packing", "B"): OperationRate(per_shipment=7)},
    )
    assert [offer(tariff, term, customer).cost for term in ("FOB", "EXW") for customer in "AB"] == [80, 5, 20, 7]


def test_an_orders_rate_beats_its_customers_and_leaves_collected_to_the_general_row():
    rates = {
        RateKey("FCA"): TermRate(1, collected=True),
        RateKey("FCA", "A"): TermRate(2),
        RateKey("FCA", order="SO2"): TermRate(3),
        RateKey("EXW", "A"): TermRate(collected=False),
    }
    found = [offer(Tariff(rates), *which) for which in (("FCA",), ("FCA", "A", "SO2"), ("EXW",), ("EXW", "B"))]
    assert [(each.cost, each.collected) for each in found] == [(20, True), (30, True), (0, False), (0, True)]


def test_a_typed_zero_is_not_built_up():
    assert offer(Tariff({RateKey("FOB"): TermRate(0)}, DOUBLING), "FOB").cost == 0


def test_the_planner_says_who_pays_under_a_term_of_their_own():
    assert offer(Tariff({}, DOUBLING, {"Packing": ["Own"], "Loading": [], "Unloading": ["Own"]}), "Own").cost == 513


def test_a_recharge_can_make_the_net_cost_negative():
    assert offer(Tariff({RateKey("CIF"): TermRate(8, recharge_per_unit=9.5)}), "CIF").net == -15
