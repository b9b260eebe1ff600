"""A workbook that is saved in one language opens, whole, in the other."""

from datetime import datetime, time
from math import inf
from pathlib import Path

import openpyxl
import pytest

from mdvrp_desktop.domain.fingerprint import fingerprint
from mdvrp_desktop.language import speaking
from mdvrp_desktop.reports.excel import add_result_sheets
from mdvrp_desktop.samples import samples
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import Locale, cell_text, parse_cell
from mdvrp_desktop.tables.columns import Entity, Kind
from mdvrp_desktop.tables.defaults import new_workbook
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.tables.table import Table, Tables
from mdvrp_desktop.tables.turkish import WORDS
from mdvrp_desktop.workbook.files import open_workbook, prepare_save
from mdvrp_desktop.workbook.foreign import is_foreign
from mdvrp_desktop.workbook.importing import run_import
from mdvrp_desktop.workbook.importing.mapping import KINDS, VALUE_CHOICES, meaning_title, meanings_for
from mdvrp_desktop.workbook.importing.memory import mappings_in
from mdvrp_desktop.workbook.reading.layout import meaningful_columns
from mdvrp_desktop.workbook.reading.sheets import spec_named
from mdvrp_desktop.workbook.template import write_template
from tests.workbook.importing.helpers import corrected, request_for
from tests.workbook.saving.helpers import LINE, cells, contents, edit_file, make_file, resaved, solved_file

FORMAT_2 = Path(__file__).parents[1] / "cases" / "format-2.xlsx"
BOTH_WAYS = pytest.mark.parametrize(("first", "second"), [("tr", "en"), ("en", "tr")])
COLUMNS = [*(c for spec in schema.SCHEMA for c in (*spec.columns, spec.wide) if c), *schema.SETTING_VALUES.values()]


def sheet_names(path):
    return openpyxl.load_workbook(path).sheetnames


def test_every_name_and_word_of_the_schema_has_its_turkish():
    words = {*schema.SPECS, *KINDS, *(column.name for column in COLUMNS)}
    words |= {word for c in COLUMNS if c.defines is not Entity.TERM for word in (*c.choices, c.infinity) if word}
    words |= {meaning for kind in KINDS for meaning in meanings_for(kind) if meaning and " (in " not in meaning}
    words |= {choice for choices in VALUE_CHOICES.values() for choice in choices}
    assert words - set(WORDS) == set()


def test_the_readers_know_every_turkish_name(turkish):
    assert [spec_named(spec.title) for spec in schema.SCHEMA] == list(schema.SCHEMA)
    for columns in (*map(meaningful_columns, schema.SCHEMA), tuple(schema.SETTING_VALUES.values())):
        matches = {column.title: match_heading(column.title, columns) for column in columns}
        assert [match and (match.column, match.unit) for match in matches.values()] == [(c, None) for c in columns]
    for kind in KINDS:
        assert len({meaning_title(kind, meaning) for meaning in meanings_for(kind)}) == len(meanings_for(kind))


def examples(column):
    by_kind = {
        Kind.ID: ["A"],
        Kind.TEXT: ["Iğdır"],
        Kind.NUMBER: [1.25, 1250.5, 1.234, 1234.0],
        Kind.WHOLE: [2.0],
        Kind.TICK: [True],
        Kind.MOMENT: [datetime(2027, 3, 9, 14), datetime(2027, 12, 25), time(8, 30), 8.15, "25:00", "08:00-17:00"],
        Kind.DATE_TIME: [datetime(2027, 3, 8, 6)],
        Kind.HOURS: ["Mon-Fri 08:00-12:00, 13:00-17:00; Sun 24 hours", "hafta içi 9-17"],
        Kind.ANY: ["FCA"],
    }
    return [*(column.choices or by_kind[column.kind]), *[inf] * bool(column.infinity)]


def test_what_an_editor_shows_is_read_back_as_the_same_cell(turkish):
    locale = Locale(",", day_first=True)
    for column in COLUMNS:
        values = [value for value in examples(column) if column.unit != "°" or abs(value) < 90]
        assert [parse_cell(cell_text(value, column, locale), column, locale) for value in values] == values
    due = schema.DEMANDS.columns[schema.DEMANDS.index("Due")]
    assert [cell_text(cell, due, locale) for cell in (datetime(2027, 3, 9, 14), 8.5)] == ["09.03.2027 14:00", "8,5 sa"]


