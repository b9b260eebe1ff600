from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QPointF, QSizeF, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtWidgets import QApplication, QFileDialog

from mdvrp_desktop.domain.entities import Place
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Pickup, Plan
from mdvrp_desktop.reports.map_look import layout_of
from mdvrp_desktop.solver.options import Progress
from mdvrp_desktop.ui.map import legend
from mdvrp_desktop.ui.map.canvas import fitted_box
from mdvrp_desktop.ui.map.frame import Frame
from mdvrp_desktop.ui.map.marks import ground
from mdvrp_desktop.ui.map.painting import Picture, Sheet
from mdvrp_desktop.ui.map.scene import Scene
from mdvrp_desktop.ui.selection import Filter, Picked
from mdvrp_desktop.ui.theme import theme
from tests.builders import make_plan, make_problem, trip
from tests.ui.planning import MARKUP, PLAIN, PLAN, SHEETS, plain, settle


def picture_of(nodes, **fields):
    problem, size = make_problem(nodes, **fields), QSizeF(700, 400)
    scene = Scene(problem, layout_of(problem), None, Locks(), Filter(), "truck", ())
    frame = Frame(scene, fitted_box(scene, scene.extent(), size), size)
    return frame, Picture(Sheet(frame), Picked())


def test_stops_are_numbered_and_labelled_with_their_terms(planner):
    marks = dict(zip("WEABCD", planner.canvas.map_scene.marks, strict=True))
    assert [(marks[node].route, marks[node].number) for node in "ABCD"] == [(0, 1), (0, 2), (1, 1), (1, 2)]
    labels = {label.name: label.term for label, _ in planner.canvas.picture.labels}
    assert labels == {"West": "", "East": "", "Ankara": "FOB", MARKUP: "FOB", "Çorum": "FOB", "Denizli": "FOB"}


def test_collections_and_unserved_orders_have_marks_and_legend_entries(planner):
    plan = Plan((trip("E", "CD"),), (Pickup(Load("A"), "W"),), {"A": "EXW", "C": "FOB", "D": "FOB"})
    planner.document.set_result(planner.solved(plan), "Solve")
    settle()
    scene = planner.canvas.map_scene
    assert [mark.shape for mark in scene.marks[2:4]] == ["collected", "unserved"]
    texts = [entry.text for entry in legend.entries(scene)]
    assert texts == ["Depot", "Stop, in order", "Collected", "Not served", "Truck #1"]


def test_labels_never_collide_and_stay_in_the_picture():
    nodes = [Place(f"N{n}", n < 2, f"Customer number {n}", n * 37 % 101, n * n % 53) for n in range(60)]
    _, picture = picture_of(nodes)
    rects = [rect for _, rect in picture.labels]
    assert 20 < len(rects) < 60
    assert not any(a.intersects(b) for a, b in combinations(rects, 2))
    assert all(picture.image.rect().toRectF().contains(rect) for rect in rects)


def test_nodes_on_one_spot_can_each_be_picked():
    nodes = [Place("W", True, x=0, y=0), *(Place(name, x=0, y=0) for name in "AB"), Place("C", x=0.01, y=0)]
    frame, _ = picture_of([*nodes, Place("Far", x=100, y=0)])
    assert all((frame.point(a) - frame.point(b)).manhattanLength() > 12 for a, b in combinations(range(4), 2))
    assert [frame.node_at(frame.point(node)) for node in range(4)] == [0, 1, 2, 3]


def test_the_sea_of_marmara_is_sea_and_bursa_is_on_land():
    places = {"Tekirdağ": (27.5, 41.0), "Bursa": (29.06, 40.18), "İzmit": (29.9, 40.77)}
    frame, picture = picture_of([Place(n, n == "Bursa", "", *at) for n, at in places.items()], geographic=True)

    def colour(longitude, mercator_y):
        at = QPointF(longitude - frame.box.left, frame.box.top - mercator_y) * frame.scale
        return picture.image.pixelColor(at.toPoint()).name()

    assert colour(28.3, 44.68) == ground().sea  # 40.74° north
    assert colour(28.2, 43.98) == ground().land  # 40.2° north


