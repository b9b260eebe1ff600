"""What the window loads before it shows, since importing is most of the time that it takes to start."""

import json
import os
import subprocess
import sys
from pathlib import Path

WORKBOOK = Path(__file__).parents[2] / "cases" / "edge" / "no-road.xlsx"
PRELUDE = """
import json, os, sys
from pathlib import Path
from mdvrp_desktop.ui import app, preferences
from mdvrp_desktop.ui.window import errors, launch
from mdvrp_desktop.ui.window.main_window import MainWindow

def report(*_):
    print(json.dumps(list(sys.modules)), flush=True)
    os._exit(0)

errors.start_log = lambda: None
preferences.use_folder(folder := Path(sys.argv[1]))
"""


def loaded_among(unwanted, script, folder):
    command = [sys.executable, "-c", PRELUDE + script, folder, WORKBOOK]
    output = subprocess.check_output(command, env=os.environ | {"QT_QPA_PLATFORM": "offscreen"}, timeout=120)
    modules = {name.removeprefix("mdvrp_desktop.") for name in json.loads(output)}
    return [name for name in unwanted if name in modules]


def test_the_first_paint_waits_for_no_reader_solver_or_pane(tmp_path):
    ours = ["solver", "reports", "domain.diagnosis", "tables.building", "workbook.grids", "workbook.recovery"]
    panes = ["ui.window.workspace", "ui.window.help", "ui.map", "ui.plan", "ui.tables", "ui.board"]
    unwanted = [*ours, *panes, "pyqtgraph", "openpyxl", "networkx", "importlib.metadata"]
    script = "MainWindow.paintEvent = report; app.main([])"
    assert loaded_among([*unwanted, "ui.window.start_page"], script, tmp_path) == ["ui.window.start_page"]


def test_opening_a_workbook_without_a_plan_loads_nothing_that_makes_shows_or_saves_one(tmp_path):
    unwanted = ["solver", "ui.board", "ui.plan.routes", "ui.plan.charts", "workbook.recovery", "openpyxl", "networkx"]
    script = """
application = launch.create_application()
window = MainWindow(folder)
window.show()
assert window.files.open(Path(sys.argv[2]))
application.processEvents()
report()
"""
    assert loaded_among([*unwanted, "ui.map"], script, tmp_path) == ["ui.map"]
