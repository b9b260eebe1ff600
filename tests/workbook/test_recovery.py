import json
import shutil
import subprocess
import sys
from datetime import datetime, time
from math import inf

import pytest

from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.table import Bad, Table, Tables
from mdvrp_desktop.workbook import recovery
from mdvrp_desktop.workbook.files import open_workbook
from mdvrp_desktop.workbook.recovery import Autosave, leftovers
from mdvrp_desktop.workbook.saving.errors import ChangedOnDiskError
from tests.workbook.saving.helpers import cells, contents, edit_file, make_file, optimal, prepared


def left_by_crash(root, *work):
    """A copy of the folder, whose lock nobody holds."""
    autosave = Autosave(root)
    autosave.write(*work)
    shutil.copytree(autosave.folder, root / "crashed", ignore=shutil.ignore_patterns("lock"))
    autosave.clear()
    (leftover,) = leftovers(root)
    return leftover


def test_a_running_windows_work_is_not_offered_and_a_clean_exit_leaves_nothing(tmp_path):
    autosave = Autosave(tmp_path)
    autosave.write(Tables())
    assert leftovers(tmp_path) == []
    autosave.clear()
    assert list(tmp_path.iterdir()) == []


def test_a_process_that_dies_leaves_its_work(tmp_path):
    crash = (
        "import os, pathlib, sys; from mdvrp_desktop.workbook import recovery;"
        "from mdvrp_desktop.tables import table as tables;"
        "autosave = recovery.Autosave(pathlib.Path(sys.argv[1]));"
        "autosave.write(tables.Tables().with_setting('Currency', 'TRY')); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", crash, tmp_path], check=False).returncode == 9
    (leftover,) = leftovers(tmp_path)
    assert (leftover.path, leftover.restore().tables.setting("Currency")) == (None, "TRY")
    leftover.discard()
    assert leftovers(tmp_path) == []


def test_every_kind_of_cell_is_recovered(tmp_path):
    row = (
        "\ud800=A1",
        None,
        Bad("x", "why"),
        inf,
        0.1,
        None,
        None,
        True,
        None,
        None,
        None,
        time(8),
        datetime(2027, 1, 2),
    )
    tables = Tables().with_tables(Table.new(schema.NODES, rows=[row]))
    assert contents(left_by_crash(tmp_path, tables).restore().tables) == contents(tables)


def test_recovered_work_has_its_plan_and_saves_into_the_planners_layout(tmp_path):
    fleet = [["Fleet"], ["ID", "Driver", "Capacity", "Count"], ["Spare", "Can", 5, 0], ["Truck", "Ali", 20, 2]]
    opened = open_workbook(path := make_file(tmp_path / "week.xlsx", {"Vehicles": fleet}))
    vehicles = opened.tables["Vehicles"]
    tables = opened.tables.with_tables(vehicles.with_rows(reversed(vehicles.rows)))
    leftover = left_by_crash(tmp_path / "recovery", tables, opened.problem, optimal(opened.problem), opened.origin)
    restored = leftover.restore()
    assert (leftover.path, restored.result.status) == (path, "optimal")
    prepared(restored).commit()
    assert cells(path, "Vehicles")[2:] == [fleet[3], fleet[2]]


def test_recovered_work_does_not_replace_a_file_that_has_changed_since(tmp_path):
    opened = open_workbook(path := make_file(tmp_path / "week.xlsx"))
    leftover = left_by_crash(tmp_path / "recovery", opened.tables, None, None, opened.origin)
    edit_file(path, lambda book: book.create_sheet("Later"))
    with pytest.raises(ChangedOnDiskError):
        prepared(leftover.restore()).commit()


def test_damaged_work_is_a_message(tmp_path):
    leftover = left_by_crash(tmp_path, Tables())
    (leftover.folder / "work.json").write_text("[1]")
    with pytest.raises(WorkbookError, match="cannot be recovered"):
        leftover.restore()


def test_work_on_a_set_of_csv_files_is_recovered_whole(tmp_path):
    (tmp_path / "Nodes.csv").write_text("ID,Type\nW,Depot\n")
    (tmp_path / "Vehicles.csv").write_text("ID,Capacity\nTruck,20\n")
    opened = open_workbook(tmp_path / "Nodes.csv")
    restored = left_by_crash(tmp_path / "recovery", opened.tables, None, None, opened.origin).restore()
    assert contents(restored.tables) == contents(opened.tables) and restored.tables["Vehicles"].rows


def test_other_threads_get_a_turn_after_each_row_of_a_large_matrix_only(tmp_path, monkeypatch):
    rests = []
    monkeypatch.setattr(recovery, "sleep", rests.append)
    ids = [f"C{number}" for number in range(500)]
    tables = Tables().with_tables(Table.new(schema.NODES, rows=[[id_] for id_ in ids]))
    left_by_crash(tmp_path / "list", tables)
    assert not rests
    matrix = Table.new(schema.DISTANCES, ids, [[id_, *[123.4] * len(ids)] for id_ in ids[:20]])
    left_by_crash(tmp_path / "matrix", tables.with_tables(matrix))
    assert len(rests) >= len(matrix.rows)


def test_work_left_before_orders_had_columns_keeps_its_quantities(tmp_path):
    tables = Tables().with_tables(Table.keyed(schema.DEMANDS, ["Tile"], [("A", 5.0)]))
    leftover = left_by_crash(tmp_path, tables)
    work = json.loads((file := leftover.folder / recovery._WORK).read_text())
    work["tables"]["Demands"] |= {"headings": [["Customer", None], ["Tile", None]], "rows": [[["A", 5.0], None]]}
    file.write_text(json.dumps(work))
    assert contents(leftover.restore().tables) == contents(tables)
