"""Save then open is the identity, here and through LibreOffice."""

from datetime import datetime, time
from math import inf
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from mdvrp_desktop.names import trimmed
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.table import Table, Tables
from mdvrp_desktop.workbook.files import open_workbook, prepare_save
from tests.workbook.saving.helpers import (
    LINE,
    cells,
    contents,
    make_file,
    needs_libreoffice,
    resaved,
    store_values,
    through_libreoffice,
)
from tests.workbook.sheets import demands

FORMAT_1 = Path(__file__).parents[2] / "cases" / "format-1.xlsx"
AWKWARD = [
    "=A1",
    "<b>&amp;",
    "007",
    "_x000D_",
    "_x005F_x0041_",
    "  two  spaces ",
    "a\r\nb\tc",
    "\x00\x07x",
    "#N/A",
    "1e5",
]
AWKWARD += ["'quoted", "TRUE", "İı😀", "_x0041\x01", "+1", "@SUM(A1)", "]]>", "a_x1_b"]
pieces = st.sampled_from(AWKWARD) | st.text(st.characters(exclude_categories=["Cs"]), max_size=8)
texts = st.lists(pieces, min_size=1, max_size=3).map("".join).filter(trimmed)
numbers = st.floats(0, 1e9)
moments = numbers.filter(lambda hours: hours < 1e4) | st.times().map(lambda t: t.replace(microsecond=0))
moments |= st.datetimes(datetime(2000, 1, 1), datetime(2100, 1, 1)).map(lambda t: t.replace(microsecond=0))


def tables_with(words, amounts=(0.1 + 0.2,), closes=time(8, 30)):
    nodes = [
        (f"N{word}", word, "Customer", None, None, amounts[0], 0.0, True, word, word, None, None, closes)
        for word in words
    ]
    return Tables().with_tables(
        Table.new(schema.NODES, rows=nodes),
        Table.keyed(schema.DEMANDS, ["Tile"], [(f"N{word}", amount) for word in words for amount in amounts[:1]]),
        Table.new(
            schema.CAPACITIES, ["Tile"], [(f"D{number}", amount) for number, amount in enumerate([*amounts, inf])]
        ),
        Table.new(schema.VEHICLES, rows=[(word, 20.0) for word in words]),
        Table.new(schema.SETTINGS, rows=[("Currency", words[0]), ("Split oversize orders", True)]),
    )


@settings(max_examples=25)
@given(st.lists(texts, min_size=1, max_size=4), st.lists(numbers, min_size=1, max_size=3), moments)
@example(AWKWARD, [0.1 + 0.2], time(0))
def test_save_then_open_is_the_identity(tmp_path_factory, words, amounts, closes):
    path, tables = tmp_path_factory.mktemp("identity") / "week.xlsx", tables_with(words, amounts, closes)
    prepare_save(path, tables).commit()
    opened = open_workbook(path)
    assert contents(opened.tables) == contents(tables)
    assert contents(resaved(opened).tables) == contents(tables)


@settings(max_examples=20)
@given(st.permutations([0, 1, 2, 3, None, None]), st.integers(0, 6), texts)
def test_any_shuffle_of_a_planners_rows_reopens_as_shuffled(tmp_path_factory, order, length, note):
    rows = [
        ["Our places"],
        [],
        *([None, *row] for row in LINE["Nodes"][:4]),
        [],
        *([None, *r] for r in LINE["Nodes"][4:6]),
    ]
    opened = open_workbook(make_file(tmp_path_factory.mktemp("shuffle") / "week.xlsx", {"Nodes": rows}))
    table = opened.tables["Nodes"].with_rows_inserted(5, [("New", note, "Customer")])
    edited = table.with_rows(table.rows[5 if index is None else index] for index in order[:length])
    assert contents(resaved(opened, edited).tables) == contents(opened.tables.with_tables(edited))


