from itertools import count

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt, QTimer
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication, QFileDialog, QStyle

from mdvrp_desktop.reports.options import PrintOptions, Watch
from mdvrp_desktop.reports.pages.compose import compose
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.printing import dialog as module
from mdvrp_desktop.ui.printing.choices import Choices
from mdvrp_desktop.ui.printing.dialog import PrintDialog
from mdvrp_desktop.ui.printing.preview import Preview
from mdvrp_desktop.workbook.files import open_workbook
from tests.reports.plans import export_week, week, week_of_orders
from tests.ui.desk import SHEETS, optimal_result, write_sheets


@pytest.fixture
def document(tmp_path):
    opened, document = open_workbook(write_sheets(tmp_path / "week.xlsx", SHEETS)), Document()
    document.load(opened.tables, optimal_result(opened.problem))
    document.set_file(tmp_path / "week.xlsx", "week")
    return document


@pytest.fixture
def open_dialog(qtbot, document):
    def show():
        dialog = PrintDialog(document)
        qtbot.addWidget(dialog)
        dialog.show()
        return dialog

    return show


def sheets(qtbot, dialog):
    qtbot.waitUntil(dialog.print_button.isEnabled)
    return [page.sheet for page in dialog.preview.pages]


def press(qtbot, button):
    qtbot.keyClick(button, Qt.Key.Key_Space)


def answer(monkeypatch, question, path):
    monkeypatch.setattr(QFileDialog, question, lambda *_: (str(path), ""))


def test_the_preview_follows_the_choices(qtbot, open_dialog):
    dialog = open_dialog()
    assert len(sheets(qtbot, dialog)) == 5
    assert dialog.position.text() == "Page 1 of 5 · Overview: Delivery plan"
    press(qtbot, dialog.choices.overview)
    dialog.choices.trucks.setCurrentRow(0)
    press(qtbot, dialog.choices.trucks)
    assert not dialog.print_button.isEnabled()
    assert sheets(qtbot, dialog) == ["Loading list: East", "Route sheet: Truck #2"]