def every_cell_filled():
    """Not a valid problem: each column holds each kind of value that it can."""
    tables = Tables()
    for spec in (spec for spec in schema.SCHEMA if spec is not schema.SETTINGS):
        across = {None: [], Entity.TERM: ["FOB", "CIF"], Entity.NODE: ["N0", "N1"]}.get(spec.across, ["Tile", "Sink"])
        columns = [examples(column) for column in (*spec.columns, *[spec.wide] * len(across))]
        rows = [[values[row % len(values)] for values in columns] for row in range(max(2, *map(len, columns)))]
        for number, row in enumerate(rows):
            row[0] = row[0] if spec.columns[0].choices else f"N{number}"
        tables = tables.with_tables(Table.new(spec, across, rows))
    for name, column in schema.SETTING_VALUES.items():
        tables = tables.with_setting(name, examples(column)[-1])
    return tables


@BOTH_WAYS
def test_every_table_and_column_comes_back(tmp_path, first, second):
    tables, path = every_cell_filled(), tmp_path / "all.xlsx"
    with speaking(first):
        prepare_save(path, tables).commit()
        titles = {spec.title: [column.title for column in spec.columns] for spec in schema.SCHEMA}
    book = openpyxl.load_workbook(path)
    assert {name: list(next(book[name].values))[: len(row)] for name, row in titles.items()} == titles
    with speaking(second):
        assert contents(open_workbook(path).tables) == contents(tables)


def test_a_turkish_workbook_has_turkish_words_in_its_cells(tmp_path, turkish):
    opened, path = open_workbook(FORMAT_2), tmp_path / "hafta.xlsx"
    prepare_save(path, opened.tables).commit()
    texts = {cell for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row}
    assert {"Liman", "Pzt-Cum 08:00-18:00", "hayır", "yok", "karayolu", "Plan başlangıcı", "Ana taşıma"} <= texts
    assert not texts & {word for word, translation in WORDS.items() if word != translation} - {"pallets"}


@BOTH_WAYS
def test_a_plan_survives_and_its_sheets_are_replaced(tmp_path, first, second):
    start, path = open_workbook(FORMAT_2), tmp_path / "week.xlsx"
    with speaking(first):
        prepare_save(path, start.tables, start.problem, start.result, add_sheets=add_result_sheets).commit()
    before = sheet_names(path)
    with speaking(second):
        opened = open_workbook(path)
        again = resaved(opened, result=opened.result)
    for each in (opened, again):
        assert (each.faults, each.warnings, contents(each.tables)) == ((), (), contents(start.tables))
        assert fingerprint(each.problem) == fingerprint(start.problem)
        assert (each.result.status, each.result.plan) == ("feasible", start.result.plan)
    after = sheet_names(path)
    old, new = ([name for name in names if name.startswith("Plan ")] for names in (before, after))
    assert before[: -len(old)] == after[: -len(new)]
    assert len(old) == len(new) > 10
    assert set(old) & set(new) == {"Plan data"}
    assert new[0] == {"en": "Plan summary", "tr": "Plan özeti"}[second]


@pytest.mark.parametrize("sample", samples(), ids=lambda sample: sample.path.stem)
def test_a_sample_that_is_written_in_turkish_is_the_same_problem(tmp_path, sample):
    opened = open_workbook(sample.path)
    with speaking("tr"):
        prepare_save(tmp_path / "örnek.xlsx", opened.tables).commit()
    again = open_workbook(tmp_path / "örnek.xlsx")
    assert (fingerprint(again.problem), len(again.faults)) == (fingerprint(opened.problem), len(opened.faults))


def test_formulas_follow_a_result_sheet_into_the_other_language(tmp_path):
    path = solved_file(tmp_path / "week.xlsx")
    edit_file(path, lambda book: book.create_sheet("Mine").cell(1, 1, "='Plan summary'!B2"))
    with speaking("tr"):
        opened = open_workbook(path)
        resaved(opened, result=opened.result)
    assert cells(path, "Mine") == [["='Plan özeti'!B2"]]


