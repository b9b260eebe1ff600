"""The planner's package is copied, and whatever refers to a moved cell follows it."""

import re
from dataclasses import replace
from datetime import datetime
from io import BytesIO

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font

from benchmarks.soundness import new_faults
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.columns import Column, Kind
from mdvrp_desktop.tables.table import Heading, Row, Source, Table
from mdvrp_desktop.workbook.files import open_workbook, prepare_save
from mdvrp_desktop.workbook.saving.alignment import Alignment
from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.own_sheets import SheetEdit
from mdvrp_desktop.workbook.saving.package import Package
from tests.workbook.saving.helpers import cells, contents, edit_file, make_file, optimal, resaved, solved_file
from tests.workbook.saving.packages import (
    DEMANDS,
    LINKS,
    MAIN,
    NOTES,
    SHEET,
    Saved,
    links_xml,
    opened_from,
    parts_of,
    prefixed,
    rich_parts,
    zipped,
)

TILE, SLAB, TRIM = (len(schema.DEMANDS.columns) + number for number in range(3))
BOOK = "xl/workbook.xml"


def with_customer(table, at, name):
    cells = {(at, schema.DEMANDS.index("Customer")): name, (at, TILE): 1.0}
    return table.with_rows_inserted(at, [()]).with_cells(cells)


def table_xml(area="A1:D5", names=DEMANDS[0], extra=""):
    columns = "".join(
        f'<tableColumn id="{n}" name="{name}" queryTableFieldId="{n}"/>' for n, name in enumerate(names, 1)
    )
    return (
        f'<table xmlns="{MAIN}" id="7" displayName="T" ref="{area}" {extra}><autoFilter ref="{area}">'
        f'<filterColumn colId="3"><top10 val="3"/></filterColumn></autoFilter>'
        f"<tableColumns>{columns}</tableColumns></table>"
    )


@pytest.fixture
def rich(tmp_path):
    return opened_from(tmp_path, rich_parts())


def test_saving_a_plan_leaves_every_other_part_byte_for_byte(rich):
    saved = Saved(rich, result=optimal(rich.problem))
    changed = {name for name, part in rich_parts().items() if saved.parts[name] != part.encode()}
    assert changed == {"[Content_Types].xml", BOOK, "xl/_rels/workbook.xml.rels"}
    assert saved.warnings == [] and saved.opened.result.status == "optimal"
    assert b'xmlns:unused="urn:unused" mc:Ignorable="unused"' in saved.parts[BOOK]


def test_an_edit_changes_its_cell_and_the_values_that_depend_on_it(rich):
    saved = Saved(rich, rich.tables["Demands"].with_cells({(3, TRIM): 5.0}))
    expected = rich_parts()[SHEET].replace('"D5"><v>4<', '"D5"><v>5<')
    assert saved.parts[SHEET].decode().partition("\n")[2] == "<v>8</v>".join(expected.rsplit("<v>7</v>", 1))
    assert saved.all("v", part=NOTES) == ["2"] and saved.all("calcPr", "fullCalcOnLoad", BOOK) == ["1"]
    assert "xl/calcChain.xml" not in saved.parts


def test_all_follows_a_deleted_row(rich):
    saved = Saved(rich, rich.tables["Demands"].without_rows([0]))
    assert saved.all("f") == ["SUM(B2:D2)", "SUM(B3:D3)", "SUM(B4:D4)"] and not saved.all("sparklineGroup")
    assert saved.all("ext", "uri") == ["next year"] and not saved.all("dataValidations")
    assert saved.all("autoFilter", "ref") + saved.all("sortCondition", "ref") == ["A1:E4", "B2:B4"]
    assert saved.all("mergeCell", "ref") == ["G1:H1048576", "A8:C8"]
    assert saved.all("conditionalFormatting", "sqref") + saved.all("formula") == ["B2:D4", "AND(B2>$D$4,$D2<>$D1)"]
    assert saved.all("hyperlink", "ref") + saved.all("hyperlink", "location") == ["A2", "Demands!D4"]
    assert b"order.pdf" not in saved.parts["xl/worksheets/_rels/sheet2.xml.rels"] and saved.all("brk", "id") == ["3"]
    assert saved.all("comment", "ref", "xl/comments.xml") == ["D3"]
    assert saved.all("threadedComment", "ref", "xl/threadedComment.xml") == ["D3"]
    assert re.findall(r"<x:\w+>([^<]*)", saved.parts["xl/vmlDrawing.xml"].decode()) == [
        *("4, 15, 2, 10, 6, 15, 6, 4", "2", "3"),
        *("6, 0, 7, 0, 7, 0, 8, 0", "$A$2:$A$4"),
    ]
    assert saved.all("row", part="xl/drawing.xml") == ["0", "8", "6", "8", "7", "9"]
    assert set(saved.all("sp", "textlink", "xl/drawing.xml")) == {"$D$4"}
    assert saved.all("formControlPr", "fmlaRange", "xl/ctrlProp.xml") == ["$A$2:$A$4"]
    assert saved.all("worksheetSource", "ref", "xl/pivotCacheDefinition.xml") == ["A1:E4"]
    assert saved.all("definedName", part=BOOK)[:2] == ["Demands!$A$1:$E$4", "Notes!$A$1"]
    assert saved.all("f", part=NOTES) == ["Demands!E4", "1+1"]


