"""Times the real window: python benchmarks/window.py WORKBOOK, on a desktop or under xvfb-run.

An action is timed from its key or mouse event until everything that follows from it is painted. The longest stall
is the longest that the window answered nothing at all, whatever the cause, background checks and new plans included.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from benchmarks.window_actions import Planner, pause
from mdvrp_desktop.tables.distances import with_roads
from mdvrp_desktop.ui import preferences, tasks
from mdvrp_desktop.ui.solving.options import SolveOptions
from mdvrp_desktop.ui.theme import theme
from mdvrp_desktop.ui.window.launch import create_application, prepare_solver
from mdvrp_desktop.ui.window.main_window import MainWindow

TURNS = 4
"""Of the event loop: a change asks for a refresh, which asks for a layout, which asks for a painting."""

FIRST_PAINT = """
import os, sys
from pathlib import Path
from mdvrp_desktop.ui import app, preferences
from mdvrp_desktop.ui.window.main_window import MainWindow

preferences.use_folder(Path(sys.argv[1]))
MainWindow.paintEvent = lambda *_: os._exit(0)
app.main([])
sys.exit(1)
"""


def seconds_until_up(folder: Path) -> float:
    """From starting a new process until its window first paints."""
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", FIRST_PAINT, str(folder)], check=True, timeout=60)
    return time.perf_counter() - started


def measure(title: str, actions: list[Callable[[], Callable[[], None]]], repeats: int) -> None:
    beats: list[float] = []
    heart = QTimer(interval=5)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    heart.start()
    for action in actions:
        times, processor_times, stall = [], [], 0.0
        for _ in range(repeats):
            step = action()
            pause(60)
            started, processor = time.perf_counter(), time.thread_time()
            beats[:] = [started]
            step()
            for _ in range(TURNS):
                QApplication.processEvents()
            times.append(time.perf_counter() - started)
            processor_times.append(time.thread_time() - processor)
            pause(1500 if action.__name__.startswith("edit") else 100)  # an edit is checked in the background
            stall = max(stall, *(later - earlier for earlier, later in pairwise(beats)))
        figures = statistics.median(times), max(times), stall, statistics.median(processor_times)
        cells = [title, action.__name__.replace("_", " "), *(f"{1000 * figure:.0f}" for figure in figures)]
        print(f"| {' | '.join(cells)} |", flush=True)


def solve(window: MainWindow, seconds: float) -> None:
    """Starts a search from scratch, and returns once the window shows its first plan."""
    window.runner.options = SolveOptions(time_limit=seconds, from_scratch=True)
    window.runner.start()
    document = window.document
    while document.solving and not (document.progress and document.progress.best):
        pause(50)
    pause(500)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("workbook", type=Path)
    parser.add_argument("--repeats", type=int, default=10)
    parser.add_argument("--size", type=int, nargs=2, default=(1920, 1080), metavar=("WIDTH", "HEIGHT"))
    parser.add_argument("--roads", action="store_true", help="estimate and draw the legs by roads")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        starts = [seconds_until_up(Path(folder)) for _ in range(3)]
        print(f"Window up: {statistics.median(starts):.2f} s (median of 3, slowest {max(starts):.2f} s)")
        app = create_application()
        preferences.use_folder(Path(folder))
        theme.apply("light")
        window = MainWindow(recovery_root=Path(folder))
        window.showNormal()
        window.resize(*options.size)
        window.activateWindow()
        started = time.perf_counter()
        window.files.open(options.workbook)
        app.processEvents()
        print(f"{options.workbook.name} open and drawn: {time.perf_counter() - started:.2f} s")
        if options.roads:
            window.document.set_tables(with_roads(window.document.tables), "Roads")
            window.document.settle()
        prepare_solver().wait(lambda: print("Compiling the solver first"))
        try:
            run(window, options.repeats)
        finally:
            tasks.stop_all()


def measure_the_board(planner: Planner, repeats: int) -> None:
    """Leaves the plan as it was."""
    workspace, history = planner.window.workspace, planner.document.undo_stack
    steps = history.index()
    workspace.show_board(True)
    pause(500)
    looking = [planner.select_on_the_board, planner.scroll_the_board, planner.zoom_the_board]
    changing = [planner.preview_a_drop_on_the_board, planner.drop_on_the_board, planner.move_a_stop_by_key_on_the_board]
    measure("idle", [*looking, *changing], repeats)
    history.setIndex(steps)
    workspace.show_board(False)
    pause(500)


def run(window: MainWindow, repeats: int) -> None:
    planner, document = Planner(window), window.document
    looking = [planner.select_on_the_map, planner.select_in_the_route_list, planner.pan_the_map]
    print("\n| While | Action | Median ms | Slowest ms | Longest stall ms | Median CPU ms |\n|---|---|--:|--:|--:|--:|")
    clean = document.tables
    solve(window, 3600)
    measure("solving", [*looking, planner.edit_a_demand], repeats)
    if not document.solving:
        print("The search ended before these were measured: take a larger workbook.")
    window.runner.stop_and_wait()
    document.set_tables(clean, "Restore")
    document.settle()
    pause(500)
    if window.workspace.can_show_board:
        measure_the_board(planner, repeats)
    measure(
        "idle",
        [
            *looking,
            planner.drag_a_stop_over_another,
            planner.drop_a_stop,
            planner.move_a_stop_by_key,
            planner.edit_a_demand,
        ],
        repeats,
    )
    planner.fill_in_distances()
    measure("idle", [planner.edit_a_distance], repeats)
    print(f"\n{len(document.problem.orders):,} orders on {len(document.result.plan.trips)} routes")


if __name__ == "__main__":
    main()
