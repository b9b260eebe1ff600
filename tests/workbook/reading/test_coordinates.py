import pytest

from mdvrp_desktop.workbook.files import open_workbook
from tests.workbook.saving.helpers import contents, resaved
from tests.workbook.sheets import CLEAN, assert_same_as_clean, built, faults_of, varied, with_cell, write_xlsx


def paired(heading, form="{}, {}", decimal="."):
    rows = [[*row[:3], form.format(*(str(part).replace(".", decimal) for part in row[3:]))] for row in CLEAN["Nodes"]]
    return with_cell(rows, 0, 3, heading)


@pytest.mark.parametrize(
    ("form", "decimal"),
    [("{}, {}", "."), ("{},{}", "."), ("({} {})", "."), ("{}; {}", ","), ("{} {}", ","), ("{}°N {}°E", ".")],
)
def test_both_coordinates_in_one_cell(form, decimal):
    assert_same_as_clean(built(Nodes=paired("Lat, Long", form, decimal)))


@pytest.mark.parametrize("heading", ["Coordinates", "Konum", "Location", "Latitude"])
def test_a_heading_that_does_not_give_the_order_gets_a_warning(heading):
    assert_same_as_clean(built(Nodes=paired(heading)), warnings=1)


def test_a_pair_pasted_into_latitude():
    nodes = with_cell(with_cell(CLEAN["Nodes"], 2, 3, "38.42, 27.14"), 2, 4, None)
    assert_same_as_clean(built(Nodes=nodes), warnings=1)


def test_a_decimal_comma_is_no_pair():
    nodes = with_cell(with_cell(CLEAN["Nodes"], 2, 3, "38,42"), 2, 4, None)
    assert faults_of(Nodes=nodes)[0].startswith("error Nodes!E3: Longitude is missing")


def test_an_edit_of_one_half_of_a_pair_is_saved(tmp_path):
    opened = open_workbook(write_xlsx(tmp_path / "week.xlsx", varied(Nodes=paired("Lat/Lon"))))
    edited = opened.tables["Nodes"].with_cells({(1, 3): 38.5})
    assert contents(resaved(opened, edited).tables) == contents(opened.tables.with_tables(edited))