def test_all_follows_a_deleted_product(rich):
    saved = Saved(rich, rich.tables["Demands"].without_column(TILE))
    assert (saved.all("filterColumn", "colId"), saved.all("top10", "val"), saved.all("sortState")) == (["2"], ["3"], [])
    assert saved.all("formula") == ["AND(B2>$C$5,$C2<>$C1)"] and saved.all("mergeCell", "ref")[0] == "F1:G1048576"
    assert [saved.all("col", name) for name in ("min", "max", "width")] == [["2", "4"], ["3", "16384"], ["9", "30"]]
    assert saved.all("f")[-1:] + saved.all("sqref") == ["Demands!B2:C2", "E2"]


def test_sorted_rows_take_along_what_is_theirs_and_leave_the_rest(rich):
    saved = Saved(rich, rich.tables["Demands"].with_rows(reversed(rich.tables["Demands"].rows)))
    assert saved.all("threadedComment", "ref", "xl/threadedComment.xml") == ["A5", "A5", "D3"]
    assert saved.all("dataValidation", "sqref") + saved.all("formula1") == ["B5", "B5"]
    assert saved.all("formula") == ["AND(B2>$D$2,$D2<>$D1)"] and saved.all("mergeCell", "ref")[0] == "G1:H1048576"


def test_rows_that_a_deleted_criterion_hid_are_shown(tmp_path):
    parts = parts_of(
        after='<autoFilter ref="A1:D5"><filterColumn colId="2"><top10 val="1"/></filterColumn></autoFilter>'
    )
    parts[SHEET] = parts[SHEET].replace('<row r="3"', '<row r="3" hidden="1"')
    opened = opened_from(tmp_path, parts)
    assert "1" not in Saved(opened, opened.tables["Demands"].without_column(SLAB)).all("row", "hidden")


def test_a_table_from_a_query_keeps_in_step_with_it(tmp_path):
    notes = [["<f>SUM(T[[#Data],[Tile]:[Trim]])+SUM(T[Slab])+SUM(U[Slab])</f><v>1</v>"]]
    parts = parts_of(notes=notes, linked={"table": table_xml()})
    fields = "".join(f'<queryTableField id="{n}" name="{name}"/>' for n, name in enumerate(DEMANDS[0], start=1))
    parts["xl/query.xml"] = (
        f"<q><queryTableRefresh><queryTableFields>{fields}</queryTableFields></queryTableRefresh></q>"
    )
    parts["xl/_rels/table.xml.rels"] = links_xml({"q": ("queryTable", "query.xml")})
    opened = opened_from(tmp_path, parts)
    edited = opened.tables["Demands"].with_column_renamed(SLAB, "Block").without_column(TILE)
    saved = Saved(opened, edited.with_columns_added(["New"]))
    assert saved.all("tableColumn", "name", "xl/table.xml") == ["Customer", "Block", "Trim", "New"]
    assert saved.all("filterColumn", "colId", "xl/table.xml") == ["2"]
    ids = saved.all("queryTableField", "id", "xl/query.xml")
    assert ids == saved.all("tableColumn", "queryTableFieldId", "xl/table.xml") == ["1", "3", "4", "5"]
    assert saved.all("deletedField", "name", "xl/query.xml") == ["Tile"]
    assert saved.all("f", part=NOTES) == ["SUM(T[[#Data],[Block]:[New]])+SUM(T[Block])+SUM(U[Slab])"]


ARRAY = [DEMANDS[0], ["A", 1, '<f t="array" ref="C2:C5">B2:B5*2</f><v>2</v>', 4], *DEMANDS[2:]]
SLICER = {"slicerCache": '<cache><tableSlicerCache tableId="7" column="3"/></cache>'}


