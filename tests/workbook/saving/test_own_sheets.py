"""Edits land in the planner's own layout, and all else survives."""

from datetime import datetime, time
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.table import Table as ExcelTable

from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.table import Table
from mdvrp_desktop.workbook.files import open_workbook
from tests.workbook.saving.helpers import (
    LINE,
    cells,
    contents,
    make_file,
    prepared,
    resaved,
    rewrite_parts,
    store_values,
)
from tests.workbook.sheets import demands

FIRST = len(schema.DEMANDS.columns)
"""The first product's column."""
NO_DETAILS = (None,) * (FIRST - 1)

MESSY = {
    "Demands": [
        ["Orders for week 12"],
        [],
        [None, "Müşteri", "Tile", "Mosaic", "Total"],
        [None, "A", 4, 1, "=SUM(C4:D4)"],
        [None, "B", "=C4*2", 2, "=SUM(C5:D5)"],
        [None, "C", "6 pcs", 3, "=SUM(C6:D6)"],
        [None, "Total", "=SUM(C4:C6)", "=SUM(D4:D6)", "=SUM(E4:E6)"],
    ],
    "Notes": [["Mosaic for C", "=Demands!D6"], ["Twice all", "=2*AllTile"], ["Apart", "=1+1"]],
}
STORED = {
    "=C4*2": 8,
    "=SUM(C4:D4)": 5,
    "=SUM(C5:D5)": 10,
    "=SUM(C6:D6)": 3,
    "=SUM(C4:C6)": 12,
    "=SUM(D4:D6)": 6,
    "=SUM(E4:E6)": 18,
    "=Demands!D6": 3,
    "=2*AllTile": 24,
    "=1+1": 2,
}


def decorate(book):
    sheet = book["Demands"]
    sheet["B6"].font, sheet["B6"].comment = Font(italic=True), Comment("Pays late", "")
    sheet.row_dimensions[6].height, sheet.column_dimensions["E"].width = 30, 33
    sheet.merge_cells("A1:E1")
    sheet.conditional_formatting.add("C4:D6", FormulaRule(["C4>5"], font=Font(bold=True)))
    sheet.add_data_validation(DataValidation(type="whole", formula1="0", operator="greaterThan", sqref="D4:D6"))
    book.defined_names["AllTile"] = DefinedName("AllTile", attr_text="Demands!$C$7")
    chart = BarChart()
    chart.add_data(Reference(sheet, 3, 4, 3, 6))
    book["Notes"].add_chart(chart, "D1")


@pytest.fixture
def path(tmp_path):
    path = make_file(tmp_path / "week.xlsx", MESSY, decorate)
    store_values(path, STORED)
    return path


@pytest.fixture
def opened(path):
    opened = open_workbook(path)
    assert opened.problem
    return opened


def chart_of(path):
    with ZipFile(path) as archive:
        return next(archive.read(name) for name in archive.namelist() if name.startswith("xl/charts/"))


def test_an_untouched_workbook_keeps_formulas_values_and_charts(path, opened):
    before = [cells(path, name, stored) for name in MESSY for stored in (False, True)], chart_of(path)
    assert prepared(opened).warnings == []
    again = resaved(resaved(opened))
    assert ([cells(path, name, stored) for name in MESSY for stored in (False, True)], chart_of(path)) == before
    assert contents(again.tables) == contents(opened.tables) and not again.warnings
    assert again.tables.setting("Format version") == schema.FORMAT_VERSION


def test_an_edit_renews_or_drops_only_the_stored_values_that_depend_on_it(path, opened):
    again = resaved(opened, opened.tables["Demands"].with_cells({(2, FIRST + 1): 7.0}))
    assert cells(path, "Demands")[5] == [None, "C", "6 pcs", 7, "=SUM(C6:D6)"]
    assert [row[1] for row in cells(path, "Notes", stored=True)] == [None, 24, 2]
    assert [row[4] for row in cells(path, "Demands", stored=True)[3:]] == [5, 10, 7, 22]
    assert demands(again.problem)["C"] == {"Tile": 6, "Mosaic": 7} and not again.warnings


def test_an_input_formula_whose_precedent_was_edited_is_never_silently_stale(path, opened):
    edited = opened.tables["Demands"].with_cells({(0, FIRST): 5.0})
    assert "Demands!C5" in prepared(opened, edited).warnings[0]
    for again in (first := resaved(opened, edited), resaved(first)):
        assert demands(again.problem)["B"]["Tile"] == 8
        assert [(fault.sheet, fault.cell) for fault in again.warnings] == [("Demands", "C5")]
    assert (cells(path, "Demands")[4][2], cells(path, "Demands", stored=True)[4][2]) == ("=C4*2", None)


