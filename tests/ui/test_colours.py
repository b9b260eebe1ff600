import pytest

from mdvrp_desktop.ui.colours import carried_colours
from tests.builders import make_plan, trip


def plan(text):
    return make_plan(*(trip(*each.split(":")) for each in text.split()))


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
    assert carried_colours(plan("W:A E:BC W:D"), (0, 5, 2), plan(after)) == colours