@pytest.mark.parametrize(
    ("parts", "edit"),
    [
        (parts_of(ARRAY), lambda table: table.with_cells({(2, SLAB): 9.0})),
        (parts_of(ARRAY), lambda table: table.without_rows([0])),
        (parts_of(linked={"pivotTable": '<p><location ref="A1:D5"/></p>'}), lambda table: table.without_rows([1])),
        (parts_of(linked={"table": table_xml()}, book_linked=SLICER), lambda table: table.without_column(SLAB)),
    ],
)
def test_an_edit_that_excel_would_refuse_goes_on_a_new_sheet(tmp_path, parts, edit):
    opened = opened_from(tmp_path, parts)
    saved = Saved(opened, edited := edit(opened.tables["Demands"]), set_aside=True)
    assert saved.parts[SHEET] == parts[SHEET].encode()
    assert contents(saved.opened.tables) == contents(opened.tables.with_tables(edited))


def test_names_keep_their_sheets_when_one_is_put_between(tmp_path):
    names = '<definedNames><definedName name="Mine" localSheetId="3">Demands!$A$1</definedName></definedNames>'
    opened = opened_from(tmp_path, parts_of(ARRAY, book=names))
    Saved(opened, opened.tables["Demands"].without_rows([0]), set_aside=True)
    assert (
        openpyxl.load_workbook(opened.origin.path)["Notes"].defined_names["Mine"].value == "'Demands (original)'!$A$1"
    )


def test_only_a_merge_that_an_edit_splits_is_undone(tmp_path):
    rows = [DEMANDS[0], ["A", 1, 2, 4], ["B", None, None, 4], *DEMANDS[3:]]
    opened = opened_from(
        tmp_path, parts_of(rows, after='<mergeCells><mergeCell ref="B2:B3"/><mergeCell ref="C2:C3"/></mergeCells>')
    )
    saved = Saved(opened, edited := opened.tables["Demands"].with_cells({(0, TILE): 7.0}))
    assert saved.all("mergeCell", "ref") == ["C2:C3"]
    assert contents(saved.opened.tables) == contents(opened.tables.with_tables(edited))


