import random
from dataclasses import replace
from itertools import pairwise
from math import cos, dist, sin, tau

import pytest

from mdvrp_desktop.domain.entities import Place, Vehicle
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.reports.map_look import COLOURS, likeness, route_colour
from mdvrp_desktop.reports.pages.route_map import MapMaker
from mdvrp_desktop.reports.pages.typeface import Typeface
from mdvrp_desktop.solver.options import Progress
from mdvrp_desktop.ui.colours import Coloured, trip_colours
from tests.builders import make_plan, make_problem, trip


def plan(text):
    return make_plan(*(trip(*each.split(":")) for each in text.split()))


def edited(problem, plan):
    return unsolved_result(problem, plan, "edited")


def solved(problem, plan):
    return replace(edited(problem, plan), status="feasible")


def petals(count, seed=0):
    """Routes all round one depot. The plan lists them in no order, and the board in another."""
    places = [Place("W", True, x=0, y=0)]
    for petal in range(count):
        for name, reach in (("a", 900), ("b", 1000)):
            angle = tau * petal / count
            places.append(Place(f"{name}{petal}", x=reach * cos(angle), y=reach * sin(angle)))
    order, numbers = (random.Random(seed + n).sample(range(count), count) for n in (0, 1))
    trips = [trip("W", [f"a{at}", f"b{at}"], number=n + 1) for at, n in zip(order, numbers, strict=True)]
    return make_problem(places, [Vehicle("Truck", 40, count=count + 1)]), Plan(tuple(trips)), order


def clashes(plan, colours, order):
    """Among neighbours in the list, on the board and on the map."""
    listed = range(len(colours))
    on_the_board = sorted(listed, key=lambda at: plan.trips[at].truck)
    around = sorted(listed, key=order.__getitem__)
    pairs = [*pairwise(listed), *pairwise(on_the_board), *pairwise(around + around[:1])]
    return [(one, other) for one, other in pairs if colours[one] == colours[other]]


@pytest.mark.parametrize(
    ("after", "colours"),
    [
        ("E:BCA W:D", (5, 2)),
        ("W:AB E:C W:D", (0, 5, 2)),
        ("W:A E:B W:D E:C", (0, 5, 2, 1)),
        ("E:BC W:DA", (5, 2)),
        ("E:A E:BC W:D", (0, 5, 2)),
    ],
)
def test_routes_keep_their_colours_and_a_new_one_takes_a_free_one(after, colours):
    problem = make_problem()
    assert trip_colours(problem, edited(problem, plan(after)), Coloured(plan("W:A E:BC W:D"), (0, 5, 2))) == colours


@pytest.mark.parametrize("count", [2, 7, 8, 12, 13, 40, 400])
def test_neighbours_differ_however_many_routes_there_are(count):
    problem, plan, order = petals(count)
    colours = trip_colours(problem, solved(problem, plan))
    assert clashes(plan, colours, order) == []
    assert count > COLOURS or len(set(map(route_colour, colours))) == count


def test_the_nearest_routes_are_not_alike_to_the_colour_blind():
    problem, plan, order = petals(60)
    colours = trip_colours(problem, solved(problem, plan))
    around = [colour for _, colour in sorted(zip(order, colours, strict=True))]
    assert max(likeness()[pair] for pair in pairwise(around)) < 0.5 < (likeness() * (likeness() < 1)).max()


@pytest.mark.parametrize("seed", range(5))
def test_scattered_trucks_differ_from_the_nearest(seed):
    chance = random.Random(seed)
    spots = [(chance.uniform(0, 100), chance.uniform(0, 100)) for _ in range(80)]
    places = [Place("W", True, x=-500, y=0), *(Place(str(n), x=x, y=y) for n, (x, y) in enumerate(spots))]
    problem = make_problem(places, [Vehicle("Truck", 10, count=80)])
    colours = trip_colours(problem, solved(problem, make_plan(*(trip("W", [str(n)]) for n in range(80)))))
    nearest = [sorted(range(80), key=lambda other: dist(spot, spots[other]))[1] for spot in spots]
    assert [n for n, other in enumerate(nearest) if colours[n] == colours[other]] == []


def test_a_new_plan_keeps_the_colours_but_for_those_that_clash():
    problem, plan, order = petals(40)
    colours = trip_colours(problem, solved(problem, plan))
    turned = tuple((colour + 1) % COLOURS for colour in colours)
    assert trip_colours(problem, solved(problem, plan), Coloured(plan, turned)) == turned
    mended = trip_colours(problem, solved(problem, plan), Coloured(plan, (turned[1], *turned[1:])))
    assert clashes(plan, mended, order) == []
    assert sum(now != was for now, was in zip(mended, turned, strict=True)) <= 3
    assert clashes(plan, trip_colours(problem, solved(problem, plan), Coloured(plan, (0,) * 40)), order) == []


def test_an_update_recolours_no_truck():
    problem, plan, _ = petals(40)
    assert trip_colours(problem, replace(solved(problem, plan), kept=True), Coloured(plan, (3,) * 40)) == (3,) * 40


def test_a_hand_edit_recolours_no_truck_and_a_new_one_differs_from_its_neighbours():
    problem, plan, _ = petals(40)
    colours = trip_colours(problem, solved(problem, plan))
    first, *others = plan.trips
    split = Plan((replace(first, loads=first.loads[:1]), *others, trip("W", first.loads[1:], number=41)))
    *kept, new = trip_colours(problem, edited(problem, split), Coloured(plan, colours))
    assert tuple(kept) == colours and new not in (colours[0], colours[-1])


def test_colours_stay_while_a_search_improves_the_plan_and_when_it_ends(desk):
    document = desk.document
    first, better = (edited(document.problem, plan(text)) for text in ("W:AB E:CD", "E:DC W:AB"))
    document.begin_solve()
    for result, colours in ((first, (0, 1)), (better, (1, 0))):
        document.report_progress(Progress("", 1, 10, replace(result, status="unknown")))
        assert document.trip_colours == colours
    document.end_solve(replace(better, status="unknown"))
    assert document.trip_colours == (1, 0)


def test_paper_has_the_colours_of_the_screen(qapp):
    problem, plan, _ = petals(20)
    result = solved(problem, plan)
    colours = trip_colours(problem, result)

    def printed(*shown):
        lines = MapMaker(problem, result.evaluation, Typeface(), *shown).draw(None, 400, 300)[0].marks[:20]
        return [line.outline for line in lines]

    assert printed() == list(map(route_colour, colours))
    assert printed(colours[::-1]) == list(map(route_colour, colours[::-1]))
