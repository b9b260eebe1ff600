import errno
import os

import openpyxl
from PySide6.QtCore import QEvent, QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mdvrp_desktop.samples import samples
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.files import importing
from mdvrp_desktop.ui.window.main_window import MainWindow
from mdvrp_desktop.workbook import recovery
from mdvrp_desktop.workbook.files import open_workbook
from tests.ui.desk import SHEETS, write_sheets


def saved_x(path):
    return open_workbook(path).problem.place("A").x


def test_open_edit_solve_stop_save_reopen(desk):
    sample = max(samples(), key=lambda each: len(open_workbook(each.path).problem.places))
    original = sample.path.read_bytes()
    desk.will_choose(sample.path)
    desk.press("Ctrl+O")
    assert desk.document.path is None
    desk.activate()
    desk.enter(5, "Name", "=Harbour <b>")
    assert desk.window.isWindowModified()

    desk.click_solve()
    desk.qtbot.waitUntil(lambda: desk.document.shown_result is not None, timeout=60_000)
    desk.click_solve()
    desk.wait_for_solve()
    solved = desk.document.result
    assert solved.plan.trips
    assert solved.evaluation.valid

    desk.will_choose(desk.folder / "solved")
    desk.press("Ctrl+S")
    assert not desk.window.isWindowModified()
    desk.activate()
    desk.press("Ctrl+W")
    assert desk.window.start_page.isVisible()
    desk.window.files.open(preferences.recent_files()[0])
    assert desk.document.path == desk.folder / "solved.xlsx"
    assert (desk.document.result.plan, desk.document.result.status) == (solved.plan, solved.status)
    assert (desk.values("Nodes", "Name")[5], sample.path.read_bytes()) == ("=Harbour <b>", original)


def test_saving_takes_in_a_half_typed_cell(desk):
    desk.click(2, "X")
    desk.type("11")
    desk.press("Ctrl+S")
    assert saved_x(desk.path) == 11


def test_work_with_bad_cells_and_an_old_plan_can_be_saved(desk):
    desk.give_plan()
    desk.enter(2, "X", "east")
    desk.press("Ctrl+S")
    desk.window.files.open(desk.path)
    desk.activate()
    assert desk.values("Nodes", "X")[2].text == "east"
    desk.enter(2, "X", "10")
    assert len(desk.document.result.plan.trips) == 2


def test_unsaved_changes_can_be_kept_open_saved_or_given_up(desk):
    desk.enter(2, "X", "11")
    desk.will_answer("Cancel", "Save", "Don't")
    assert not desk.window.close()
    desk.window.files.open(desk.path)
    assert saved_x(desk.path) == 11
    desk.activate()
    desk.enter(2, "X", "12")
    desk.press("Ctrl+N")
    assert (saved_x(desk.path), desk.rows("Nodes"), desk.document.path) == (11, [], None)


def test_a_file_changed_on_disk_is_replaced_only_on_request_and_with_a_copy(desk):
    desk.enter(2, "X", "11")
    theirs = write_sheets(desk.path, {**SHEETS, "Notes": [("theirs",)]}).read_bytes()
    desk.will_answer("Cancel", "Replace")
    assert not desk.window.files.save()
    assert (desk.path.read_bytes(), desk.document.modified) == (theirs, True)
    assert desk.window.files.save()
    assert (saved_x(desk.path), (desk.folder / "week (original).xlsx").read_bytes()) == (11, theirs)


def test_a_change_made_in_excel_is_offered_on_coming_back(desk):
    bar = desk.window.reload_bar
    write_sheets(desk.path, {**SHEETS, "Vehicles": [("ID", "Capacity"), ("Lorry", 40)]})
    QApplication.sendEvent(desk.window, QEvent(QEvent.Type.ActivationChange))
    desk.qtbot.waitUntil(bar.isVisible)
    QTest.mouseClick(bar.button, Qt.MouseButton.LeftButton)
    assert (desk.values("Vehicles", "ID"), bar.isVisible()) == (["Lorry"], False)


