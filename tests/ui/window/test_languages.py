"""Choosing the window's language, with work in it."""

import sys

import pytest
from PySide6.QtCore import QEvent, QLocale
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QMenu

from mdvrp_desktop import language
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.ui import formatting, preferences, tasks
from mdvrp_desktop.ui.window import keeper as keeping
from mdvrp_desktop.ui.window import languages
from mdvrp_desktop.workbook import recovery
from mdvrp_desktop.workbook.files import open_workbook
from tests.ui.desk import BEST_PLAN, SHEETS, optimal_result, write_sheets


@pytest.fixture(autouse=True)
def _english_system(monkeypatch):
    monkeypatch.delenv(language.VARIABLE)
    monkeypatch.setattr(QLocale, "system", lambda: QLocale("en_GB"))
    yield
    languages.apply_language("en")
    QLocale.setDefault(QLocale("en_GB"))
    formatting._system_locale = None


@pytest.fixture
def keeper(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    keeper = keeping.WindowKeeper(tmp_path / "recovery")
    keeper.window.show()
    yield keeper
    keeper.window.document.undo_stack.setClean()
    keeper.window.close()
    tasks.stop_all()
    for each in (keeper.window, keeper):
        each.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def entries(window):
    menu = next(menu for menu in window.findChildren(QMenu) if menu.title().endswith(("(Dil)", "(Language)")))
    return {action.text(): action for action in menu.actions()}


def choose(keeper, name):
    entries(keeper.window)[name].trigger()
    QApplication.processEvents()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return keeper.window


def cancel_button():
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    return box.buttons()[0].text().replace("&", "")


def test_the_window_comes_back_in_turkish_with_its_unsaved_work(keeper, tmp_path):
    path, document = write_sheets(tmp_path / "week.xlsx", SHEETS), keeper.window.document
    keeper.window.files.open(path)
    document.set_tables(document.tables.with_setting("Currency", "TRY"), "Edit")
    document.settle()
    document.set_result(optimal_result(document.problem), "Solve")

    window = choose(keeper, "Türkçe")
    document = window.document
    assert window.isVisible() and window.menuBar().actions()[0].text().replace("&", "") == "Dosya"
    assert (cancel_button(), formatting.money(1250.5), formatting.percent(0.05)) == ("İptal", "1.250,50", "%5")
    assert (document.path, document.modified, document.tables.setting("Currency")) == (path, True, "TRY")
    assert (document.result.status, document.result.plan) == ("optimal", BEST_PLAN)
    assert len(list((tmp_path / "recovery").glob("*/work.json"))) == 1
    assert window.files.save() and open_workbook(path).result.plan == BEST_PLAN

    window = choose(keeper, "English")
    assert (window.document.modified, window.document.result.plan, cancel_button()) == (False, BEST_PLAN, "Cancel")


def test_a_bad_cell_is_explained_in_the_new_language(keeper):
    keeper.window.files.new()
    document = keeper.window.document
    trucks = document.tables[schema.VEHICLES].with_cells(
        {(0, 0): "Tır", (0, 1): parse_cell("çok", schema.VEHICLES.columns[1])}
    )
    document.set_tables(document.tables.with_tables(trucks), "Edit")
    [fault] = [fault for fault in choose(keeper, "Türkçe").document.faults if fault.table == "Vehicles"]
    assert fault.message.startswith("“çok”") and "sayı" in fault.message


def test_work_that_cannot_be_carried_over_stays_in_the_old_window(keeper, monkeypatch):
    def full_disk(*_):
        raise OSError("No space left")

    old, told = keeper.window, []
    old.files.new()
    monkeypatch.setattr(recovery.Autosave, "write", full_disk)
    monkeypatch.setattr(keeping, "tell", lambda _window, _title, text: told.append(text))
    assert choose(keeper, "Türkçe") is old and language.language() == "en"
    assert "No space left" in told[0] and languages.wanted_language() == "tr"


def test_the_variable_beats_the_choice_which_beats_the_system(monkeypatch):
    assert languages.wanted_language() == "en"
    monkeypatch.setattr(QLocale, "system", lambda: QLocale("tr_TR"))
    assert languages.wanted_language() == "tr"
    preferences.remember("language", "en")
    assert languages.wanted_language() == "en"
    monkeypatch.setenv(language.VARIABLE, "tr")
    assert languages.wanted_language() == "tr"


@pytest.mark.parametrize(("system", "code", "shown"), [("en_GB", "tr", "1.250,5"), ("tr_TR", "en", "1,250.5")])
def test_the_clipboard_keeps_the_systems_numbers_whatever_the_window_shows(system, code, shown):
    QLocale.setDefault(QLocale(system))
    languages.apply_language(code)
    assert (formatting.number(1250.5), formatting.spreadsheet_locale().name()) == (shown, system)
