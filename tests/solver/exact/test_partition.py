from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.solver.encoding import Encoding
from mdvrp_desktop.solver.exact.partition import recombine
from mdvrp_desktop.solver.instance import Solution, Tour
from mdvrp_desktop.solver.remainder import Remainder
from tests.builders import A, B, C, D, make_problem, offers

WEST_PAIR, EAST_PAIR = Tour(0, 0, (0, 1)), Tour(0, 1, (2, 3))
FAR_PAIR = Tour(0, 0, (2, 3))
START = Solution((WEST_PAIR, FAR_PAIR))


def recombined(tours, start, **fields):
    return recombine(Encoding(Remainder(make_problem(**fields), Plan())).instance, tours, start, seconds=30)


def test_joins_tours_of_the_pool_and_of_the_start():
    assert set(recombined([EAST_PAIR, Tour(0, 1, (0, 1))], START).tours) == {WEST_PAIR, EAST_PAIR}


def test_needs_no_start():
    assert set(recombined([WEST_PAIR, FAR_PAIR, EAST_PAIR], None).tours) == {WEST_PAIR, EAST_PAIR}


def test_finds_nothing_where_the_start_is_best_or_the_pool_leaves_a_job_out():
    assert recombined([FAR_PAIR], Solution((WEST_PAIR, EAST_PAIR))) is None
    assert recombined([WEST_PAIR], None) is None
    assert recombined([], None) is None


def test_keeps_to_the_stock():
    pool = [Tour(0, 1, (0, 1)), EAST_PAIR, FAR_PAIR]
    solution = recombined(pool, None, stock={"W": {"Tile": 20}, "E": {"Tile": 20}})
    assert set(solution.tours) == {Tour(0, 1, (0, 1)), FAR_PAIR}


def test_keeps_to_the_fleet():
    assert recombined([WEST_PAIR, Tour(0, 1, (2,)), Tour(0, 1, (3,))], START) is None


def test_collects_where_that_is_cheaper():
    terms = {A.id: offers(FOB=0), B.id: offers(FOB=0), C.id: offers(FOB=0, EXW=5), D.id: offers(FOB=0, EXW=5)}
    solution = recombined([EAST_PAIR], START, offers=terms)
    assert solution.tours == (WEST_PAIR,)
    assert {job for job, _ in solution.collections} == {2, 3}
