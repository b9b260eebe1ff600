import pytest
from hypothesis import given, strategies

from mdvrp_desktop.domain.cutting import full_loads
from mdvrp_desktop.domain.entities import Product, Settings, Vehicle
from tests.builders import WEST, A, B, make_problem, offers

SPLIT = Settings(split_oversize=True)


def cut(problem):
    return problem.all_cargo(full_loads(problem)).values()


def loads(order, vehicles, **fields):
    problem = make_problem([WEST, A], vehicles, {"A": order}, settings=SPLIT, **fields)
    return [dict(cargo.quantities) for cargo in cut(problem)]


def test_full_loads_and_a_remainder():
    assert loads({"Tile": 250}, [Vehicle("T", 100, 5)]) == [{"Tile": 100}, {"Tile": 100}, {"Tile": 50}]


def test_loads_are_cut_for_the_trucks_that_there_are():
    assert loads({"Tile": 210}, [Vehicle("Small", 60, 5), Vehicle("Big", 100)]) == [{"Tile": n} for n in (100, 60, 50)]


def test_two_orders_do_not_count_on_the_same_truck():
    fleet, demands = [Vehicle("Big", 100), Vehicle("Small", 60, 9)], {"A": {"Tile": 110}, "B": {"Tile": 120}}
    problem = make_problem([WEST, A, B], fleet, demands, settings=SPLIT)
    assert [cargo.space for cargo in cut(problem)] == [60, 50, 100, 20]


def test_weight_can_fill_a_truck_first():
    products = [Product("Tile", kg=30)]
    assert loads({"Tile": 50}, [Vehicle("T", 100, 2, max_kg=1000)], products=products) == [{"Tile": 33}, {"Tile": 17}]


def test_an_order_that_is_only_collected_stays_whole():
    assert loads({"Tile": 250}, [Vehicle("T", 100, 5)], offers={"A": offers(EXW=0)}) == [{"Tile": 250}]


@given(strategies.lists(strategies.integers(1, 90) | strategies.floats(0.1, 90), min_size=2, max_size=2))
def test_loads_fit_and_add_up(quantities):
    order, truck = dict(zip("PQ", quantities, strict=True)), Vehicle("T", 33, 99, max_kg=900)
    products = [Product("P", 1.5, 10), Product("Q", 0.4, 70)]
    parts = cut(make_problem([WEST, A], [truck], {"A": order}, products, SPLIT))
    assert all(truck.carries(part.space, part.kg) for part in parts)
    assert {name: sum(s.quantities.get(name, 0) for s in parts) for name in order} == pytest.approx(order)
