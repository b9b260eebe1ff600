"""Seeded damage to every kind of file. Set FUZZ_ROUNDS for a longer run."""

import os
import random
import re
from contextlib import suppress

import pytest

from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.workbook.grids import file_grids, xlsx
from mdvrp_desktop.workbook.reading import tables_from
from tests.workbook.grids.packages import ODS, XLS, XLSX, packed, parts_of
from tests.workbook.sheets import CLEAN

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "15"))
VALUES = b"|0|-1|1e999|NaN|4294967295|999999999999999|XFD1048576|a1|A0|A:B|e|s|d|b|str|&#65;1|\xd9\xa3|PT".split(b"|")
CSV_PIECES = [*(bytes([byte]) for byte in b'",;\t|\r\n\0=#\xff\x1a '), b"sep=", b"\xff\xfe", b"\xef\xbf\xbf", b'="']
CSV = "\r\n".join(";".join(map(str, row)) for row in CLEAN["Nodes"]).encode()


def damaged_bytes(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 6)):
        at = chance.choice([chance.randrange(len(data)), chance.randrange(80), len(data) - chance.randint(1, 700)])
        piece = chance.choice([b"\xff\xff\xff\x7f", b"\xff\xff", bytes(4), chance.randbytes(1)])
        data[at : at + len(piece)] = piece
    return bytes(data)


def damaged_xml(xml, chance):
    for _ in range(chance.randint(1, 3)):
        is_tag = chance.random() < 0.3
        found = list(re.finditer(rb"<[^>]*>" if is_tag else rb'(?<==")[^"]*|(?<=>)[^<]+', xml)) or [re.match(b"", xml)]
        place = chance.choice(found[len(found) // 4 :])
        new = chance.choice([b"", place[0] * 2, chance.choice(found)[0]] if is_tag else VALUES)
        xml = xml[: place.start()] + new + xml[place.end() :]
    return xml


def damaged_package(source, path, chance):
    parts = parts_of(source)
    name = chance.choice([name for name in parts if re.match(r"content|xl/(?!theme).*(xml|rels)", name)])
    packed(path, parts | {name: damaged_xml(parts[name], chance)})


def damaged_csv(path, chance):
    data = CSV
    for _ in range(chance.randint(1, 8)):
        at = chance.choice([0, chance.randint(0, len(data)), len(data)])
        data = data[:at] + chance.choice(CSV_PIECES) + data[at + chance.randint(0, 3) :]
    path.write_bytes(data)


DAMAGE = {
    "xlsx": lambda path, chance: damaged_package(XLSX, path, chance),
    "ods": lambda path, chance: damaged_package(ODS, path, chance),
    "zip": lambda path, chance: path.write_bytes(damaged_bytes(XLSX.read_bytes(), chance)),
    "xls": lambda path, chance: path.write_bytes(damaged_bytes(XLS.read_bytes(), chance)),
    "csv": damaged_csv,
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_a_damaged_file_is_read_or_refused(tmp_path, kind):
    path, read = tmp_path / "Nodes.csv", 0
    for seed in range(ROUNDS * (20 if kind == "csv" else 1)):
        print("seed", seed)
        DAMAGE[kind](path, random.Random(seed))
        with suppress(WorkbookError):
            grids = file_grids(path)
            assert all(len(row) == grid.width for grid in grids for row in grid.rows)
            build_problem(tables_from(grids))
            read += 1
    assert read or kind == "zip"  # whose checksums let little through


CELLS = [
    "<c/>",
    "<c></c>",
    "<c><v>1</v></c>",
    "<c><v>2</v></c >",
    "<c><f>1+1</f></c>",
    "<c><f>1+1</f><v/></c\n>",
    "<x:c xmlns:x='x' t='e'><x:v>#N/A</x:v></x:c>",
    "<c t='str'><f>A1</f><v></v></c>",
    "<c><f>A1</f><v>3</v></c>",
    "<c s = '{percent}'><v>0.5</v></c>",
    "<c s='0{percent}'><v>0.5</v></c>",
    "<c t='inlineStr'><is><t>&lt;/c></t></is></c>",
    "<!-- <c><v>1</v></c> -->",
]


def test_leaving_out_the_survey_changes_nothing(tmp_path, monkeypatch):
    parts, chance = parts_of(XLSX), random.Random(0)
    percent = re.search(rb'r="D1" s="(\d+)"', parts["xl/worksheets/sheet8.xml"])[1].decode()

    def cells(path):
        return [[(type(raw), raw) for row in grid.rows for raw in row] for grid in file_grids(path)]

    for _ in range(ROUNDS):
        for number in range(1, 9):
            row = "".join(chance.choices(CELLS, k=3)).format(percent=percent)
            sheet = f"<worksheet><sheetData><row>{row}</row></sheetData></worksheet>"
            parts[f"xl/worksheets/sheet{number}.xml"] = sheet.encode()
        path = packed(tmp_path / "book.xlsx", parts)
        quick = cells(path)
        with monkeypatch.context() as patch:
            patch.setattr(xlsx.XlsxSurveyor, "_is_plain", lambda *arguments: False)
            assert quick == cells(path)
