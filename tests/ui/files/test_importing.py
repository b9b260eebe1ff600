from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTime, QTimer, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QLabel

from mdvrp_desktop.ui.files.import_review import ImportDialog, Target
from mdvrp_desktop.ui.files.import_sheet import SheetDialog
from mdvrp_desktop.ui.files.towns import TownsDialog
from mdvrp_desktop.ui.solving.update_dialog import UpdateDialog
from tests.ui.desk import BEST_PLAN, write_sheets
from tests.workbook.importing.exports import NETSIS, PLAIN, written

ORDER_LINES = [("Weekly orders",), (), ("Cari", "Malzeme", "Z1", "Z2"), ("A", "Mosaic", 3, 30), ("B", "Mosaic", 4, 40)]


@pytest.fixture
def in_dialog():
    """Runs the given steps in the next dialog of a kind, which is dismissed if they fail."""
    timers = []

    def arrange(kind: type[QDialog], steps):
        timers.append(timer := QTimer(interval=10))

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
    assert not any(timer.isActive() for timer in timers), "a dialog was expected"


def choose(box, text):
    steps = box.findText(text) - box.currentIndex()
    for _ in range(abs(steps)):
        QTest.keyClick(box, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
    assert box.currentText() == text


def click(button):
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)
    QApplication.processEvents()


def accept(dialog):
    click(dialog.import_button)


def page_text(dialog):
    return "\n".join(label.text() for label in dialog.page.findChildren(QLabel))


def import_file(desk, sheets, action=None):
    path = write_sheets(desk.folder / "erp.xlsx", sheets)
    desk.will_choose(path)
    (action or desk.window.menus.import_files).trigger()
    desk.document.settle()
    return path


def test_an_export_goes_from_the_start_page_to_the_solver_and_is_never_written_over(desk, in_dialog, monkeypatch):
    def review(dialog):
        assert "4 lines became 3 orders for 2 customers." in page_text(dialog)
        assert (dialog.targets, dialog.page.answers) == ({}, [])
        dialog.start.setTime(QTime(7, 30))
        click(dialog.solve_button)

    solved = []
    monkeypatch.setattr(desk.window.runner, "start", lambda: solved.append(desk.document.tables))
    desk.window.close_workbook()
    in_dialog(ImportDialog, review)
    path = write_sheets(desk.folder / "erp.xlsx", PLAIN["week.xlsx"])
    content = path.read_bytes()
    desk.window.files.open(path)
    assert solved[0]["Demands"].values("Order") == ["SO-1", "SO-2", "SO-3"]
    assert solved[0].setting("Plan start") == datetime(2027, 3, 16, 7, 30)
    assert (desk.document.path, desk.document.title, desk.document.modified) == (None, "erp plan", True)
    desk.will_choose(path)
    assert not desk.window.files.save()
    assert "never written over" in desk.messages[-1] and path.read_bytes() == content


def test_a_corrected_sheet_replaces_its_table_in_one_step_and_is_remembered(desk, in_dialog):
    def correct_sheet(sheet):
        choose(sheet.kind, "Orders")
        choose(sheet.meanings.boxes[3], "Quantity")
        choose(sheet.action, "Replace it")
        assert "2 lines became 2 orders" in sheet.preview.summary.text()
        sheet.accept()

    def correct(dialog):
        click(dialog.targets[Target.THIS_WORKBOOK])
        in_dialog(SheetDialog, correct_sheet)
        click(dialog.page.change_buttons[0])
        accept(dialog)

    def as_last_time(dialog):
        assert "read as last time" in page_text(dialog) and "Z2 → Quantity" in " ".join(page_text(dialog).split())

    before = desk.document.tables
    in_dialog(ImportDialog, correct)
    import_file(desk, {"Liste": ORDER_LINES})
    assert (desk.values("Demands", "Customer"), desk.values("Demands", "Mosaic")) == (["A", "B"], [30, 40])
    desk.document.undo_stack.undo()
    assert desk.document.tables is before
    in_dialog(ImportDialog, as_last_time)
    import_file(desk, {"Liste": ORDER_LINES})
    assert desk.document.tables is before


def test_a_new_week_drops_the_plan_and_offers_its_unserved_orders(desk, in_dialog):
    def carry(dialog):
        assert dialog.targets[Target.NEW_WEEK].isChecked()
        assert dialog.carry_over.text() == "&Carry over 2 unserved orders: “C” and “D”"
        dialog.carry_over.click()
        accept(dialog)

    partial_plan = replace(BEST_PLAN, trips=BEST_PLAN.trips[:1], terms=dict.fromkeys("AB", "FOB"))
    desk.document.edit_plan(partial_plan, "Edit")
    in_dialog(ImportDialog, carry)
    desk.will_answer("Don't save")
    import_file(desk, {"Orders": [("Order", "Customer", "Tile"), ("N-1", "A", 7)]}, desk.window.menus.new_week)
    assert (desk.values("Demands", "Customer"), desk.document.result) == (["A", "C", "D"], None)
    assert (desk.document.path, desk.document.title) == (None, "erp plan")
    desk.document.undo_stack.undo()
    desk.document.settle()
    assert (len(desk.rows("Demands")), desk.document.result.plan) == (4, partial_plan)