@pytest.mark.parametrize("name", ["Total", "Genel Toplam", "Price", "Week", "#", "Note"])
def test_a_name_that_looks_like_a_total_or_a_heading_reopens_as_a_name(tmp_path, name):
    tables = Tables().with_tables(
        Table.new(schema.NODES, rows=[("W", None, "Depot"), (name, None, "Customer")]),
        Table.keyed(schema.DEMANDS, ["Tile", name], [(name, 5.0, 5.0)]),
        Table.new(schema.HOLDING_COSTS, [name, "Tile"], [("W", None, 2.0)]),
        Table.new(schema.VEHICLES, rows=[("Van", 20.0), (name, 20.0)]),
        Table.new(schema.TERMS, rows=[("FOB", 1.0), (name, 1.0)]),
        Table.new(schema.ALLOWANCES, ["FOB", name], [(name, None, True)]),
        Table.new(schema.ROADS, rows=[("W", "J", 1.0), (name, "J", 1.0)]),
    )
    pending = prepare_save(tmp_path / "week.xlsx", tables)
    opened = open_workbook(pending.commit().origin.path)
    assert (pending.warnings, contents(opened.tables)) == ([], contents(tables))
    assert contents(resaved(opened).tables) == contents(tables)


def test_a_workbook_of_format_1_opens_whole():
    """The file was saved by version 1.0.0 and is never to be made again: planners keep theirs for years."""
    opened = open_workbook(FORMAT_1)
    assert not opened.faults + opened.warnings
    assert [table.name for table in opened.tables if table.is_empty and table.spec.columns[0].since == 1] == []
    assert opened.result.status == "optimal" and opened.problem.locks.trips and opened.problem.locks.depots
    assert opened.result.plan.collections and any(load.part for load in opened.result.evaluation.served)
    assert len(opened.origin.own_sheets.results) > 6 and not opened.origin.own_sheets.adopted


def test_a_product_that_happens_to_be_the_sum_of_the_others_stays_a_product(tmp_path):
    alike = [["Customer", "Tile", "Sink", "Tap"], *([name, 1, 2, 3] for name in "ABCD")]
    opened = open_workbook(make_file(tmp_path / "week.xlsx", {"Demands": alike}))
    assert demands(opened.problem)["A"] == {"Tile": 1, "Sink": 2, "Tap": 3}
    table = opened.tables["Demands"]
    sink = len(table.spec.columns) + 1
    typed = {(row, sink + more): row + 2.0 + more for row in range(4) for more in (0, 1)}
    assert demands(resaved(opened, table.with_cells(typed)).problem)["D"] == {"Tile": 1, "Sink": 5, "Tap": 6}


@needs_libreoffice
def test_libreoffice_saves_our_files_and_we_read_them_the_same(tmp_path):
    solved, worded, stale = (tmp_path / f"{name}.xlsx" for name in ("solved", "worded", "stale"))
    opened = resaved(first := open_workbook(FORMAT_1), result=first.result, path=solved)
    # LibreOffice itself changes a carriage return, a null and an escape that follows an escaped underscore.
    words = [word for word in AWKWARD if not any(part in word for part in ("\r", "\0", "_x0041"))]
    prepare_save(worded, tables_with(words, [0.3])).commit()
    store_values(make_file(stale, {"Demands": [["Customer", "Tile"], ["A", 4], ["B", "=B2*2"]]}), {"=B2*2": 8})
    formulas = open_workbook(stale)
    resaved(formulas, formulas.tables["Demands"].with_cells({(0, len(schema.DEMANDS.columns)): 5.0}))

    solved, worded, stale = map(open_workbook, through_libreoffice(tmp_path, solved, worded, stale))

    assert (contents(solved.tables), solved.result) == (contents(opened.tables), opened.result)
    assert solved.origin.own_sheets.results == opened.origin.own_sheets.results
    assert contents(worded.tables) == contents(resaved(worded).tables) == contents(tables_with(words, [0.3]))
    assert (demands(stale.problem)["B"], stale.warnings) == ({"Tile": 10}, ())
    assert cells(stale.origin.path, "Demands")[2][1] == "=B2*2"
