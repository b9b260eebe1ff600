"""Save into every workbook under a folder, and look for damage: python -m benchmarks.saving FOLDER [--keep FOLDER]

Each is saved untouched; with edited tables and a plan; a second time; and with the rows and columns of each of its
sheets sorted, deleted and added to, as if a table stood there.
"""

import argparse
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from random import Random

from benchmarks.soundness import new_faults
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.reports.excel import add_result_sheets
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.columns import TableSpec
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.table import Heading, Row, Source, Table, Tables
from mdvrp_desktop.workbook.files import Opened, open_workbook, prepare_save
from mdvrp_desktop.workbook.saving.alignment import Alignment
from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.own_sheets import SheetEdit
from mdvrp_desktop.workbook.saving.package import Package


def small_tables() -> Tables:
    def table(spec: TableSpec, *rows: dict[str, object], across: tuple[str, ...] = ()) -> Table:
        names = [*(column.name for column in spec.columns), *across]
        return Table.new(spec, across, [[row.get(name) for name in names] for row in rows])

    depot = {"ID": "W", "Type": schema.DEPOT, "X": 0.0, "Y": 0.0}
    return Tables().with_tables(
        table(schema.NODES, depot, {"ID": "A", "Type": schema.CUSTOMER, "X": 3.0, "Y": 4.0}),
        table(schema.DEMANDS, {"Customer": "A", "Tile": 1.0}, across=("Tile",)),
        table(schema.VEHICLES, {"ID": "Truck", "Capacity": 5.0}),
    )


def edited(opened: Opened) -> Tables:
    """The workbook's own tables, sorted and with another product, or else small ones."""
    nodes, demands, small = opened.tables[schema.NODES], opened.tables[schema.DEMANDS], small_tables()
    if not (nodes.rows and demands.across):
        return opened.tables.with_tables(*(table for table in small if not table.is_empty))
    demands = demands.with_rows(reversed(demands.rows)).with_columns_added([f"New {len(demands.across)}"])
    return opened.tables.with_tables(nodes.with_rows(reversed(nodes.rows)), demands)


def stirred(content: bytes, random: Random) -> bytes:
    book, fixed = Book(Package(content)), len(schema.CAPACITIES.columns)
    for sheet in [sheet for sheet in book.sheets if sheet.kind == "worksheet"]:
        top, left, products = random.randrange(3), random.randrange(2), [f"P{number}" for number in range(3)]
        blank = Table.new(schema.CAPACITIES, products)
        places = [left, *[None] * (fixed - 1), left + 1, left + 2, left + 3]
        headings = tuple(Heading(heading.name, place) for heading, place in zip(blank.headings, places, strict=True))
        rows = tuple(Row((f"D{row}", *[None] * (fixed + 2)), row) for row in range(top + 1, top + 6))
        source = Source(sheet.name, top, headings, rows)
        table = Table(schema.CAPACITIES, headings, rows, source).without_column(fixed + random.randrange(3))
        kept = random.sample(table.rows, 4) if random.random() < 0.5 else table.rows[1:]
        table = table.with_rows(kept).with_columns_added(["Q", "R"]).with_rows_inserted(2, [("New",), ("Newer",)])
        if (edit := SheetEdit(book, Alignment(table, source))).is_possible:
            edit.apply()
    return book.to_bytes()


def saves(opened: Opened, folder: Path) -> Iterator[tuple[str, Path, list[str]]]:
    """Each way's name, its file, and the losses that were announced."""
    problem, _ = build_problem(small_tables())
    name, content = opened.origin.name, opened.origin.content
    for way in ("untouched", "edited", "again"):
        tables = opened.tables if way == "untouched" else edited(opened)
        result = None if way == "untouched" else unsolved_result(problem, Plan(), "edited")
        path = folder / f"{way} {name}"
        result = result or opened.result
        solved = opened.problem if way == "untouched" else problem
        pending = prepare_save(path, tables, solved, result, origin=opened.origin, add_sheets=add_result_sheets)
        pending.commit()
        yield way, path, list(pending.losses)
        opened = open_workbook(path) if way == "edited" else opened
    (path := folder / f"stirred {name}").write_bytes(stirred(content, Random(name)))
    open_workbook(path)
    yield "stirred", path, []


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--keep", type=Path, help="where to leave the saved files")
    options, tally = parser.parse_args(), Counter[str]()
    with tempfile.TemporaryDirectory() as scratch:
        for source in sorted(options.folder.rglob("*.xls[xm]")):
            try:
                opened = open_workbook(source)
            except WorkbookError as error:
                tally["do not open"] += 1
                print(f"{source.name}: {error}")
                continue
            folder = (options.keep or Path(scratch)) / source.parent.relative_to(options.folder)
            folder.mkdir(parents=True, exist_ok=True)
            found = [
                f"{source.name}, {way}: {fault}"
                for way, path, losses in saves(opened, folder)
                for fault in (*losses, *new_faults(path.read_bytes(), opened.origin.content))
            ]
            tally["damaged" if found else "saved whole"] += 1
            print(*found, sep="\n", end="\n" * bool(found), flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in sorted(tally.items())))
    return int(tally["damaged"] > 0 or not tally["saved whole"])


if __name__ == "__main__":
    sys.exit(main())
