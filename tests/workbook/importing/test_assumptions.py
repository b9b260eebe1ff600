from datetime import date

from tests.workbook.importing.helpers import imported, said

ASSUMED = ("one trip", "take no time", "sold FCA")


def export(term="FCA", due=date(2027, 3, 16), trips=None):
    return {
        "Open orders": [
            ["Order No", "Customer", "Town", "Product", "Pallets", "Incoterm", "Delivery Date"],
            ["SO-1", "Ege Yapı", "İzmir", "Wall tile", 9, term, due],
        ],
        "Factories": [["Factory", "Town"], ["Bozüyük Plant", "Bozüyük"]],
        "Fleet": [["Vehicle", "Capacity", "Max trips"], ["TIR", 24, trips]],
    }


def assumed(review):
    assert not review.problems
    return [words for words in ASSUMED if words in said(review)]


def test_a_first_import_says_what_it_assumes_and_the_next_does_not_repeat_it():
    first = imported(export())
    assert assumed(first) == list(ASSUMED)
    assert assumed(imported(export(), first.tables, new_week=True)) == []


def test_what_the_export_says_or_does_not_need_is_not_mentioned():
    assert assumed(imported(export("DAP", trips=1))) == ["take no time"]
    assert assumed(imported(export("DAP", due=None))) == []