def test_an_edit_is_written_in_its_sheets_language_and_a_new_sheet_in_the_planners(tmp_path, turkish):
    opened = open_workbook(path := make_file(tmp_path / "week.xlsx"))
    nodes = opened.tables[schema.NODES].with_cells({(5, 2): "Port", (5, schema.NODES.index("Note")): "Gate 2"})
    resaved(opened, nodes, Table.new(schema.PINS, rows=[["A", "W"]]))
    assert cells(path, "Nodes")[::6] == [["ID", "Type", "X", "Y", "Note"], ["D", "Port", 90, 0, "Gate 2"]]
    assert sheet_names(path) == [*LINE, "Ayarlar", "Sabitlemeler"]
    with speaking("en"):
        opened = open_workbook(path)
        resaved(opened, opened.tables.with_setting("Split oversize orders", True)[schema.SETTINGS])
    assert cells(path, "Ayarlar")[-1] == ["Büyük siparişleri böl", "evet"]


@pytest.mark.parametrize("own", ["Sailings", "Gemi programı"])
def test_a_new_sheet_is_not_hidden_by_an_unread_one_of_the_planners(tmp_path, turkish, own):
    opened = open_workbook(make_file(tmp_path / "week.xlsx", {own: [["Vessel", "Agent"], ["Ece", "Kaya"]]}))
    sailings = Table.new(schema.SAILINGS, rows=[["S1", "D", "Haifa"]])
    assert resaved(opened, sailings).tables[schema.SAILINGS].values("ID") == ["S1"]


def test_a_new_workbook_and_the_template_are_ours_and_not_exports(tmp_path):
    with speaking("tr"):
        prepare_save(tmp_path / "yeni.xlsx", new_workbook()).commit()
        write_template(tmp_path / "şablon.xlsx")
    write_template(tmp_path / "template.xlsx")
    new, turkish, english = (open_workbook(tmp_path / f"{name}.xlsx") for name in ("yeni", "şablon", "template"))
    assert not is_foreign(new) and not is_foreign(turkish)
    assert [(fault.table, fault.severity) for fault in turkish.faults] == [
        (f.table, f.severity) for f in english.faults
    ]
    assert contents(turkish.tables)["Settings"] == contents(english.tables)["Settings"]


def test_the_templates_dropdowns_and_hints_are_turkish_and_within_excels_limits(tmp_path, turkish):
    write_template(path := tmp_path / "şablon.xlsx")
    rules = [rule for sheet in openpyxl.load_workbook(path) for rule in sheet.data_validations.dataValidation]
    assert {'"Depo,Müşteri,Liman"', '"evet,hayır"', "Noktalar!$A$2:$A$5001"} <= {rule.formula1 for rule in rules}
    assert max(len(text or "") for rule in rules for text in (rule.formula1, rule.prompt, rule.error)) <= 255
    assert not {rule.prompt for rule in rules} & {column.help for column in COLUMNS}


def test_a_message_names_the_table_and_the_column_as_the_planner_sees_them(tmp_path, turkish):
    sheets = {"Vehicles": [["ID", "Capacity"], ["Truck", -1.5]], "Demands": None}
    missing, negative = open_workbook(make_file(tmp_path / "week.xlsx", sheets)).faults
    assert missing.sheet == "Siparişler" and "Siparişler" in missing.message and "Müşteri" in missing.message
    assert negative.place == "Vehicles!B2" and "Kapasite" in negative.message and "-1,5" in negative.message


@BOTH_WAYS
def test_an_imports_columns_are_remembered_across_languages(first, second):
    rows = [["Order no", "Customer", "Town", "Pallets", "Unloading", "Status"], ["SO-1", "Ada", "Bursa", 2, 1, "X"]]
    request = request_for(rows)
    mapping = request.sheets[0].mapping.with_meaning(4, "Service (in h)").with_value("Status", "Y", "Leave out")
    request = corrected(request.with_mapping(0, mapping), decimal=",", day_first=False)
    with speaking(first):
        tables = run_import(request).tables
    assert ("Şehir" in tables[schema.IMPORT_COLUMNS].values("Meaning")) == (first == "tr")
    with speaking(second):
        [found] = mappings_in(tables)
    assert (found.kind, found.meanings, found.values) == ("Demands", mapping.meanings, mapping.values)
    assert (found.decimal, found.day_first) == (",", False)
