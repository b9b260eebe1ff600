import gc

import pytest
from PySide6.QtCore import QLocale

from mdvrp_desktop.ui import preferences, tasks


@pytest.fixture(autouse=True)
def _own_settings(tmp_path):
    preferences.use_folder(tmp_path / "settings")
    QLocale.setDefault(QLocale("en_GB"))


@pytest.fixture(autouse=True)
def _garbage_on_the_gui_thread(qapp):
    """As in the app: a background thread must not be the one to destroy Qt's objects."""
    gc.disable()
    yield
    tasks.stop_all()
    gc.collect(0)
    gc.enable()


@pytest.fixture
def bare_desk(qtbot, tmp_path, monkeypatch):
    """The main window at its start page, and a user to work it."""
    from tests.ui.desk import Desk

    desk = Desk(qtbot, tmp_path, monkeypatch)
    yield desk
    desk.leave()


@pytest.fixture
def desk(bare_desk):
    """With a small workbook open."""
    bare_desk.window.files.open(bare_desk.path)
    bare_desk.activate()
    return bare_desk


@pytest.fixture
def week(bare_desk):
    """A planner with numbered orders."""
    from tests.ui import orders, planning

    planner = planning.Planner(bare_desk, orders.SHEETS, orders.PLAN)
    yield planner
    planner.close_menus()
