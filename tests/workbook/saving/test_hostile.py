"""The saver on files and edits that no spreadsheet would make: it saves them soundly, or declines."""

import re
from contextlib import suppress
from random import Random

import pytest

from benchmarks.saving import stirred
from benchmarks.soundness import new_faults
from mdvrp_desktop.tables import schema
from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.markup import Budget, MalformedError, TooLargeError, decoded, parse, serialised
from mdvrp_desktop.workbook.saving.package import Package
from mdvrp_desktop.workbook.saving.references import Move
from mdvrp_desktop.workbook.saving.shuffle import Shuffle
from tests.workbook.saving.helpers import contents
from tests.workbook.saving.packages import DEMANDS, SHEET, Saved, opened_from, parts_of, rich_parts, zipped

FIXED = len(schema.DEMANDS.columns)
ODD_VALUES = ["", "0", "-1", "9" * 30, "A0", "ZZZ9", "XFD1048576", "A1:XFD1048576", "A:A", "3:2", "b2", "٣", "'", "["]


def randomly_edited(table, random):
    for step in range(random.randint(1, 4)):
        products, kind = range(FIXED, len(table.headings)), random.randrange(6)
        if kind == 0 and len(table.rows) > 1:
            table = table.without_rows([random.randrange(len(table.rows))])
        elif kind == 1:
            table = table.with_rows(random.sample(table.rows, len(table.rows)))
        elif kind == 2:
            at = random.randint(0, len(table.rows))
            table = table.with_rows_inserted(at, [()]).with_cells({(at, schema.DEMANDS.index("Customer")): f"N{step}"})
        elif kind == 3 and len(products) > 1:
            table = table.without_column(random.choice(products))
        elif kind == 4:
            table = table.with_columns_added([f"Product {step}"])
        else:
            table = table.with_cells({(random.randrange(len(table.rows)), random.choice(products)): 17.5})
    return table


def mutated(parts, random):
    """One or two of the values or formulas in the parts that the saver edits become odd."""
    for _ in range(random.randint(1, 2)):
        name = random.choice([SHEET] * 6 + [name for name in parts if re.fullmatch(r"xl/\w+\.xml", name)])
        values = list(re.finditer(r' (?!xmlns|mc:)[\w:]+="([^"]*)"|>([^<]+)<', parts[name]))
        if values:
            start, end = (value := random.choice(values)).span(value.lastindex)
            parts[name] = parts[name][:start] + random.choice(ODD_VALUES) + parts[name][end:]
    return parts


@pytest.mark.parametrize("seed", range(8))
def test_any_edits_are_saved_soundly_and_read_back(tmp_path, seed):
    opened = opened_from(tmp_path, rich_parts())
    edited = randomly_edited(opened.tables["Demands"], Random(seed))
    assert contents(Saved(opened, edited).opened.tables) == contents(opened.tables.with_tables(edited))


def test_odd_values_are_carried_along_or_declined():
    saved = 0
    for seed in range(60):
        with suppress(MalformedError, TooLargeError):
            content = stirred(zipped(mutated(rich_parts(), Random(seed))), Random(seed))
            assert Book(Package(content)).sheets[1].rows is not None
            saved += 1
    assert saved > 50


def test_rows_and_columns_can_move_anywhere_on_a_sheet():
    content = zipped(rich_parts())
    assert [new_faults(stirred(content, Random(seed)), content) for seed in range(10)] == [[]] * 10


LONG_FORMULA = f'<f t="shared" si="0">{"A1+" * 2700}1</f>'
BOMBS = {
    "elements": lambda: parts_of(after="<a/>" * 400_000),
    "depth": lambda: parts_of(after="<a>" * 5_000 + "</a>" * 5_000),
    "shared formulas": lambda: parts_of([[LONG_FORMULA], *[['<f t="shared" si="0"/>'] * 8] * 40]),
    "merges": lambda: parts_of(after="<mergeCells>" + '<mergeCell ref="G:XFD"/>' * 70_000 + "</mergeCells>"),
    "column runs": lambda: parts_of(before="<cols>" + '<col min="1" max="16384"/>' * 2_000 + "</cols>"),
}


@pytest.mark.parametrize("bomb", BOMBS)
def test_a_small_file_cannot_cause_endless_work(bomb):
    with pytest.raises(TooLargeError):
        stirred(zipped(BOMBS[bomb]()), Random(0))


@pytest.mark.parametrize("address", ["ZZZ5", "XFD5", "D9"])
def test_a_cell_that_has_no_place_after_a_move_is_not_dropped(address):
    parts = parts_of()
    parts[SHEET] = parts[SHEET].replace('r="D5"', f'r="{address}"')
    with pytest.raises(MalformedError):
        Book(Package(zipped(parts))).sheets[1].move_cells(Move("Demands", columns=Shuffle([2], [2, None])))


def test_entities_are_never_expanded():
    with pytest.raises(MalformedError, match="document type"):
        parse('<!DOCTYPE a [<!ENTITY b "bb">]><a>&b;</a>', Budget(0))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be", "windows-1254"])
def test_xml_comes_back_as_it_was_from_any_encoding(encoding):
    text = '<p:a xmlns:p="u" b="&quot;&#10;">Şap &amp;&#13;<c/> </p:a>'
    assert (
        serialised(parse(decoded(f'<?xml version="1.0" encoding="{encoding}"?>{text}'.encode(encoding)), Budget(0)))
        == text
    )


def test_a_long_chain_of_formulas_goes_stale_from_end_to_end(tmp_path):
    chain = [*([f"<f>A{row + 1}+1</f><v>1</v>"] for row in range(1, 3_000)), ["<f>Demands!B2</f><v>1</v>"]]
    opened = opened_from(tmp_path, parts_of(DEMANDS, notes=chain))
    saved = Saved(opened, opened.tables["Demands"].with_cells({(0, FIXED): 2.0}))
    assert saved.all("v", part="xl/worksheets/sheet4.xml") == []
