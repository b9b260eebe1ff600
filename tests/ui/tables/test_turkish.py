import pytest
from PySide6.QtWidgets import QApplication

from mdvrp_desktop.language import ENGLISH, TURKISH
from mdvrp_desktop.ui.window.languages import apply_language
from tests.ui.desk import SHEETS, Desk, write_sheets

TOWNS = ["Bursa", "Ceyhan", "Çanakkale", "Iğdır", "Isparta", "İnegöl", "İzmir", "Zile"]


@pytest.fixture
def desk(qtbot, tmp_path, monkeypatch):
    """A window in Turkish, on a system in English."""
    apply_language(TURKISH)
    desk = Desk(qtbot, tmp_path, monkeypatch)
    nodes = [*SHEETS["Nodes"], *((town, "Customer", town, 5, n) for n, town in enumerate(sorted(TOWNS)))]
    desk.window.files.open(write_sheets(desk.path, SHEETS | {"Nodes": nodes}))
    desk.activate()
    yield desk
    desk.leave()
    apply_language(ENGLISH)


def test_names_headings_and_choices_are_turkish_and_the_cells_keep_their_keys(desk):
    model = desk.grid.table
    assert desk.tables.switcher.buttons["Nodes"].text() == "Noktalar"
    assert {"Kod", "Ad", "Tür"} <= set(map(model.heading, range(model.columnCount())))
    assert "Müşteri" in model.sheet.choices(0, model.spec.index("Type"))
    desk.enter(2, "Type", "lim")
    assert (desk.values("Nodes", "Type")[2], model.look(2, model.spec.index("Type")).text) == ("Port", "Liman")


def test_a_problem_names_its_table_and_column_in_turkish(desk):
    desk.show("Vehicles")
    desk.enter(0, "Capacity", "abc")
    line = desk.tables.problems.lines.item(0).text()
    assert line.startswith("Araçlar") and "Kapasite" in line


def test_sorting_follows_the_turkish_alphabet(desk):
    desk.click(0, "ID")
    desk.tables.commands.sort_up.trigger()
    assert [name for name in desk.values("Nodes", "ID") if name in TOWNS] == TOWNS


@pytest.mark.parametrize(("typed", "town"), [("ine", "İnegöl"), ("IGD", "Iğdır"), ("can", "Çanakkale")])
def test_find_and_the_list_of_choices_need_no_turkish_keys(desk, typed, town):
    desk.press("Ctrl+F")
    desk.type(typed)
    assert desk.grid.currentIndex().data() == town
    desk.show("Demands")
    desk.click(0, "Customer")
    desk.type(typed)
    desk.press("Down", "Return")
    assert desk.values("Demands", "Customer")[0] == town


def test_the_clipboard_has_the_spreadsheets_numbers_and_the_cell_the_windows(desk):
    desk.show("Vehicles")
    desk.enter(0, "Capacity", "20,5")
    desk.click(0, "Capacity")
    desk.press("Ctrl+Shift+C")
    assert QApplication.clipboard().text().split() == ["Kapasite", "20.5"]
    desk.paste("1,250")
    assert desk.values("Vehicles", "Capacity") == [1250]
