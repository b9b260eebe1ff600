import pytest

from mdvrp_desktop.geo.town_address import search_address
from mdvrp_desktop.geo.town_search import search
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.locating import locate_nodes, with_positions
from tests.workbook.sheets import CLEAN, tables_of, varied


@pytest.mark.parametrize(
    ("name", "latitude", "longitude"),
    [
        ("İZMİR", 38.4, 27.1),
        ("canakkale", 40.15, 26.4),
        ("Çanakkale Çan", 40.03, 27.05),
        ("Kocaeli", 40.77, 29.93),
        ("KOCAELİ (İZMİT)", 40.77, 29.93),
        ("Afyon", 38.76, 30.54),
        ("Mersin Port", 36.8, 34.64),
        ("Ambarlı Limanı", 40.97, 28.68),
        ("Ereğli, Zonguldak", 41.28, 31.42),
        ("Milano", 45.46, 9.19),
        ("Port Said", 31.26, 32.3),
    ],
)
def test_towns_provinces_and_ports(name, latitude, longitude):
    place = search(name).sure
    assert (place.latitude, place.longitude) == pytest.approx((latitude, longitude), abs=0.1)


def test_an_ambiguous_name_gives_a_choice():
    assert search("Ereğli").sure is None
    assert [place.label for place in search("Ereğli").candidates[:2]] == [
        "Ereğli, Konya, Türkiye",
        "Ereğli, Zonguldak, Türkiye",
    ]


@pytest.mark.parametrize(("name", "town"), [("Eskişehr", "Eskişehir"), ("Yılmaz Yapı Konya", "Konya")])
def test_a_loose_match_is_offered_and_never_assumed(name, town):
    assert (search(name).sure, search(name).candidates[0].name) == (None, town)


@pytest.mark.parametrize("name", ["", "Depot", "Customer 12", "Qwxzy"])
def test_what_is_no_town(name):
    assert search(name).candidates == ()


def test_located_nodes_are_marked_approximate():
    nodes = [*CLEAN["Nodes"][:2], *(row[:3] for row in CLEAN["Nodes"][2:])]
    tables = tables_of(varied(Nodes=nodes))
    assert build_problem(tables)[0] is None
    problem, faults = build_problem(with_positions(tables, {found.row: found.sure for found in locate_nodes(tables)}))
    assert faults == []
    assert [place.approximate for place in problem.places] == [False, True, True, True]
    assert problem.places[3].y == pytest.approx(39.92, abs=0.05)


def test_the_other_nodes_country_settles_a_name():
    def last_located(*names):
        return locate_nodes(tables_of({"Nodes": [["ID", "Type"], *([name, "Customer"] for name in names)]}))[-1]

    assert last_located("Sinop").sure is None
    assert last_located("Ankara", "Samsun", "Sinop").sure.country == "Türkiye"


def test_the_address_comes_before_a_town_in_the_name():
    nodes = [["ID", "Type", "Name", "Address"], ["C1", "Customer", "Bursa", "Liman Cd. 5, Mersin"]]
    [found] = locate_nodes(tables_of({"Nodes": nodes}))
    assert found.sure.name == "Mersin"


@pytest.mark.parametrize(
    ("address", "label"),
    [
        ("Kocaeli, TR", "İzmit, Kocaeli, Türkiye"),
        ("EREĞLİ, KONYA", "Ereğli, Konya, Türkiye"),
        ("Zonguldak / Ereğli", "Ereğli, Zonguldak, Türkiye"),
        ("Merkez, Uşak", "Uşak, Türkiye"),
        ("Ostim, Ankara", "Ankara, Türkiye"),
        ("Konya Yolu 5. km No:3 Nilüfer/Bursa", "Nilüfer, Bursa, Türkiye"),
        ("Liman Mah. 12. Sok. 33100 Mersin", "Mersin, Türkiye"),
        ("Selanik, Yunanistan", "Thessaloníki, Greece"),
    ],
)
def test_the_town_at_the_end_of_an_address(address, label):
    assert search_address(address).sure.label == label


@pytest.mark.parametrize("address", ["Ereğli, TR", "İzmir, BG", "Hall 4", ""])
def test_an_address_that_leaves_a_doubt(address):
    assert search_address(address).sure is None