def test_a_layout_from_distances_is_marked_schematic(planner):
    sheets = {
        "Nodes": [("ID", "Type"), ("W", "Depot"), ("A", "Customer"), ("B", "Customer")],
        "Demands": [("Customer", "Tile"), ("A", 1), ("B", 1)],
        "Vehicles": SHEETS["Vehicles"],
        "Distances": [("", "W", "A", "B"), ("W", 0, 30, 40), ("A", 30, 0, 50), ("B", 40, 50, 0)],
    }
    assert legend.notes(planner.canvas.map_scene) == []
    planner.open(sheets)
    assert legend.notes(planner.canvas.map_scene) == ["Schematic: laid out from the distances"]


def test_clicks_select_nodes_and_routes_everywhere(planner):
    document, routes = planner.document, planner.page("routes")
    planner.click(planner.canvas, planner.on_map("C"))
    assert document.selection.picked == Picked(frozenset("C"))
    assert [routes.entries.entry(row).place for row in routes.selected_rows()] == ["C"]
    planner.click(planner.canvas, planner.on_map("A"), Qt.KeyboardModifier.ControlModifier)
    assert document.selection.picked.places == {"A", "C"}
    planner.click(planner.canvas, planner.on_map("A", "B"))
    assert document.selection.picked == Picked(trips=frozenset([0]))
    assert planner.page("trucks").selected_rows() == [0]
    planner.canvas.setFocus()
    planner.press("Esc")
    assert document.selection.picked == Picked()


def test_a_selection_elsewhere_is_brought_into_view(planner):
    planner.canvas.zoom(30)
    assert len(planner.canvas.frame.in_view) == 0
    planner.click(planner.page("routes"), planner.in_list("Çorum"))
    assert planner.canvas.frame.in_view.tolist() == [planner.document.problem.index["C"]]


def test_pan_zoom_and_fit_keep_true_proportions(planner):
    canvas, fitted = planner.canvas, planner.on_map("A")
    planner.drag(canvas, QPoint(5, 5), QPoint(65, 45))
    planner.drop()
    assert (planner.on_map("A") - fitted - QPoint(60, 40)).manhattanLength() <= 3
    width, at = canvas.box.width, QPointF(planner.on_map("A"))
    buttons, phase = Qt.MouseButton.NoButton, Qt.ScrollPhase.NoScrollPhase
    wheel = QWheelEvent(at, canvas.mapToGlobal(at), QPoint(), QPoint(0, 240), buttons, PLAIN, phase, False)
    QApplication.sendEvent(canvas.viewport(), wheel)
    assert canvas.box.width < 0.8 * width
    across, down = planner.on_map("C") - planner.on_map("A"), planner.on_map("B") - planner.on_map("A")
    assert across.x() / down.y() == pytest.approx(60 / 80, abs=0.01)
    planner.press("Left", "+", "Home")
    assert planner.on_map("A") == fitted


def test_hover_details(planner):
    customer = planner.map.pointer.details_at(QPointF(planner.on_map("B")))
    assert list(map(plain, customer)) == [
        f"{MARKUP} (B)",
        "Tile: 10",
        "Stop 2 of Truck #1 from West",
        "Term: FOB, 10.00 EUR",
    ]
    assert "Tile: 20 of 25" in planner.map.pointer.details_at(QPointF(planner.on_map("E")))
    assert plain(planner.map.pointer.details_at(QPointF(planner.on_map("A", "B")))[1]) == "Stops: 2, 180 km, 67% full"