def test_the_preview_paints_the_page(qtbot, open_dialog):
    dialog = open_dialog()
    sheets(qtbot, dialog)

    def shows_the_heading():
        image = dialog.preview.viewport().grab().toImage()
        return min(image.pixelColor(image.width() // 2, y).lightness() for y in range(image.height() // 4)) < 128

    qtbot.waitUntil(shows_the_heading)


def test_with_nothing_chosen_nothing_can_be_printed(qtbot, open_dialog):
    dialog = open_dialog()
    sheets(qtbot, dialog)
    press(qtbot, dialog.choices.overview)
    press(qtbot, dialog.choices.no_trucks)
    qtbot.waitUntil(lambda: not dialog.preview.pages)
    assert not dialog.print_button.isEnabled()
    assert not dialog.pdf_button.isEnabled()


def test_a_pdf_has_the_choices_and_they_are_remembered(qtbot, open_dialog, monkeypatch, tmp_path):
    dialog = open_dialog()
    qtbot.keyClicks(dialog.choices.company, "Tiles & <Co>")
    qtbot.keyClick(dialog.choices.paper, Qt.Key.Key_Down)
    press(qtbot, dialog.choices.loading_lists)
    sheets(qtbot, dialog)
    answer(monkeypatch, "getSaveFileName", tmp_path / "out")
    press(qtbot, dialog.pdf_button)
    pages = PdfReader(tmp_path / "out.pdf").pages
    assert [(page.mediabox.width, "Tiles & <Co>" in page.extract_text()) for page in pages] == [(612, True)] * 3
    assert not dialog.isVisible()
    again = open_dialog()
    options = again.choices.options("")
    assert (options.company, options.paper, options.loading_lists) == ("Tiles & <Co>", "Letter", False)


def test_a_failed_save_is_explained_and_the_dialog_stays(qtbot, open_dialog, monkeypatch, tmp_path):
    dialog, messages = open_dialog(), []
    monkeypatch.setattr(module, "tell", lambda parent, title, text: messages.append(text))
    sheets(qtbot, dialog)
    answer(monkeypatch, "getSaveFileName", tmp_path / "gone" / "out.pdf")
    press(qtbot, dialog.pdf_button)
    assert "does not exist" in messages[0]
    assert dialog.isVisible()


def test_a_bad_logo_stops_printing_until_it_is_removed(qtbot, open_dialog, monkeypatch, tmp_path):
    dialog = open_dialog()
    sheets(qtbot, dialog)
    answer(monkeypatch, "getOpenFileName", tmp_path / "week.xlsx")
    press(qtbot, dialog.choices.choose_logo)
    qtbot.waitUntil(lambda: not dialog.preview.pages)
    press(qtbot, dialog.choices.remove_logo)
    assert len(sheets(qtbot, dialog)) == 5


def test_the_printer_gets_the_range_of_pages_asked_for(qtbot, open_dialog, monkeypatch, tmp_path):
    def choose(system_dialog):
        system_dialog.printer().setOutputFileName(str(tmp_path / "printer.pdf"))
        system_dialog.printer().setFromTo(4, 5)
        return 1

    monkeypatch.setattr(QPrintDialog, "exec", choose)
    dialog = open_dialog()
    sheets(qtbot, dialog)
    press(qtbot, dialog.print_button)
    titles = [page.extract_text().splitlines()[1] for page in PdfReader(tmp_path / "printer.pdf").pages]
    assert titles == ["Truck #1", "Truck #2"]


@pytest.mark.parametrize(("sent", "words"), [(0, None), (1, "1 page of 5"), (2, "2 pages of 5"), (5, "5 pages of 5")])
def test_a_cancelled_job_says_what_the_printer_got(qtbot, open_dialog, monkeypatch, tmp_path, sent, words):
    path, messages = tmp_path / "printer.pdf", []

    def choose(system_dialog):
        system_dialog.printer().setOutputFileName(str(path))
        return 1

    def cancelling(task):
        steps = count()

        def should_stop():
            task.cancelled = next(steps) == sent
            return task.cancelled

        return Watch(should_stop=should_stop)

    dialog = open_dialog()
    sheets(qtbot, dialog)
    monkeypatch.setattr(QPrintDialog, "exec", choose)
    monkeypatch.setattr("mdvrp_desktop.ui.printing.dialog._watch", cancelling)
    monkeypatch.setattr("mdvrp_desktop.ui.printing.dialog.tell", lambda parent, title, text: messages.append(text))
    press(qtbot, dialog.print_button)
    assert (len(PdfReader(path).pages) if path.exists() else 0) == sent
    assert [words in message for message in messages] == [True] * bool(sent)
    assert dialog.isVisible()


def test_an_edit_just_before_printing_marks_the_pages(qtbot, document, open_dialog, monkeypatch, tmp_path):
    changed = SHEETS | {"Vehicles": [("ID", "Capacity", "Count"), ("Truck", 30, 2)]}
    document.set_tables(open_workbook(write_sheets(tmp_path / "changed.xlsx", changed)).tables, "Edit")
    dialog = open_dialog()
    sheets(qtbot, dialog)
    answer(monkeypatch, "getSaveFileName", tmp_path / "out.pdf")
    press(qtbot, dialog.pdf_button)
    assert {"OUT OF DATE" in page.extract_text() for page in PdfReader(tmp_path / "out.pdf").pages} == {True}


def test_the_main_window_says_where_the_pdf_went(desk, qtbot):
    def save():
        dialog = QApplication.activeModalWidget()
        try:
            sheets(qtbot, dialog)
            press(qtbot, dialog.pdf_button)
        finally:
            dialog.reject()

    desk.give_plan()
    desk.will_choose(desk.folder / "monday.pdf")
    QTimer.singleShot(0, save)
    desk.window.print_sheets()
    assert desk.window.toast.text() == f"Saved monday.pdf in {desk.folder}."


def test_a_trucks_row_has_room_for_its_box_and_a_click_on_its_name_unticks_it(qtbot, open_dialog):
    dialog = open_dialog()
    trucks = dialog.choices.trucks
    row = trucks.visualItemRect(trucks.item(1))
    assert row.height() >= trucks.style().pixelMetric(QStyle.PixelMetric.PM_IndicatorHeight, None, trucks) + 4
    qtbot.mouseClick(trucks.viewport(), Qt.MouseButton.LeftButton, pos=row.center())
    assert dialog.choices.options("").trucks == {0}


@pytest.mark.parametrize(("plan", "offered"), [(week, False), (week_of_orders, True)])
def test_the_hauliers_list_and_its_prices_are_offered_only_where_there_is_a_haulier(qtbot, plan, offered):
    problem, result = plan()
    choices = Choices(problem, result)
    qtbot.addWidget(choices)
    choices.show()
    press(qtbot, choices.truck_sheets)
    assert choices.haulier_list.isVisible() == choices.options("").haulier_list == offered
    assert choices.show_costs.isEnabled() == offered
    choices.haulier_list.setChecked(False)
    assert not choices.options("").haulier_list
    assert not choices.show_costs.isEnabled()


@pytest.mark.parametrize(("plan", "offered", "trucks"), [(week_of_orders, False, 3), (export_week, True, 2)])
def test_the_board_and_the_booking_list_are_offered_only_where_they_apply(qtbot, plan, offered, trucks):
    choices = Choices(*plan())
    qtbot.addWidget(choices)
    choices.show()
    assert choices.board.isVisible() == choices.options("").board == offered
    assert choices.booking_list.isVisible() == choices.options("").booking_list == offered
    assert choices.trucks.count() == trucks


def test_the_preview_shows_the_board_upright_among_the_other_pages(qtbot):
    preview = Preview()
    qtbot.addWidget(preview)
    preview.resize(500, 300)
    preview.show()
    preview.show_pages(compose(*export_week(), PrintOptions(), Watch()))
    bar, tops = preview.verticalScrollBar(), {}
    for value in range(0, bar.maximum() + 1, 5):
        bar.setValue(value)
        tops.setdefault(preview.current, value)
    assert list(tops) == list(range(len(preview.pages)))
    assert tops[2] - tops[1] < 0.6 * (tops[3] - tops[2])
    preview.stop()