def test_a_new_row_joins_the_totals_formats_and_chart(path, opened):
    edited = opened.tables["Demands"].with_rows_inserted(3, [("D", *NO_DETAILS, 2.0, 1.0)])
    assert contents(resaved(opened, edited).tables) == contents(opened.tables.with_tables(edited))
    assert cells(path, "Demands")[6:] == [
        [None, "D", 2, 1, "=SUM(C7:D7)"],
        [None, "Total", "=SUM(C4:C7)", "=SUM(D4:D7)", "=SUM(E4:E7)"],
    ]
    book = openpyxl.load_workbook(path)
    sheet = book["Demands"]
    assert sheet["B7"].font.italic and book.defined_names["AllTile"].value == "Demands!$C$8"
    assert [str(entry.sqref) for entry in (*sheet.conditional_formatting, *sheet.data_validations.dataValidation)] == [
        "C4:D7",
        "D4:D7",
    ]
    assert b"$C$4:$C$7" in chart_of(path)


def test_sorted_rows_take_their_formulas_notes_and_formats_along(path, opened):
    table = opened.tables["Demands"]
    again = resaved(opened, table.with_rows(reversed(table.rows)))
    assert [row[1:] for row in cells(path, "Demands")[3:6]] == [
        ["C", "6 pcs", 3, "=SUM(C4:D4)"],
        ["B", "=C6*2", 2, "=SUM(C5:D5)"],
        ["A", 4, 1, "=SUM(C6:D6)"],
    ]
    sheet = openpyxl.load_workbook(path)["Demands"]
    assert (sheet["B4"].comment.text, sheet["B4"].font.italic, sheet.row_dimensions[4].height) == (
        "Pays late",
        True,
        30,
    )
    assert cells(path, "Notes")[0][1] == "=Demands!D4"
    assert demands(again.problem) == demands(opened.problem) and not again.warnings


def test_a_formula_that_loses_its_row_becomes_its_value_and_the_original_is_kept(path, opened):
    original = path.read_bytes()
    pending = prepared(opened, opened.tables["Demands"].without_rows([0]))
    assert "Demands!C4" in pending.warnings[0]
    assert pending.commit().backup.read_bytes() == original
    assert [row[1:3] for row in cells(path, "Demands")[3:]] == [["B", 8], ["C", "6 pcs"], ["Total", "=SUM(C4:C5)"]]


def test_products_are_added_renamed_and_removed_inside_the_totals(path, opened):
    edited = opened.tables["Demands"].with_columns_added(["Slab", "Trim"]).with_cells({(0, FIRST + 2): 1.0})
    edited = edited.with_column_renamed(FIRST, "Floor").without_column(FIRST + 1)
    assert contents(resaved(opened, edited).tables) == contents(opened.tables.with_tables(edited))
    assert cells(path, "Demands")[2:4] == [
        [None, "Müşteri", "Floor", "Slab", "Trim", "Total"],
        [None, "A", 4, 1, None, "=SUM(C4:E4)"],
    ]
    assert cells(path, "Demands")[6][2:5] == ["=SUM(C4:C6)", "=SUM(D4:D6)", "=SUM(E4:E6)"]
    sheet = openpyxl.load_workbook(path)["Demands"]
    assert (sheet.column_dimensions["F"].width, str(sheet.merged_cells)) == (33, "A1:F1")


def test_a_second_save_and_an_undo_start_from_the_opened_file(path, opened):
    before = cells(path, "Demands")
    saved = prepared(opened, opened.tables["Demands"].without_rows([1])).commit()
    resaved(type(opened)(opened.tables, opened.problem, (), None, saved.origin))
    assert cells(path, "Demands") == before