SPELLINGS = {
    "prefixed": prefixed,
    "strict": lambda xml: xml.replace(MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main").replace(
        LINKS, "http://purl.oclc.org/ooxml/officeDocument/relationships"
    ),
    "no addresses": lambda xml: re.sub(r' r="[A-Z]*\d+"', "", xml),
    "lower case": lambda xml: re.sub(r' r="[A-Z]\d+"', lambda match: match[0].lower(), xml),
    "single quotes": lambda xml: xml.replace('"', "'"),
    "indented": lambda xml: re.sub(r"(<(?:/?row|c |/sheetData))", r"\n  \1", xml),
    "commented": lambda xml: xml.replace("<sheetData>", "<!-- <sheetData><row/> --><sheetData><?pi </row>?>"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_any_spelling_of_the_xml_is_edited_alike(tmp_path, spelling):
    parts = {
        name: SPELLINGS[spelling](xml) if "sheet2.xml" in name or name == BOOK else xml
        for name, xml in parts_of().items()
    }
    opened = opened_from(tmp_path, parts)
    edited = with_customer(opened.tables["Demands"].without_rows([0]).without_column(SLAB), 3, "A")
    saved = Saved(opened, edited, result=optimal(opened.problem))
    assert contents(saved.opened.tables) == contents(opened.tables.with_tables(edited)) and saved.warnings == []
    assert (MAIN.encode() in saved.parts["xl/worksheets/sheet5.xml"]) is (spelling != "strict")


def test_a_formula_that_was_never_calculated_stays_refused(tmp_path):
    parts = parts_of([*DEMANDS[:4], ["D", "<f>B2+2</f><v>0</v>"]], book='<calcPr fullCalcOnLoad="1"/>')
    parts[BOOK] = parts[BOOK].replace("<sheets>", '<fileVersion appName="xl" lastEdited="4"/><sheets>')
    opened = opened_from(tmp_path, parts)
    for tables in ([], [opened.tables["Demands"].with_cells({(0, TILE): 4.0})]):
        opened.origin.path.write_bytes(opened.origin.content)
        again = Saved(opened, *tables).opened
        assert again.problem is None and [fault.cell for fault in again.faults if fault.severity == "error"] == ["B5"]


def test_a_true_zero_from_excel_2007_stays_a_value(tmp_path):
    parts = parts_of([*DEMANDS[:4], ["D", "<f>1-1</f><v>0</v>", 1]], notes=[["<f>Demands!B2</f><v>1</v>"]])
    parts[BOOK] = parts[BOOK].replace("<sheets>", '<fileVersion appName="xl" lastEdited="4"/><sheets>')
    opened = opened_from(tmp_path, parts)
    assert Saved(opened, opened.tables["Demands"].with_cells({(0, TILE): 4.0})).opened.problem


def test_a_total_takes_in_a_new_product_and_no_other_new_column(tmp_path):
    spec = replace(schema.HOLDING_COSTS, columns=(schema.HOLDING_COSTS.columns[0], Column("Days", Kind.NUMBER, "")))
    headings = (Heading("Depot", 0), Heading("Days"), Heading("Tile", 1), Heading("Slab", 2))
    rows = (Row(("W", None, 1.0, 2.0), 1),)
    table = Table(spec, headings, rows, source := Source("Demands", 0, headings, rows))
    book = Book(Package(zipped(parts_of([["Depot", "Tile", "Slab"], ["W", 1, 2, "<f>SUM(B2:C2)</f>"]]))))
    SheetEdit(book, Alignment(table.with_columns_added(["Trim"]).with_cells({(0, 1): 30.0}), source)).apply()
    assert cells(BytesIO(book.to_bytes()), "Demands") == [
        ["Depot", "Days", "Tile", "Slab", "Trim", None],
        ["W", 30, 1, 2, None, "=SUM(C2:E2)"],
    ]


def test_an_older_format_version_is_raised(tmp_path):
    opened = open_workbook(
        make_file(tmp_path / "week.xlsx", {"Settings": [["Setting", "Value"], ["Format version", 1]]})
    )
    prepare_save(opened.origin.path, opened.tables, origin=opened.origin).commit()
    assert cells(opened.origin.path, "Settings")[1:] == [["Format version", 2]]


def test_saving_again_adds_no_styles_and_keeps_the_sheets_places(tmp_path):
    opened = open_workbook(path := solved_file(tmp_path / "week.xlsx"))
    assert (
        Saved(opened, result=opened.result).parts["xl/styles.xml"]
        == Saved(open_workbook(path), result=opened.result).parts["xl/styles.xml"]
    )

    def rearrange(book):
        book.move_sheet("Plan summary", -book.sheetnames.index("Plan summary"))
        book["Plan data"].sheet_state, book.active = "hidden", 0

    edit_file(path, rearrange)
    names, opened = openpyxl.load_workbook(path).sheetnames, open_workbook(path)
    Saved(opened, result=opened.result)
    book = openpyxl.load_workbook(path)
    assert (book.sheetnames, book.active.title, book["Plan data"].sheet_state) == (names, "Plan summary", "hidden")


def test_a_result_sheet_with_the_planners_note_is_theirs(tmp_path):
    edit_file(
        path := solved_file(tmp_path / "week.xlsx"),
        lambda book: setattr(book["Plan summary"]["A1"], "comment", Comment("Call", "")),
    )
    opened = open_workbook(path)
    assert "Plan summary" in Saved(opened, result=opened.result).warnings[0]
    assert openpyxl.load_workbook(path)["Plan summary"]["A1"].comment.text == "Call"


def test_a_formula_never_names_a_result_sheet_that_is_gone(tmp_path):
    opened = open_workbook(path := solved_file(tmp_path / "week.xlsx"))
    edit_file(path, lambda book: book.create_sheet("Notes").append(["='Plan summary'!B2"]))
    resaved(open_workbook(path), result=opened.result)
    assert cells(path, "Notes") == [["='Plan summary'!B2"]]
    resaved(open_workbook(path))
    assert cells(path, "Notes") == [["=#REF!"]] and cells(path.with_stem("week (original)"), "Plan summary")


def test_new_sheets_bring_their_styles_charts_links_and_dates(tmp_path):
    def add_sheets(book, problem, result):
        sheet = book.create_sheet("Notes")
        sheet.append([datetime(2027, 3, 1, 8), 0.1 + 0.2, "=B1*2"])
        sheet["B1"].font, sheet["B1"].number_format, sheet["B1"].hyperlink = Font(bold=True), "0.000 t", "order.pdf"
        sheet.conditional_formatting.add("B1", CellIsRule("equal", ["1"], font=Font(italic=True)))
        (chart := BarChart()).add_data(Reference(sheet, 2, 1, 2, 1))
        sheet.add_chart(chart)

    parts = parts_of()
    parts[BOOK] = parts[BOOK].replace("<sheets>", '<workbookPr date1904="1"/><sheets>')
    opened = opened_from(tmp_path, parts)
    path, problem = opened.origin.path, opened.problem
    pending = prepare_save(path, opened.tables, problem, optimal(problem), origin=opened.origin, add_sheets=add_sheets)
    sheet = openpyxl.load_workbook(pending.commit().origin.path)["Notes1"]
    assert new_faults(pending.content, opened.origin.content) == [] and len(sheet._charts) == 1
    assert next(sheet.values) == (datetime(2027, 3, 1, 8), 0.1 + 0.2, "=B1*2")
    assert (sheet["B1"].font.b, sheet["B1"].number_format, sheet["B1"].hyperlink.target) == (
        True,
        "0.000 t",
        "order.pdf",
    )
    assert next(iter(sheet.conditional_formatting)).rules[0].dxf.font.i
