import pytest

from mdvrp_desktop.workbook.saving.references import Area, Move, Rename, references, shifted
from mdvrp_desktop.workbook.saving.shuffle import Shuffle

ROWS = [2, 3, 4]


@pytest.mark.parametrize(
    ("after", "formula", "expected"),
    [
        ([2, 3, 4, None], "=SUM(B2:B4)+B5", "=SUM(B2:B5)+B6"),
        ([None, 2, 3, 4], "=SUM($B$2:$B$4)+B1", "=SUM($B$2:$B$5)+B1"),
        ([2, 4], "=SUM(B2:B4)+B3+B4", "=SUM(B2:B3)+#REF!+B3"),
        ([4, 3, 2], "=SUM(B2:B4)+SUM(B2:D2)+B4", "=SUM(B2:B4)+SUM(B4:D4)+B2"),
        ([3, 4], "=SUM(B2:B3)", "=SUM(B2:B2)"),
        ([], "=SUM(B2:B4)+SUM(B1:B5)", "=SUM(#REF!)+SUM(B1:B2)"),
        ([None, 2, 3, 4], "=SUM(B:B)+SUM(3:3)", "=SUM(B:B)+SUM(4:4)"),
        ([None, 2, 3, 4], '=LOG10(B2)&"B2"&Other!B2&T[B2]&B2_x', '=LOG10(B3)&"B2"&Other!B2&T[B2]&B2_x'),
        ([None, 2, 3, 4], "='my ''s'!B2+[1]Other!B2+1E5", "='my ''s'!B3+[1]Other!B2+1E5"),
    ],
)
def test_a_formula_follows_its_cells(after, formula, expected):
    assert Move("My 's", Shuffle(ROWS, after)).formula(formula, "My 's") == expected


def test_a_subtotal_stays_between_the_rows():
    shuffle = Shuffle([2, 3, 5], [2, None, 3, 5])
    assert (list(shuffle.places), shuffle.line(4), shuffle.line(6)) == ([2, 3, 4, 6], 5, 7)


@pytest.mark.parametrize(
    ("after", "rows", "disturbed"),
    [
        ([None, 2, 3, 4], (3, 4), False),
        ([None, 2, 3, 4], (2, 4), True),
        ([3, 2, 4], (2, 4), True),
        ([2, 4], (3, 3), True),
    ],
)
def test_a_range_is_disturbed_only_if_its_content_changes(after, rows, disturbed):
    assert Move("S", Shuffle(ROWS, after)).disturbs(Area("s", rows, (2, 2))) is disturbed


def test_a_formula_follows_a_renamed_sheet():
    assert Rename("Orders", "Orders (old)").formula("=orders!A1+A1", "Notes") == "='Orders (old)'!A1+A1"


def test_references_are_ranges_and_words():
    assert list(references("=Rate*SUM(Data!B2:C3)", "Home")) == ["rate", "sum", Area("data", (2, 3), (2, 3))]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("SUM(Orders:Last!A1)+Orders!#REF!", "SUM('Old one:Last'!A1)+'Old one'!#REF!"),
        ('[1]Orders!A1&"Orders!A1"&T[Orders!A1]', '[1]Orders!A1&"Orders!A1"&T[Orders!A1]'),
    ],
)
def test_a_new_name_reaches_only_this_workbooks_sheet(formula, expected):
    assert Rename("Orders", "Old one").formula(formula, "Notes") == expected


def test_only_true_addresses_move():
    move = Move("S", Shuffle(ROWS, [None, *ROWS]))
    assert (
        move.formula("b2+ZZZ2+T[[#This Row],[B2]]+SUM(B3:B1048576)", "S")
        == "B3+ZZZ2+T[[#This Row],[B2]]+SUM(B4:B1048576)"
    )


def test_a_copied_formula_keeps_what_is_fixed():
    assert shifted('$A1+A$1+SUM(B:B,2:2)&"A1"', 2, 1) == '$A3+B$1+SUM(C:C,4:4)&"A1"'