def test_own_columns_stay_with_their_rows_and_an_excel_table_grows(tmp_path):
    rows = [["ID", "Driver", "Capacity"], ["T1", "Ali", 20], ["T2", "Can", 20]]
    path = make_file(
        tmp_path / "week.xlsx",
        {"Vehicles": rows},
        lambda book: book["Vehicles"].add_table(ExcelTable(displayName="Fleet", ref="A1:C3")),
    )
    opened = open_workbook(path)
    edited = opened.tables["Vehicles"].without_rows([0]).with_rows_inserted(1, [("T3", 9.0), ("T4", 9.0, 2.0)])
    resaved(opened, edited)
    assert cells(path, "Vehicles") == [
        ["ID", "Driver", "Capacity", "Count"],
        ["T2", "Can", 20, None],
        ["T3", None, 9, None],
        ["T4", None, 9, 2],
    ]
    table = openpyxl.load_workbook(path)["Vehicles"].tables["Fleet"]
    assert (table.ref, table.column_names) == ("A1:D4", ["ID", "Driver", "Capacity", "Count"])


def test_deleting_a_row_beside_other_content_is_announced(tmp_path):
    rows = [["ID", "Capacity"], ["T1", 20, None, "Diesel", 1.4], ["T2", 20]]
    opened = open_workbook(make_file(tmp_path / "week.xlsx", {"Vehicles": rows}))
    assert prepared(opened, opened.tables["Vehicles"].without_rows([1])).warnings == []
    assert "beside the table" in prepared(opened, opened.tables["Vehicles"].without_rows([0])).warnings[0]


def test_order_lines_are_left_alone_or_kept_beside_the_edited_table(tmp_path):
    lines = [["Customer", "Product", "Quantity"], ["A", "Tile", 4], ["A", "Tile", 5], ["B", "Mosaic", 2]]
    path = make_file(tmp_path / "week.xlsx", {"Demands": None, "Orders": lines, "Notes": [["=Orders!C2"]]})
    opened = resaved(open_workbook(path))
    assert cells(path, "Orders") == lines
    edited = opened.tables["Demands"].with_cells({(0, FIRST): 3.0})
    assert "Orders (original)" in prepared(opened, edited).warnings[0]
    again = resaved(opened, edited)
    assert demands(again.problem) == {"A": {"Tile": 3}, "B": {"Mosaic": 2}} and again.faults == opened.faults
    assert (cells(path, "Orders (original)"), cells(path, "Notes")) == (lines, [["='Orders (original)'!C2"]])


def test_a_table_that_was_replaced_whole_goes_into_the_same_sheet(path, opened):
    imported = Table.keyed(schema.DEMANDS, ["Mosaic", "Tile"], [("D", 1.0, 2.0), ("C", 3.0, 7.0)])
    resaved(opened, imported)
    assert [row[1:] for row in cells(path, "Demands")[3:]] == [
        ["D", 2, 1, "=SUM(C4:D4)"],
        ["C", 7, 3, "=SUM(C5:D5)"],
        ["Total", "=SUM(C4:C5)", "=SUM(D4:D5)", "=SUM(E4:E5)"],
    ]
    assert openpyxl.load_workbook(path)["Demands"]["B5"].comment.text == "Pays late"


def test_values_are_written_in_the_sheets_units_and_formats(tmp_path):
    nodes = [[*LINE["Nodes"][0], "Service (h)", "Closes"], *([*row, 1, time(17)] for row in LINE["Nodes"][1:])]
    costs = [["Operation", "Percent of value"], ["Insurance", 0.003]]

    def finish(book):
        book["Export costs"]["B2"].number_format = "0.0%"

    opened = open_workbook(path := make_file(tmp_path / "week.xlsx", {"Nodes": nodes, "Export costs": costs}, finish))
    service, closes = map(schema.NODES.index, ("Service (min)", "Closes"))
    edits = (
        opened.tables["Nodes"].with_cells({(2, service): 30.0, (2, closes): 36.0}),
        opened.tables["Export costs"].with_cells({(0, 4): 0.7}),
    )
    assert contents(resaved(opened, *edits).tables) == contents(opened.tables.with_tables(*edits))
    assert (cells(path, "Nodes")[3][4:], cells(path, "Export costs")[1][1]) == ([0.5, 36], pytest.approx(0.007))


def test_a_dropdown_from_another_sheet_is_kept_and_follows_its_list(tmp_path):
    dropdown = (
        b'<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}" '
        b'xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"><x14:dataValidations count="1" '
        b'xmlns:xm="http://schemas.microsoft.com/office/excel/2006/main"><x14:dataValidation type="list"><x14:formula1>'
        b"<xm:f>Nodes!$A$2:$A$7</xm:f></x14:formula1><xm:sqref>A2:A5</xm:sqref></x14:dataValidation>"
        b"</x14:dataValidations></ext></extLst></worksheet>"
    )
    path = make_file(tmp_path / "week.xlsx")
    rewrite_parts(path, lambda name, xml: xml.replace(b"</worksheet>", dropdown) if "sheet2" in name else xml)
    opened = open_workbook(path)
    resaved(opened, opened.tables["Nodes"].with_rows_inserted(6, [("F", None, "Customer")]))
    with ZipFile(path) as archive:
        assert b"<xm:f>Nodes!$A$2:$A$8</xm:f>" in archive.read("xl/worksheets/sheet2.xml")