@pytest.mark.parametrize("answer", ["Save", "Cancel"])
def test_a_new_week_asks_about_last_weeks_unsaved_plan(desk, in_dialog, answer):
    desk.document.edit_plan(BEST_PLAN, "Edit")
    before = desk.path.read_bytes()
    in_dialog(ImportDialog, accept)
    desk.will_answer(answer)
    import_file(desk, numbered("1A"), desk.window.menus.new_week)
    has_saved = answer == "Save"
    assert (desk.path.read_bytes() != before, desk.document.result is None) == (has_saved, has_saved)


def test_the_columns_that_an_import_asks_for_are_shown(desk, in_dialog):
    def shown():
        names = set()
        for table in ("Vehicles", "Nodes", "Incoterms"):
            desk.show(table)
            names |= {desk.grid.table.sheet.headings[column] for column in desk.grid.table.columns}
        return names

    before = shown()
    in_dialog(ImportDialog, accept)
    import_file(desk, numbered("1A"))
    assert shown() - before == {"Max trips", "Loading (min)", "Service (min)", "Collected"}


def numbered_week(desk, in_dialog):
    """Four numbered orders, with a plan for them."""
    in_dialog(ImportDialog, accept)
    import_file(desk, numbered("1A 2B 3C 4D"), desk.window.menus.new_week)
    desk.window.runner.start()
    desk.qtbot.waitUntil(lambda: desk.document.result is not None and not desk.document.solving, timeout=120_000)


def numbered(orders):
    return {"Orders": [("Order", "Customer", "Tile"), *((f"N-{each[0]}", each[1], 2) for each in orders.split())]}


@pytest.mark.parametrize(("clicks", "left"), [(0, "12345"), (1, "1235"), (2, "12345")])
def test_the_same_weeks_export_updates_the_plan_and_names_what_it_lacks(desk, in_dialog, monkeypatch, clicks, left):
    def again(dialog):
        assert dialog.targets[Target.THIS_WORKBOOK].isChecked() and dialog.solve_button.text() == "Import and &update"
        for _ in range(clicks):
            dialog.remove_absent.click()
        assert dialog.remove_absent.isVisible() and dialog.remove_absent.isChecked() == (clicks == 1)
        assert dialog.remove_absent.text().startswith("1 order is not in this export: “N-4”.")
        click(dialog.solve_button)

    numbered_week(desk, in_dialog)
    trucks = desk.document.tables["Vehicles"]
    fleet = [("ID", "Count", "Capacity"), (trucks.values("ID")[0], 9, 99)]
    monkeypatch.setattr(UpdateDialog, "exec", lambda _: 1)
    in_dialog(ImportDialog, again)
    import_file(desk, {**numbered("1A 2B 3C 5A"), "Vehicles": fleet})
    assert desk.values("Demands", "Order") == [f"N-{number}" for number in left]
    assert desk.document.tables["Vehicles"].rows == trucks.rows
    assert desk.document.result.kept and not desk.document.result.evaluation.missing


@pytest.mark.parametrize("orders", ["4D 5A 6B", "1B 2C 3D 4A"], ids=["one is left over", "numbers start again"])
def test_an_export_of_mostly_other_orders_is_a_new_week(desk, in_dialog, orders):
    seen = []
    numbered_week(desk, in_dialog)
    in_dialog(ImportDialog, lambda d: seen.append((d.target, d.solve_button.text(), d.remove_absent.isVisible())))
    import_file(desk, numbered(orders))
    assert seen == [(Target.NEW_WEEK, "Import and &solve", False)]


def test_questions_are_answered_on_the_page(desk, in_dialog):
    def answer(dialog):
        _, town = dialog.page.answers
        town.setFocus()
        QTest.keyClicks(town, "Ankara")
        QTest.keyClick(town, Qt.Key.Key_Return)
        QApplication.processEvents()
        assert dialog.isVisible() and dialog.page.answers[1].currentText() == "Ankara, Türkiye"
        choose(dialog.page.answers[0], "Depots")
        QApplication.processEvents()
        accept(dialog)

    desk.window.close_workbook()
    in_dialog(ImportDialog, answer)
    import_file(desk, {"List": [("Code", "Town"), ("P1", "Qqqqzzz"), ("P2", "Bursa")]})
    assert desk.values("Nodes", "Type") == ["Depot", "Depot"]
    assert desk.values("Nodes", "Latitude") == pytest.approx([39.9, 40.2], abs=0.1)


def test_several_dropped_files_are_one_import_and_cancel_changes_nothing(desk, in_dialog):
    seen = []
    desk.window.close_workbook()
    in_dialog(ImportDialog, lambda dialog: seen.extend(sheet.mapping.kind for sheet in dialog.request.sheets))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in written(desk.folder, NETSIS)])
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    desk.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *buttons))
    desk.qtbot.waitUntil(lambda: bool(seen), timeout=30_000)
    assert (seen, desk.window.has_workbook) == (["Demands", "Depots", "Vehicles"], False)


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
