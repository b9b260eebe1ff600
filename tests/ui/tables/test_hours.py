from datetime import datetime

import pytest

from mdvrp_desktop.tables.cells.hours import EXAMPLE
from mdvrp_desktop.ui.tables.hours_dialog import HoursDialog


@pytest.mark.parametrize(
    "text", [EXAMPLE, "Mon-Fri 22:00-05:00; Sun 24 hours", "06:00-09:00, 10:00-12:00, 15:00-24:00"]
)
def test_the_editor_gives_back_what_it_was_given(qtbot, text):
    qtbot.addWidget(dialog := HoursDialog(text))
    assert dialog.text() == text


def test_a_break_outside_the_day_cannot_be_accepted(qtbot):
    qtbot.addWidget(dialog := HoursDialog("Mon 08:00-11:00"))
    dialog.rows[0].breaks[0][0].setChecked(True)
    assert not dialog.ok.isEnabled() and "Monday" in dialog.fault.text()


def test_a_new_place_gets_hours_once_there_is_a_plan_start_and_the_editor_changes_them(desk):
    desk.show("Nodes")
    row = len(desk.values("Nodes", "ID"))
    desk.enter(row, "ID", "N")
    desk.enter(row, "Type", "Customer")
    assert not any(desk.values("Nodes", "Hours"))
    desk.show("Settings")
    desk.grid.table.set_cells({(desk.grid.table.sheet.keys.index("Plan start"), 1): datetime(2027, 3, 8)}, "Start")
    assert desk.values("Nodes", "Hours") == [*[None] * row, "Mon-Fri 08:00-18:00"]
    desk.show("Nodes")
    desk.enter(row + 1, "Type", "Customer")
    desk.enter(row + 1, "Type", "Port")
    assert desk.values("Nodes", "Hours")[-1] == "Mon-Sat 08:00-20:00"
    desk.click(row, "Hours")
    desk.press("Alt+Down")
    dialog = desk.grid.findChild(HoursDialog)
    dialog.rows[0].breaks[0][0].click()
    dialog.like_monday.click()
    dialog.ok.click()
    assert desk.values("Nodes", "Hours")[row] == "Mon-Fri 08:00-12:00, 13:00-18:00"
