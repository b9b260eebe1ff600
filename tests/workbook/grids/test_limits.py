"""Small files that claim much. Each opens as the clean workbook does, or is refused with its cause."""

import json
import re
import subprocess
import sys
import zipfile

import pytest

from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.faults import WorkbookError, column_letters
from mdvrp_desktop.workbook.grids import calamine, delimited, file_grids
from tests.workbook.grids.packages import (
    DEMANDS_PART,
    ODS,
    XLSX,
    compound_file,
    number_record,
    packed,
    parts_of,
    patched,
    record,
    xls_file,
)
from tests.workbook.sheets import CLEAN, assert_same_as_clean, read_tables, varied, write_xlsx

STRINGS, STYLES, BOOK = "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml"
ODS_NUMBER = b'office:value-type="float" office:value="1"'
ENTITIES = b'<!DOCTYPE a [<!ENTITY e0 "aaaaaaaaaa">%s]>' % b"".join(
    b'<!ENTITY e%d "%s">' % (level, b"&e%d;" % (level - 1) * 10) for level in range(1, 12)
)


def swapped(part, old, new, source=XLSX):
    return lambda path: patched(source, path, part, lambda xml: xml.replace(old, new() if callable(new) else new, 1))


def rewritten(part, change, source=XLSX):
    return lambda path: patched(source, path, part, change)


def with_rows(rows):
    return swapped(DEMANDS_PART, b"</sheetData>", rows + b"</sheetData>")


def with_merges(*references):
    merges = b"".join(b'<mergeCell ref="%s"/>' % reference for reference in references)
    return swapped(DEMANDS_PART, b"</sheetData>", b'</sheetData><mergeCells count="999999999">%s</mergeCells>' % merges)


def with_ods_rows(
    rows, columns, cell=b'office:value-type="float" office:value="1"', inside=b"", before=b"</table:table>"
):
    row = b'<table:table-row table:number-rows-repeated="%d">' % rows
    row += b'<table:table-cell table:number-columns-repeated="%d" %s>%s</table:table-cell>' % (columns, cell, inside)
    return swapped("content.xml", before, row + b"</table:table-row>" + before, ODS)


def in_encoding(encoding, declared=None):
    def recoded(xml):
        text = re.sub(r"^<\?xml.*?\?>", "", xml.decode())
        return f"<?xml version='1.0' encoding='{declared or encoding}'?>{text}".encode(encoding, "xmlcharrefreplace")

    return lambda path: packed(path, {name: recoded(xml) for name, xml in parts_of(XLSX).items()})


def with_entities(part, old, new, source=XLSX):
    return rewritten(part, lambda xml: xml.replace(b"?>", b"?>" + ENTITIES, 1).replace(old, new, 1), source)