def test_a_file_in_another_layout_is_imported_and_not_opened(desk, monkeypatch):
    offered = []
    monkeypatch.setattr(importing, "import_files", lambda paths, *_, **__: offered.extend(paths))
    other = write_sheets(desk.folder / "erp.xlsx", {"Liste": [("Cari", "Sevk"), ("A", 3)]})
    desk.window.files.open(other)
    assert (offered, desk.document.path) == ([other], desk.path)


def test_a_file_open_in_excel_offers_another_name(desk):
    desk.enter(2, "X", "11")
    (desk.folder / "~$week.xlsx").write_bytes(b"x")
    desk.will_choose(desk.folder / "other.xlsx")
    desk.will_answer("Save as")
    assert desk.window.files.save()
    assert "open in Excel" in desk.messages[0]
    assert (saved_x(desk.path), saved_x(desk.folder / "other.xlsx"), desk.document.title) == (10, 11, "other.xlsx")


def test_a_full_disk_can_be_tried_again(desk, monkeypatch):
    failures, fsync = [OSError(errno.ENOSPC, "No space left on device")], os.fsync

    def flush(descriptor):
        if failures:
            raise failures.pop()
        fsync(descriptor)

    desk.enter(2, "X", "11")
    monkeypatch.setattr(os, "fsync", flush)
    desk.will_answer("Try again")
    assert desk.window.files.save()
    assert ("no room" in desk.messages[0], saved_x(desk.path)) == (True, 11)


def test_export_writes_truck_sheets_to_a_copy(desk):
    desk.give_plan()
    desk.will_choose(desk.folder / "drivers.xlsx")
    desk.press("Ctrl+E")
    names = openpyxl.load_workbook(desk.folder / "drivers.xlsx").sheetnames
    assert sum("Truck #" in name for name in names) == 2
    assert (desk.document.path, desk.document.modified) == (desk.path, True)


def test_a_file_that_cannot_be_opened_is_a_message_and_the_workbook_stays(desk):
    (broken := desk.folder / "broken.xlsx").write_bytes(b"PK\x03\x04 nothing")
    assert not desk.window.files.open(broken)
    assert ("broken.xlsx" in desk.messages[0], desk.document.path) == (True, desk.path)


def test_a_dropped_file_opens(desk):
    other, data = write_sheets(desk.folder / "dropped.xlsx", SHEETS), QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(other))])
    none = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    desk.window.dropEvent(QDropEvent(QPointF(50, 50), Qt.DropAction.CopyAction, data, *none))
    desk.qtbot.waitUntil(lambda: desk.document.path == other)


def test_unsaved_work_is_offered_after_a_crash(desk):
    root = desk.folder / "recovery"
    desk.enter(2, "X", "11")
    assert desk.window.autosave.flush()
    (kept,) = root.iterdir()
    (root / "crashed").mkdir()
    for file in kept.iterdir():  # A copy has no running window to hold its lock.
        if file.name != "lock":
            (root / "crashed" / file.name).write_bytes(file.read_bytes())

    second = MainWindow(recovery_root=root)
    desk.will_answer("Recover", "Save")
    second.begin(None)
    assert (second.document.problem.place("A").x, second.document.modified) == (11, True)
    assert second.close()
    assert (saved_x(desk.path), recovery.leftovers(root)) == (11, [])


def test_saving_removes_the_recovery_files(desk):
    desk.enter(2, "X", "11")
    desk.window.autosave.flush()
    desk.press("Ctrl+S")
    assert list((desk.folder / "recovery").iterdir()) == []


def test_work_stays_in_the_window_and_goes_into_a_new_workbook_when_a_save_breaks(desk, monkeypatch):
    monkeypatch.setattr("mdvrp_desktop.workbook.saving.compose.Package", None)
    desk.give_plan()
    original, plan = desk.path.read_bytes(), desk.document.result.plan
    desk.will_answer("Cancel", "Save as", "Save")
    assert not desk.window.files.save()
    assert (desk.document.result.plan, desk.document.modified) == (plan, True)
    desk.will_choose(desk.folder / "new.xlsx")
    assert desk.window.files.save()
    assert open_workbook(desk.folder / "new.xlsx").result.plan == plan
    assert (desk.folder / "week.xlsx").read_bytes() == original
