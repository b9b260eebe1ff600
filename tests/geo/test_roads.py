import hashlib
import subprocess
import sys
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from mdvrp_desktop.geo.projection import Box, great_circle_km, project
from mdvrp_desktop.geo.roads import legs
from mdvrp_desktop.geo.roads.ground import metres, positions
from mdvrp_desktop.geo.roads.legs import EDITION, Way, road_legs, watching
from mdvrp_desktop.geo.roads.lines import leg_line, roads_within
from mdvrp_desktop.geo.roads.network import NETWORK_FILE, length_of, network
from mdvrp_desktop.geo.roads.reach import access

TOWNS = {
    "İstanbul": (28.95, 41.014),
    "İzmir": (27.138, 38.413),
    "Bursa": (29.06, 40.196),
    "Çanakkale": (26.413, 40.156),
    "Bozüyük": (30.037, 39.908),
    "Sofia": (23.324, 42.698),
    "Komotini": (25.405, 41.119),
    "Kars": (43.096, 40.598),
    "Gyumri": (43.846, 40.794),
    "Iğdır": (44.045, 39.924),
    "Yerevan": (44.514, 40.181),
    "Gaziantep": (37.383, 37.059),
    "Cizre": (42.185, 37.33),
    "Tekirdağ": (27.511, 40.978),
    "Bandırma": (27.977, 40.352),
    "Gölcük": (29.818, 40.715),
    "Körfez": (29.783, 40.767),
    "Van": (43.383, 38.495),
    "Tatvan": (42.283, 38.492),
    "Munich": (11.575, 48.137),
    "London": (-0.126, 51.509),
    "Girne": (33.317, 35.337),
    "Bozcaada": (26.069, 39.835),
    "Chicago": (-87.65, 41.85),
}


@pytest.fixture(autouse=True)
def _nothing_remembered():
    legs.forget()


def leg(start, end):
    found = road_legs(np.array([TOWNS.get(start, start), TOWNS.get(end, end)]))
    return found.km[0, 1], Way(found.ways[0, 1])


def straight(start, end):
    return float(great_circle_km(*np.array([*TOWNS.get(start, start), *TOWNS.get(end, end)])))


def passes(start, end, point, km=10):
    line = leg_line(TOWNS[start], TOWNS[end])
    return great_circle_km(*line.T, *np.array(point)).min() < km


def scattered(count, seed=0):
    return np.random.default_rng(seed).uniform((28, 37.5), (36, 40), (count, 2))


def test_the_edition_stands_for_this_file_and_these_distances():
    """If this fails, saved plans have changed: raise EDITION, and then renew the digests."""
    km = road_legs(np.vstack([list(TOWNS.values()), scattered(40)])).km
    digests = (NETWORK_FILE.read_bytes(), np.nan_to_num(km * 10).round().astype("<i4").tobytes())
    assert (EDITION, *(hashlib.sha256(each).hexdigest()[:12] for each in digests)) == (
        2,
        "c4d59f3c7c80",
        "4df63267fb5e",
    )
    assert NETWORK_FILE.stat().st_size < 15e6


def test_flat_ground_is_as_good_as_the_globe_nearby():
    starts = np.random.default_rng(0).uniform((-10, 25), (60, 70), (200, 2))
    ends = starts + np.random.default_rng(1).uniform(-1, 1, (200, 2))
    assert metres(positions(starts), positions(ends)) / 1000 == pytest.approx(great_circle_km(*starts.T, *ends.T), 1e-3)


def test_the_hierarchy_finds_what_a_plain_search_finds():
    roads, graph = network(), nx.Graph()
    east, north = roads.points[roads.chain_ends[:, 0]].T / 1e5
    for chain in np.flatnonzero((east > 25) & (east < 40) & (north > 35.9) & (north < 42.2)).tolist():
        for (a, b), step in zip(pairwise(roads.chain_points(chain)), roads.chain_weights(chain), strict=True):
            if not graph.has_edge(a, b) or step < graph.edges[a, b]["weight"]:
                graph.add_edge(a, b, weight=step)
    graph, places = graph.to_directed(), scattered(25)
    for number, position in enumerate(positions(places).tolist()):
        found = access(tuple(position))
        for point, step in zip(found.points.tolist(), found.weights.tolist(), strict=True):
            graph.add_weighted_edges_from([(("from", number), point, step), (point, ("to", number), step)])
    found = road_legs(places)
    assert (found.ways[:6] == Way.ROAD).sum() > 120
    for start in range(6):
        plain = nx.single_source_dijkstra_path_length(graph, ("from", start))
        for end in np.flatnonzero(found.ways[start] == Way.ROAD).tolist():
            assert found.km[start, end] == (length_of(plain["to", end]) + 50) // 100 / 10


def test_a_line_is_unbroken_and_about_as_long_as_its_leg():
    for start, end in scattered(40, seed=1).reshape(-1, 2, 2).tolist():
        km, way = leg(tuple(start), tuple(end))
        line = np.vstack([start, leg_line(start, end), end])
        steps = great_circle_km(*line[:-1].T, *line[1:].T)
        assert way == Way.LOCAL or (0.6 * km < steps.sum() < 1.02 * km and steps.max() < 65)
        assert (leg_line(end, start) == line[-2:0:-1]).all()