def test_an_edit_that_would_change_how_other_cells_are_read_gets_a_new_sheet(tmp_path):
    rows = [["Customer", "Tile"], ["A", "1.250"], ["B", "2,5"]]  # only the second tells what the first means
    opened = open_workbook(make_file(tmp_path / "week.xlsx", {"Demands": rows}))
    assert demands(opened.problem)["A"] == {"Tile": 1250}
    again = resaved(opened, opened.tables["Demands"].with_cells({(1, FIRST): 3.0}))
    assert demands(again.problem) == {"A": {"Tile": 1250}, "B": {"Tile": 3}}


@pytest.mark.parametrize("closes", ["Tue 14:00", "17 March 14:00"])
def test_a_new_plan_start_does_not_move_the_cut_offs_unseen(tmp_path, closes):
    nodes = [["ID", "Type", "X", "Y", "Closes"], *([*row, closes] for row in LINE["Nodes"][1:])]
    settings = [["Setting", "Value"], ["Plan start", datetime(2026, 3, 16, 8)]]
    opened = open_workbook(make_file(tmp_path / "week.xlsx", {"Nodes": nodes, "Settings": settings}))
    later = opened.tables.with_setting("Plan start", datetime(2026, 12, 1))["Settings"]
    assert set(resaved(opened, later).tables["Nodes"].values("Closes")) == {datetime(2026, 3, 17, 14)}


def test_what_would_not_be_read_again_is_announced(tmp_path):
    opened = open_workbook(make_file(tmp_path / "week.xlsx"))
    (warning,) = prepared(
        opened, opened.tables["Demands"].with_columns_added(["Customer"]).with_cells({(0, FIRST + 1): 1.0})
    ).warnings
    assert warning.startswith("Not all of Demands")


def test_a_number_keeps_its_note_link_and_format(tmp_path):
    def finish(book):
        cell = book["Demands"]["B2"]
        cell.comment, cell.hyperlink, cell.number_format = Comment("By phone", ""), "order.pdf", "0.00"

    opened = open_workbook(path := make_file(tmp_path / "week.xlsx", finish=finish))
    resaved(opened, opened.tables["Demands"].without_rows([1]).with_rows_inserted(0, [("B", *NO_DETAILS, 4.0)]))
    cell = openpyxl.load_workbook(path)["Demands"]["B3"]
    assert (cell.value, cell.comment.text, cell.hyperlink.target, cell.number_format) == (
        10,
        "By phone",
        "order.pdf",
        "0.00",
    )


def test_a_total_without_a_label_does_not_stop_the_workbook_from_reopening(tmp_path):
    path = make_file(tmp_path / "week.xlsx", {"Demands": [*LINE["Demands"], [None, "=SUM(B2:B5)"]]})
    store_values(path, {"=SUM(B2:B5)": 40})
    opened = open_workbook(path)
    edited = opened.tables["Demands"].with_cells({(0, FIRST): 3.0})
    assert prepared(opened, edited).warnings == []
    assert demands(resaved(opened, edited).problem)["A"] == {"Tile": 3}
    assert cells(path, "Demands")[5] == [None, "=SUM(B2:B5)"] and cells(path, "Demands", stored=True)[5][1] == 33


def test_formulas_over_an_excel_table_follow_its_columns(tmp_path):
    sheets = {"Demands": [["Customer", "Tile", "Slab"], ["A", 1, 2]], "Notes": [["=SUM(T[Tile])", "=SUM(T[Slab])"]]}
    path = make_file(
        tmp_path / "week.xlsx", sheets, lambda book: book["Demands"].add_table(ExcelTable(displayName="T", ref="A1:C2"))
    )
    opened = open_workbook(path)
    pending = prepared(opened, opened.tables["Demands"].with_column_renamed(FIRST, "Tile #1").without_column(FIRST + 1))
    assert "Notes!B1" in pending.warnings[0] and pending.commit().backup
    assert cells(path, "Notes") == [["=SUM(T[Tile '#1])", "=SUM(#REF!)"]]