def one_text_in_many_cells(cells):
    def write(path):
        rows = b"<row>%s</row>" % (b'<c t="s"><v>0</v></c>' * 100) * (cells // 100)
        patched(XLSX, path, STRINGS, lambda xml: xml.replace(b"</t>", b"x" * 32_000 + b"</t>", 1))
        return swapped(DEMANDS_PART, b"</sheetData>", rows + b"</sheetData>", path)(path)

    return write


def written(content):
    def write(path):
        path.write_bytes(content() if callable(content) else content)
        return path

    return write


def with_encrypted_parts(path):
    data = bytearray(XLSX.read_bytes())
    data[data.rindex(b"PK\1\2") + 8] |= 1
    return written(bytes(data))(path)


HARMLESS = {
    "whole columns merged": with_merges(b"Y1:Z1048576"),
    "whole rows merged": with_merges(b"A9:XFD1048576"),
    "merges without rows or columns": with_merges(b"Y:Z", b"9:12", b"$E$1:$F$2", b"", b"e5:xfd99999999999"),
    "many merges": with_merges(*(b"Y%d:Z%d" % (row, row) for row in range(1, 20_000))),
    "a comment that looks like cells": with_rows(b"<!-- %s -->" % (b'<c r="' * 40_000)),
    "a far cell in a comment": with_rows(b'<!-- <row r="1048576"><c r="XFD1048576"><v>1</v></c></row> -->'),
    "a blank text far below": with_rows(b'<row><c r="I300000" t="str"><v> </v></c></row>'),
    "a far row without cells": with_rows(b'<row r="1048576" ht="20"/>'),
    "a dimension without rows": swapped(DEMANDS_PART, b'ref="A1:C4"', b'ref="A:XFD"'),
    "a dimension beyond all": swapped(DEMANDS_PART, b'ref="A1:C4"', b'ref="A1:ZZZZZZ4000000000"'),
    "addresses in lower case": rewritten(DEMANDS_PART, lambda xml: re.sub(rb' r="\w+"', lambda r: r[0].lower(), xml)),
    "huge styles": swapped(STYLES, b"</styleSheet>", lambda: b"<a/>" * 1_000_000 + b"</styleSheet>"),
    "many styles": swapped(STYLES, b"</cellXfs>", b'<xf numFmtId="10"/>' * 70_000 + b"</cellXfs>"),
    "many shared texts": swapped(STRINGS, b"</sst>", lambda: b"<si><t>a</t></si>" * 300_000 + b"</sst>"),
    "a huge note": rewritten("xl/comments9.xml", lambda _: b"<comments>%s</comments>" % (b"a" * 20_000_000)),
    "UTF-16": in_encoding("utf-16"),
    "UTF-16 without a mark": in_encoding("utf-16-be", "UTF-16"),
    "UTF-8 that claims to be UTF-16": in_encoding("utf-8", "UTF-16"),
    "a Turkish code page": in_encoding("windows-1254"),
    "ods: blanks to the last cell": with_ods_rows(1_048_000, 16_384, b""),
    "ods: whole columns merged": with_ods_rows(1, 1, b'table:number-rows-spanned="1048576"', b"<text:p/>"),
}
FAR = "“Demands” reaches to cell"
REFUSED = {
    "a far cell in lower case": (with_rows(b'<row r="140000"><c r="zz140000"><v>1</v></c></row>'), f"{FAR} ZZ140000"),
    "a far cell with spaces": (with_rows(b"<row><c\n r = 'XFD1048576' ><v>1</v></c ></row>"), f"{FAR} XFD1048576"),
    "a far cell with a prefix": (with_rows(b'<row><y:c xmlns:y="y" r="XFD99999"><y:v>1</y:v></y:c></row>'), FAR),
    "a far cell by entities": (with_rows(b'<row><c r="&#88;FD&#57;9999"><v>1</v></c></row>'), f"{FAR} XFD99999"),
    "a far cell without an address": (with_rows(b'<row r="999999">%s<c><v>1</v></c></row>' % (b"<c/>" * 999)), FAR),
    "a far formula": (with_rows(b'<row><c r="XFD1048576"><f>1+1</f></c></row>'), f"{FAR} XFD1048576"),
    "a far error": (with_rows(b'<row><c r="XFD1048576" t="e"><v>#N/A</v></c></row>'), f"{FAR} XFD1048576"),
    "a cell just too far": (with_rows(b'<row><c r="K1000000"><v>1</v></c></row>'), f"{FAR} K1000000"),
    "a row beyond Excel's": (with_rows(b'<row><c r="A99999999999999"><v>1</v></c></row>'), FAR),
    "a column beyond Excel's": (with_rows(b'<row><c r="ZZZZ5"><v>1</v></c></row>'), "16,384 columns"),
    "row 0": (with_rows(b'<row><c r="A0"><v>1</v></c></row>'), "damaged"),
    "an address without end": (with_rows(b'<row><c r="%s1"><v>1</v></c></row>' % (b"A" * 100_000)), "damaged"),
    "overlapping merges": (with_merges(*(b"A2:C%d" % row for row in range(4, 9_000))), "on top of each other"),
    "one text in many cells": (one_text_in_many_cells(1_000), "unpacks to 32 MB"),
    "one text in very many cells": (one_text_in_many_cells(100_000), "too much memory"),
    "one row again and again": (with_rows(b"<row><c><v>1</v></c></row>" * 30_000), "“Demands” repeats the same"),
    "one fault again and again": (with_rows(b"<row>%s</row>" % (b"<c><f/></c>" * 300) * 100), "repeats the same"),
    "styles without end": (swapped(STYLES, b"<fonts", lambda: b"<a/>" * 1_100_000 + b"<fonts"), "memory or time"),
    "entities in a sheet": (with_entities(DEMANDS_PART, b"<v>", b"<v>&e11;"), "damaged"),
    "entities in the texts": (with_entities(STRINGS, b"</t>", b"&e11;</t>"), "damaged"),
    "entities in the styles": (with_entities(STYLES, b"<fonts", b"&e11;<fonts"), "damaged"),
    "deep styles": (swapped(STYLES, b"<fonts", lambda: b"<a>" * 1_000_000 + b"<fonts"), "damaged"),
    "a tag without end": (swapped(BOOK, b"<sheets", lambda: b'<sheets a="%s"' % (b"a" * 9_000_000)), "damaged"),
    "a slow encoding": (in_encoding("utf-8", "punycode"), "damaged"),
    "many sheets": (swapped(BOOK, b"<sheets>", b"<sheets>" + b'<sheet name="a" r:id="rId3"/>' * 20_000), "10,000 sh"),
    "another way of packing": (lambda path: packed(path, parts_of(XLSX), zipfile.ZIP_BZIP2), "damaged"),
    "xlsb": (lambda path: packed(path, {"xl/workbook.bin": b"\x83\x01\x00"}), r"\(\.xlsb\) cannot be read"),
    "xlsx with a password": (written(compound_file("EncryptedPackage", b"secret")), "password"),
    "zip with a password": (with_encrypted_parts, "password"),
    "ods: a password": (swapped("META-INF/manifest.xml", b"/>", b"><manifest:encryption-data/>", ODS), "password"),
    "ods: repeated values": (with_ods_rows(900_000, 5), "unpacks to"),
    "ods: repeated rows": (with_ods_rows(30_000, 1, before=b"<table:table-row "), "“Nodes” repeats the same"),
    "ods: repeated spaces": (with_ods_rows(1, 1, b"", b'<text:p><text:s text:c="4000000000"/></text:p>'), "unpacks"),
    "ods: repeats below zero": (with_ods_rows(-5, 1), "damaged"),
    "ods: entities": (with_entities("content.xml", b"<text:p>", b"<text:p>&e11;", ODS), "damaged"),
    "xls: a password": (written(xls_file(b"", record(0x2F, "6x"))), "password"),
    "xls: a far cell": (written(xls_file(number_record(0, 0, 1) + number_record(65535, 65535, 1))), "25,000,000 cells"),
    "xls: sheets on top of each other": (written(xls_file(number_record(0, 0, 1) * 9_000, sheets=9_000)), "damaged"),
    "xls: tiny sectors": (written(xls_file(b"")[:30] + b"\2\0" + bytes(5_000)), "damaged"),
    "csv: one long row": (written(b"a,b" * 20_000), "16,384 columns"),
    "csv: nothing but separators": (written(lambda: b"a;" * 21_000_000), "more than 10,000,000 cells"),
    "csv: a wide row over many": (written(b"a," * 5_000 + b"\n1,2" * 5_000), "reaches to cell"),
    "csv: a huge cell": (written(b"a,b\n1," + b"x" * 200_000), "Row 2 .* more than 32,767 characters"),
}


@pytest.mark.parametrize("case", HARMLESS)
def test_what_is_harmless_opens(tmp_path, case):
    assert_same_as_clean(build_problem(read_tables(HARMLESS[case](tmp_path / "book.xlsx"))))


@pytest.mark.parametrize("case", REFUSED)
def test_what_is_too_much_is_refused(tmp_path, case):
    write, cause = REFUSED[case]
    with pytest.raises(WorkbookError, match=cause):
        read_tables(write(tmp_path / "book.xlsx"))


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no such cap")
def test_the_same_holds_under_a_cap_of_2_gb(tmp_path):
    script = (
        "import json, resource, sys; resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2)\n"
        "from mdvrp_desktop.tables.faults import WorkbookError; from tests.workbook.sheets import read_tables\n"
        "for path in sys.argv[1:]:\n"
        "    try: print(json.dumps(len(read_tables(path)['Nodes'].rows)))\n"
        "    except WorkbookError as error: print(json.dumps(str(error)))"
    )
    harmless = [HARMLESS[case] for case in ("whole columns merged", "a comment that looks like cells", "huge styles")]
    far, cause = REFUSED["a far cell in lower case"]
    paths = [write(tmp_path / f"{number}.xlsx") for number, write in enumerate([*harmless, far])]
    *nodes, refusal = map(json.loads, subprocess.check_output([sys.executable, "-c", script, *paths]).splitlines())
    assert nodes == [4, 4, 4]
    assert cause in refusal


def test_sizes_that_an_xls_file_claims_do_not_end_the_app(tmp_path):
    dimensions = record(0x200, "2I3H", 0, 0xFFFFFFFF, 0, 0xFFFF, 0)
    texts = record(0xFC, "2I", 0x7FFFFFFF, 0x7FFFFFFF)
    for content in (xls_file(dimensions + number_record(0, 0, 7)), xls_file(number_record(0, 0, 7), texts)):
        try:
            outcome = file_grids(written(content)(tmp_path / "book.xls"))[0].rows
        except WorkbookError as error:
            outcome = str(error)
        assert outcome == [[7]] or "damaged" in outcome


@pytest.mark.parametrize("reference", [b"C2:C1048576", b"C2:XFD1048576"])
def test_a_value_merged_to_the_sheets_end_counts_for_each_row(tmp_path, reference):
    tables = read_tables(with_merges(reference)(tmp_path / "book.xlsx"))
    assert [row.cells[-1] for row in tables["Demands"].rows] == [2.5, 2.5, 2.5]


def test_every_column_of_a_wide_table_may_be_merged(tmp_path):
    def merge(book):
        for column in range(1, 301):
            book["Demands"].merged_cells.add(f"{column_letters(column)}2:{column_letters(column)}4")

    demands = [["Customer", *(f"P{n}" for n in range(300))], ["İZM", *range(1, 301)], ["C2"], [7]]
    tables = read_tables(write_xlsx(tmp_path / "book.xlsx", varied(Demands=demands), merge))
    assert [row.cells[-1] for row in tables["Demands"].rows] == [300, 300, 300]


def test_many_large_sheets_of_the_planners_own_leave_the_tables_readable(tmp_path):
    def add_sheets(book):
        for number in range(30):
            sheet = book.create_sheet(f"Scratch {number}", 0)
            sheet["A1"] = sheet["T1000000"] = 1

    assert_same_as_clean(build_problem(read_tables(write_xlsx(tmp_path / "book.xlsx", CLEAN, add_sheets))))


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_a_cell_longer_than_excels_is_a_fault_of_that_cell(tmp_path, suffix):
    path = tmp_path / f"book{suffix}"
    if suffix == ".csv":
        path.write_text(f"{'x' * 40_000}ID,Name")
    else:
        swapped(STRINGS, b">ID<", b">%sID<" % (b"x" * 40_000))(path)
    cell, beside, *_ = file_grids(path)[0].rows[0]
    assert ("40,002 characters" in cell.reason, beside) == (True, "Name")


def test_a_csv_file_is_limited_in_bytes_and_not_by_blank_lines_at_its_end(monkeypatch):
    assert delimited.csv_grid("a", b"a,b" + b"\r\n" * 5_000_000).rows == [["a", "b"]]
    monkeypatch.setattr(delimited, "MOST_CSV_BYTES", 3)
    with pytest.raises(WorkbookError, match="larger than the limit"):
        delimited.csv_grid("a", b"a,b\n1,2")


@pytest.mark.parametrize("command", [["no such program"], [sys.executable, "-c", "pass"]])
def test_a_reader_that_does_not_start_is_not_blamed_on_the_file(monkeypatch, command):
    monkeypatch.setattr(calamine, "python_command", lambda: command)
    with pytest.raises(WorkbookError, match="could not be started"):
        file_grids(XLSX)
