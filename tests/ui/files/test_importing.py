import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog

from mdvrp_desktop.ui.files.importing import ImportDialog
from mdvrp_desktop.ui.files.towns import TownsDialog
from tests.ui.desk import write_sheets

ORDER_LINES = [("Weekly orders",), (), ("Cari", "Malzeme", "Sevk"), ("A", "Mosaic", 3), ("B", "Mosaic", 4)]


@pytest.fixture
def in_dialog():
    """Runs the given steps in the next dialog of a kind, which is dismissed if they fail."""
    timer = QTimer(interval=10)

    def arrange(kind: type[QDialog], steps):
        def attempt():
            if isinstance(dialog := QApplication.activeModalWidget(), kind):
                timer.stop()
                timer.timeout.disconnect()
                try:
                    steps(dialog)
                finally:
                    if dialog.isVisible():
                        dialog.reject()

        timer.timeout.connect(attempt)
        timer.start()

    yield arrange
    assert not timer.isActive(), "a dialog was expected"


def choose(box, text):
    steps = box.findText(text) - box.currentIndex()
    for _ in range(abs(steps)):
        QTest.keyClick(box, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
    assert box.currentText() == text


def accept(dialog):
    dialog.settle()
    QTest.mouseClick(dialog.import_button, Qt.MouseButton.LeftButton)


def test_a_corrected_mapping_replaces_the_table_in_one_step_and_is_remembered(desk, in_dialog):
    def correct(dialog):
        choose(dialog.target, "Demands")
        choose(dialog.meanings.boxes[2], "Quantity")
        accept(dialog)

    desk.will_choose(write_sheets(desk.folder / "erp.xlsx", {"Liste": ORDER_LINES}))
    in_dialog(ImportDialog, correct)
    desk.press("Ctrl+I")
    desk.document.settle()
    assert desk.document.problem.demands == {"A": {"Mosaic": 3}, "B": {"Mosaic": 4}}
    assert desk.grid.table.spec.name == "Demands"
    desk.press("Ctrl+Z")
    assert not desk.document.modified

    def append(dialog):
        assert dialog.mapping.remembered
        dialog.append.click()
        accept(dialog)

    desk.will_choose(write_sheets(desk.folder / "next.xlsx", {"Liste": [*ORDER_LINES[:3], ("C", "Mosaic", 5)]}))
    in_dialog(ImportDialog, append)
    desk.press("Ctrl+I")
    desk.document.settle()
    assert desk.document.problem.demands["C"] == {"Tile": 10, "Mosaic": 5}


def test_the_files_own_codes_for_depots_can_be_named(desk, in_dialog):
    def as_nodes(dialog):
        choose(dialog.values.boxes["P"], "Depot")
        accept(dialog)

    rows = [("ID", "Type", "Lat", "Lon", "Colour"), ("1", "M", 45.1, 9.1, "red"), ("2", "P", 45.2, 9.2, "blue")]
    in_dialog(ImportDialog, as_nodes)
    desk.window.files.new()
    desk.will_choose(write_sheets(desk.folder / "points.xlsx", {"Foglio1": rows, "Foglio2": [("x",)]}))
    desk.press("Ctrl+I")
    assert (desk.values("Nodes", "Type")[1], desk.values("Nodes", "Latitude")) == ("Depot", [45.1, 45.2])


def test_cancel_changes_nothing(desk, in_dialog):
    desk.will_choose(write_sheets(desk.folder / "erp.xlsx", {"Liste": ORDER_LINES}))
    in_dialog(ImportDialog, lambda dialog: QTest.keyClick(dialog, Qt.Key.Key_Escape))
    desk.press("Ctrl+I")
    assert not desk.document.modified


def test_towns_are_located_with_another_name_for_one_that_is_unknown(desk, in_dialog):
    def rename_unknown(dialog):
        assert [place and place.name for place in dialog.places] == [None, "Bursa"]
        QTest.keyClick(dialog.view, Qt.Key.Key_F2)
        editor = dialog.view.indexWidget(dialog.view.currentIndex())
        editor.selectAll()
        QTest.keyClicks(editor, "Ankara")
        QTest.keyClick(editor, Qt.Key.Key_Return)
        QApplication.processEvents()
        dialog.accept()

    desk.window.files.new()
    desk.grid.setFocus()
    desk.paste("1\tBursa\tDepot\n2\tQqqqzzz Works\tCustomer\n")
    in_dialog(TownsDialog, rename_unknown)
    QTest.mouseClick(desk.tables.problems.locate_button, Qt.MouseButton.LeftButton)
    assert desk.values("Nodes", "Latitude") == pytest.approx([40.2, 39.9], abs=0.1)
    assert desk.values("Nodes", "Approximate") == [True, True]
    assert desk.values("Nodes", "Name")[1] == "Qqqqzzz Works"


def test_arrow_keys_pass_over_towns_without_changing_them(desk, in_dialog):
    def walk_and_choose(dialog):
        desk.qtbot.waitUntil(dialog.isActiveWindow)
        found = list(dialog.places)
        desk.press("Down", "Down", "Down", "Up", "Up", "Up")
        assert dialog.places == found and found[0] is None
        desk.press("Space")
        desk.qtbot.waitUntil(lambda: QApplication.activePopupWidget() is not None)
        towns = dialog.view.indexWidget(dialog.view.currentIndex()).view()
        QTest.keyClick(towns, Qt.Key.Key_Down)
        QTest.keyClick(towns, Qt.Key.Key_Return)
        assert dialog.places == [dialog.candidates[0][0], *found[1:]]
        dialog.accept()

    desk.window.files.new()
    desk.grid.setFocus()
    desk.paste("1\tBursa\tDepot\n2\tEreğli\tCustomer\n3\tAnkara\tCustomer\n")
    in_dialog(TownsDialog, walk_and_choose)
    desk.window.locate_towns()
    assert desk.values("Nodes", "Approximate") == [True] * 3


def test_importing_more_says_what_has_come_in_already(desk, in_dialog):
    def first(dialog):
        assert not dialog.earlier.isVisible()
        choose(dialog.target, "Demands")
        choose(dialog.meanings.boxes[2], "Quantity")
        dialog.settle()
        in_dialog(ImportDialog, second)
        dialog.more_button.click()

    def second(dialog):
        assert dialog.earlier.isVisible() and dialog.earlier.text().startswith("Rows imported into Demands: 2.")

    desk.will_choose(write_sheets(desk.folder / "erp.xlsx", {"Liste": ORDER_LINES}))
    in_dialog(ImportDialog, first)
    desk.press("Ctrl+I")
    assert desk.values("Demands", "Mosaic") == [3, 4]
