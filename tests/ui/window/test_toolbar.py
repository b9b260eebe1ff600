import pytest
from PySide6.QtWidgets import QApplication


@pytest.fixture(params=["en", "tr"])
def in_either_language(request):
    return request.getfixturevalue("turkish") if request.param == "tr" else None


@pytest.mark.parametrize("width", [1024, 1366])
def test_solve_and_update_stay_in_sight_on_a_small_screen(in_either_language, desk, width):
    bar = desk.window.menus.solve_bar
    desk.window.resize(width, 700)
    for step in (desk.give_plan, desk.document.begin_solve, lambda: desk.document.end_solve(None)):
        step()
        QApplication.processEvents()
        assert bar.button.isVisible() and bar.geometry().right() < width
        assert bar.width() >= bar.minimumSizeHint().width()
