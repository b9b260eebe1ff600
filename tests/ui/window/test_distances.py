import threading

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QSizeF

from mdvrp_desktop.domain.edits import reverse_trip
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.geo.projection import Box
from mdvrp_desktop.geo.roads import legs
from mdvrp_desktop.solver.options import Progress
from mdvrp_desktop.ui.files import import_review
from mdvrp_desktop.ui.map import tracing
from mdvrp_desktop.ui.map.frame import Frame
from mdvrp_desktop.ui.map.marks import ground
from mdvrp_desktop.ui.map.painting import Sheet
from mdvrp_desktop.ui.tasks import CancelledError
from mdvrp_desktop.ui.window import distances
from tests.tables.test_distances import ROADS, longer_by, solved


@pytest.fixture
def open_with(bare_desk):
    def open_with(**sheets):
        bare_desk.window.files.open(solved(bare_desk.folder / "towns.xlsx", **sheets))
        return bare_desk, bare_desk.window.distance_bar

    return open_with


def test_roads_are_one_click_away_and_one_undo_back(open_with):
    desk, bar = open_with()
    assert (desk.document.result.status, bar.isVisible(), bar.button.text()) == ("feasible", True, "Use roads")
    bar.button.click()
    desk.document.settle()
    assert desk.document.problem.settings.by_roads and bar.roads_action.isChecked()
    assert (desk.document.result.status, bar.isVisible()) == ("outdated", False)
    desk.document.undo_stack.undo()
    desk.document.settle()
    assert (desk.document.result.status, bar.roads_action.isChecked()) == ("feasible", False)


def test_a_declined_offer_stays_away_from_that_workbook(open_with):
    desk, bar = open_with()
    bar.close_button.click()
    desk.window.files.open(desk.document.path)
    assert not bar.isVisible()
    desk.window.files.open(solved(desk.folder / "other.xlsx"))
    assert bar.isVisible()


def test_a_workbook_on_a_plane_is_offered_nothing(desk):
    assert not desk.window.distance_bar.isVisible()


def test_the_planners_distances_bring_an_offer_to_calibrate(open_with, monkeypatch):
    desk, bar = open_with(Settings=ROADS, Distances=longer_by(1.1))
    desk.qtbot.waitUntil(bar.isVisible)
    assert "Your 3 distances are typically" in bar.text.text()
    monkeypatch.setattr(distances, "ask", lambda *_: 0)
    bar.button.click()
    desk.document.settle()
    assert desk.document.problem.settings.road_factor == pytest.approx(1.1, abs=0.003)
    assert not bar.isVisible()


def test_writing_the_legs_keeps_the_plan(open_with):
    desk, bar = open_with(Settings=ROADS)
    km = desk.document.problem.km("D1", "İZM")
    bar.write_action.trigger()
    desk.document.settle()
    assert desk.rows("Distances")[0][:3] == ("D1", 0, km)
    assert desk.document.result.status == "feasible"


def test_the_work_shows_its_progress_and_can_be_cancelled_and_resumed(open_with, monkeypatch):
    desk, bar = open_with(Settings=[["Setting", "Value"], ["Speed (km/h)", 61]])
    go_on, real, threads = threading.Event(), legs.reach, set()
    legs.forget()
    monkeypatch.setattr(
        legs, "reach", lambda at: (threads.add(threading.current_thread()), go_on.wait(30), real(at))[2]
    )
    bar.button.click()
    desk.qtbot.waitUntil(bar.progress.isVisible)
    bar.button.click()
    go_on.set()
    desk.qtbot.waitUntil(lambda: bar.button.text() == "Go on")
    assert desk.document.problem is None and "cancelled" in desk.document.faults[0].message
    bar.button.click()
    desk.qtbot.waitUntil(lambda: desk.document.problem is not None, timeout=30_000)
    assert threading.main_thread() not in threads and not bar.isVisible()


def test_a_route_is_drawn_and_picked_along_its_road(open_with):
    desk, _ = open_with(Settings=ROADS, Distances=[["From", "İZM"], ["D1", 999]])
    view = desk.window.workspace.map
    desk.qtbot.waitUntil(lambda: view.canvas.map_scene is not None)
    view.tracer.settle()
    frame = view.canvas.frame
    assert frame.scene.shows_roads and len(frame.strokes.ends) > 20
    said = []
    for leg in (0, 3):
        ends = frame.strokes.ends[frame.strokes.legs == leg]
        said.append(view.pointer.details_at(QPointF(*ends[len(ends) // 2, :2].tolist()))[-1])
    assert said[0] == "Çan to İzmir: 999\xa0km, from your own table"
    assert said[1].startswith("Ankara to Çan") and said[1].endswith("estimated along main roads")


def test_a_search_s_next_plan_is_traced_in_small_steps_and_drawn_only_then(open_with, monkeypatch):
    desk, _ = open_with(Settings=ROADS)
    document, view, trace, steps = desk.document, desk.window.workspace.map, tracing.trace, []
    desk.qtbot.waitUntil(lambda: view.canvas.map_scene is not None)
    view.tracer.settle()
    before = view.canvas.map_scene
    monkeypatch.setattr(tracing, "_AT_ONCE", 1)
    monkeypatch.setattr(tracing, "trace", lambda legs: steps.append((len(legs), view.canvas.map_scene)) or trace(legs))
    better = unsolved_result(document.problem, reverse_trip(document.result.plan, 0), "edited")
    document.begin_solve()
    document.report_progress(Progress("Searching", 1, 10, better))
    desk.qtbot.waitUntil(lambda: view.canvas.map_scene.result is better)
    document.end_solve(None)
    assert len(steps) > 1 and set(steps) == {(1, before)}
    assert view.canvas.map_scene.courses.bends


def test_cancelling_the_legs_of_an_import_leaves_the_workbook_alone(desk, monkeypatch):
    def cancelled(_):
        raise CancelledError

    monkeypatch.setattr(import_review, "run_import", cancelled)
    before = desk.document.tables
    desk.will_choose(solved(desk.folder / "towns.xlsx"))
    desk.window.import_files()
    assert desk.document.tables is before and not desk.messages


def test_a_panned_backdrop_shows_what_a_fresh_one_would(open_with):
    desk, _ = open_with(Settings=ROADS)
    view = desk.window.workspace.map
    desk.qtbot.waitUntil(lambda: view.canvas.map_scene is not None)
    view.tracer.settle()
    scene, size = view.canvas.map_scene, QSizeF(400, 300)

    def sea(left, width=8):
        image = Sheet(Frame(scene, Box(left, 41, left + width, 41 + 0.75 * width), size)).image
        pixels = (image.pixelColor(x, y).name() for x in range(0, 400, 8) for y in range(0, 300, 8))
        return np.array([name == ground().sea for name in pixels])

    sea(24), sea(24.5)
    for left in (25, 29):
        panned = sea(left)
        sea(left, width=9)
        assert 0.05 < panned.mean() < 0.95 and (panned == sea(left)).mean() > 0.97