def test_the_filter_narrows_the_map_and_the_lists(planner):
    planner.map.filters.depots.setFocus()
    planner.press("Down", "Down")
    settle()
    assert planner.document.selection.filter == Filter("E")
    assert planner.canvas.map_scene.shown.tolist() == [True, True, False, False, True, True]
    assert [row.place for row in planner.page("customers").rows_model.table.rows] == ["C", "D"]
    assert planner.map.filters.trucks.count() == 2
    planner.push(planner.panel.show_all)
    assert planner.canvas.map_scene.shown.all()


def test_colouring_by_term_names_the_terms_in_the_legend(planner):
    planner.document.edit_plan(Plan(PLAN.trips, terms={**PLAN.terms, "A": "CIF"}), "Edit")
    planner.map.colouring.setFocus()
    planner.press("Down", "Down")
    settle()
    scene = planner.canvas.map_scene
    assert [entry.text for entry in legend.entries(scene)][-2:] == ["FOB", "CIF"]
    assert scene.marks[2].colour != scene.marks[3].colour == scene.marks[4].colour


def test_the_best_plan_so_far_is_drawn_during_a_solve_the_first_at_once(planner, qtbot):
    planner.document.begin_solve()
    settle()
    better = planner.solved(make_plan(trip("W", "ACB"), trip("E", "D"), terms=PLAN.terms))
    planner.document.report_progress(Progress("Searching", 1, 10, better))
    settle()
    assert planner.canvas.map_scene.result is better
    planner.document.report_progress(Progress("Searching", 2, 10, planner.solved(PLAN)))
    qtbot.waitUntil(lambda: planner.canvas.map_scene.result.plan is PLAN)
    planner.document.end_solve(None)


def test_a_moved_customer_shows_at_once_under_an_outdated_plan(planner):
    planner.desk.enter(2, "X", "45")
    settle()
    scene = planner.canvas.map_scene
    assert (scene.layout.xy[2].tolist(), len(scene.routes), legend.notes(scene)) == ([45, 40], 2, ["Out of date"])


def test_the_map_follows_the_theme(planner):
    before = theme.colors
    theme.apply("dark")
    settle()
    corner = planner.canvas.picture.image.pixelColor(2, 2).name()
    assert corner == theme.colors.surface != before.surface
    theme.apply("light")


def test_export_writes_a_picture_and_reports_a_failure(planner, monkeypatch, tmp_path):
    chosen = [tmp_path / "map.png", tmp_path / "missing" / "map.png"]
    monkeypatch.setattr(QFileDialog, "exec", lambda _: 1)
    monkeypatch.setattr(QFileDialog, "selectedFiles", lambda _: [str(chosen[0])])
    planner.map.export_action.trigger()
    image = QImage(str(chosen.pop(0)))
    assert image.width() == 2800
    assert len({image.pixel(x, 700) for x in range(image.width())}) > 3
    planner.map.export_action.trigger()
    assert "could not be saved" in planner.desk.messages[-1]


def test_an_edit_that_only_outdates_the_plan_rebuilds_neither_the_map_nor_the_list(planner):
    routes = planner.page("routes")
    scene, rows = planner.canvas.map_scene, routes.entries.rows
    planner.desk.show("Demands")
    planner.desk.enter(0, "Tile", "11")
    settle()
    assert planner.canvas.map_scene is scene and routes.entries.rows is rows
    assert legend.notes(scene) == ["Out of date"]


def test_a_place_with_no_position_no_distance_and_no_order_is_not_drawn(planner):
    planner.open(SHEETS | {"Nodes": [*SHEETS["Nodes"], ("Z", "Customer", "Nowhere")]})
    scene = planner.canvas.map_scene
    assert scene.shown.tolist() == [True] * 6 + [False]
    assert scene.extent() == (0, -40, 120, 40)


def test_customers_are_not_said_to_have_no_order_while_the_tables_are_unfinished(planner):
    planner.open({name: rows for name, rows in SHEETS.items() if name != "Vehicles"})
    planner.document.settle()
    settle()
    assert [entry.text for entry in legend.entries(planner.canvas.map_scene)] == ["Depot", "Customer"]