def test_legs_go_as_a_driver_would():
    assert passes("İstanbul", "İzmir", (29.51, 40.75))  # the Osmangazi bridge
    assert passes("İstanbul", "İzmir", (27.89, 39.65), 15)  # Balıkesir
    assert passes("Bursa", "Çanakkale", (27.24, 40.23), 15)  # Biga
    assert passes("Bursa", "Çanakkale", (26.69, 40.34))  # Lapseki, and not over the hills by Çan
    assert passes("Bozüyük", "Sofia", (26.36, 41.72), 4)  # Kapıkule
    assert not passes("Bozüyük", "Sofia", (26.48, 41.63), 3)  # Kastanies, in Greece, whose gate is for cars
    assert passes("Tekirdağ", "Komotini", (26.33, 40.94))  # İpsala


@pytest.mark.parametrize(
    "ends",
    [("Tekirdağ", (27.8, 41.16)), ("Tekirdağ", (27.955, 40.97)), ((39.548, 39.108), (41.277, 39.909))],
    ids=["to the next large town", "round a bay", "on from the dead end north of Tunceli"],
)
def test_a_road_that_the_source_lacks_is_assumed(ends):
    line = np.vstack([TOWNS.get(ends[0], ends[0]), leg_line(*(TOWNS.get(end, end) for end in ends)), ends[1]])
    assert great_circle_km(*line[:-1].T, *line[1:].T).sum() < 1.4 * straight(*ends)


@pytest.mark.parametrize("ends", [("Tekirdağ", "Bandırma"), ("Gölcük", "Körfez"), ("Van", "Tatvan")])
def test_a_leg_goes_round_water(ends):
    km, way = leg(*ends)
    assert way == Way.ROAD
    assert km > (1.3 if "Van" in ends else 2.4) * straight(*ends)


@pytest.mark.parametrize("ends", [("Kars", "Gyumri"), ("Iğdır", "Yerevan")])
def test_a_closed_border_stays_closed(ends):
    assert leg(*ends)[0] > 3 * straight(*ends)


def test_a_leg_within_a_country_takes_no_short_cut_abroad():
    ground = network().ground
    zones = ground.zones(positions(leg_line(TOWNS["Gaziantep"], TOWNS["Cizre"])))
    assert (zones == ground.zones(positions(np.array(TOWNS["Cizre"])))).mean() > 0.9


def test_two_places_in_one_town_need_no_trunk_road():
    for centre in scattered(60, seed=2):
        ends = tuple(centre), tuple(centre + np.array([0.02, 0.01]))
        if network().ground.overland(*positions(np.array(ends))[:, None])[0]:
            assert straight(*ends) < leg(*ends)[0] < 1.4 * straight(*ends)
    assert leg("Bursa", "Bursa") == (0, Way.LOCAL)


@pytest.mark.parametrize("island", ["London", "Girne", "Bozcaada"])
def test_a_leg_to_an_island_says_that_it_crosses_water(island):
    km, way = leg("Bozüyük", island)
    assert way == Way.WATER
    assert 1 < km / straight("Bozüyük", island) < 1.6


@pytest.mark.parametrize("place", ["Chicago", (34.0, 43.0), (0.0, 0.0), (180.0, 90.0)])
def test_a_place_off_the_network_has_no_road_legs(place):
    km, way = leg(place, "Bursa")
    assert np.isnan(km)
    assert way == Way.STRAIGHT
    assert not len(leg_line(TOWNS.get(place, place), TOWNS["Bursa"]))


def test_no_places_have_no_legs():
    assert road_legs(np.zeros((0, 2))).km.shape == (0, 0)


def test_a_leg_depends_neither_on_the_other_places_nor_on_their_order():
    places = np.vstack([scattered(30), np.random.default_rng(3).uniform((28.7, 40.9), (29.3, 41.1), (30, 2))])
    whole = road_legs(places)
    legs.forget()
    some = np.random.default_rng(0).permutation(60)[:40]
    road_legs(places[some[:10]])
    part = road_legs(places[some])
    assert (part.km == whole.km[np.ix_(some, some)]).all()
    assert (part.ways == whole.ways[np.ix_(some, some)]).all()


@pytest.fixture
def rows_worked_out(monkeypatch):
    rows, real = [], legs.Meetings.legs_up_to
    monkeypatch.setattr(legs.Meetings, "legs_up_to", lambda self, row: rows.append(row) or real(self, row))
    return rows


def test_one_more_place_costs_only_its_own_legs(rows_worked_out):
    places = scattered(21)
    road_legs(places[1:])
    road_legs(places)
    road_legs(places[5:])
    assert rows_worked_out == list(range(21))


def test_work_that_is_stopped_is_taken_up_again(rows_worked_out):
    shares = []

    def watch(share):
        shares.append(share)
        if share > 0.7:
            raise InterruptedError

    with watching(watch), pytest.raises(InterruptedError):
        road_legs(scattered(20))
    assert shares == sorted(shares)
    assert 0 < len(rows_worked_out) < 20
    resumed = road_legs(scattered(20)).km
    assert rows_worked_out == list(range(20))
    legs.forget()
    assert (road_legs(scattered(20)).km == resumed).all()


def test_a_map_gets_the_roads_in_its_box_and_fewer_from_afar():
    box = Box(*project(np.array([(28.5, 40.0), (31.0, 41.3)])).ravel())
    near, far = roads_within(box, 0.002), roads_within(box, 0.05)
    assert len(near) > 1.5 * len(far) > 100
    assert box.left - 1 < near[:, ::2].min() < near[:, ::2].max() < box.right + 1
    assert not len(roads_within(Box(-90, 40, -80, 50), 0.01))


def test_routing_needs_no_heavy_library():
    script = (
        "import sys, numpy; from mdvrp_desktop.geo.roads.legs import road_legs;"
        "road_legs(numpy.array([(29, 41), (27, 38.4)])); print({'numba', 'scipy', 'networkx'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
