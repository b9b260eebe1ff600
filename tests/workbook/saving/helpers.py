"""Workbooks made cell by cell, and the steps of opening, editing and saving them."""

import re
import shutil
import subprocess
from zipfile import ZipFile

import openpyxl
import pytest

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.reports.excel import add_result_sheets
from mdvrp_desktop.workbook.files import open_workbook, prepare_save
from tests.builders import make_plan, trip
from tests.workbook.sheets import write_xlsx

LINE = {
    "Nodes": [
        ["ID", "Type", "X", "Y"],
        ["W", "Depot", 0, 0],
        ["E", "Depot", 100, 0],
        *([name, "Customer", x, 0] for name, x in zip("ABCD", (10, 20, 80, 90), strict=True)),
    ],
    "Demands": [["Customer", "Tile"], *([name, 10] for name in "ABCD")],
    "Vehicles": [["ID", "Capacity", "Count"], ["Truck", 20, 2]],
}
"""The problem of `tests.builders.make_problem`, whose optimum is 80."""
BEST = make_plan(trip("W", "AB"), trip("E", "DC"))

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


def make_file(path, sheets=None, finish=None):
    chosen = {name: rows for name, rows in {**LINE, **(sheets or {})}.items() if rows is not None}
    return write_xlsx(path, chosen, finish)


def edit_file(path, edit):
    book = openpyxl.load_workbook(path)
    edit(book)
    book.save(path)


def rewrite_parts(path, change=lambda name, content: content, add=None):
    with ZipFile(path) as archive:
        parts = {name: change(name, archive.read(name)) for name in archive.namelist()}
    with ZipFile(path, "w") as archive:
        for name, content in {**parts, **(add or {})}.items():
            archive.writestr(name, content)


def store_values(path, values):
    """Give formulas the stored values that a spreadsheet would, by the formula's text."""

    def change(name, content):
        for formula, value in values.items():
            text = f"<f>{formula[1:]}</f>".encode()
            content = re.sub(re.escape(text) + rb"(<v ?/>|<v></v>)", text + f"<v>{value}</v>".encode(), content)
        return content

    rewrite_parts(path, change)


def optimal(problem):
    evaluation = evaluate(problem, BEST)
    return Result("optimal", BEST, evaluation, evaluation.cost.total, 0.25)


def prepared(opened, *tables, result=None, path=None):
    return prepare_save(
        path or opened.origin.path,
        opened.tables.with_tables(*tables),
        opened.problem,
        result,
        origin=opened.origin,
        add_sheets=add_result_sheets,
    )


def resaved(opened, *tables, result=None, path=None):
    return open_workbook(prepared(opened, *tables, result=result, path=path).commit().origin.path)


def solved_file(path, sheets=None):
    opened = open_workbook(make_file(path, sheets))
    prepared(opened, result=optimal(opened.problem)).commit()
    return path


def contents(tables):
    """All but the format version, which saving adds."""
    return {
        table.name: (table.across, [row.cells for row in table.rows if row.cells[0] != "Format version"])
        for table in tables
    }


def cells(path, sheet, stored=False):
    return [list(row) for row in openpyxl.load_workbook(path, data_only=stored)[sheet].values]


def through_libreoffice(folder, *paths):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "resaved", *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [folder / "resaved" / path.name for path in paths]
