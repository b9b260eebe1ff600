from mdvrp_desktop.domain.plan import Locks
from mdvrp_desktop.tables.locks import with_locks
from mdvrp_desktop.workbook.files import open_workbook
from tests.builders import trip
from tests.workbook.saving.helpers import cells, make_file, resaved


def test_locks_are_saved_and_removed(tmp_path):
    locks = Locks((trip("W", "BA"),), depots={"C": "E"}, vehicles={"C": "Truck", "D": "Truck"})
    opened = open_workbook(make_file(tmp_path / "week.xlsx"))
    locked = resaved(opened, *with_locks(opened.tables, locks))
    assert locked.problem.locks == locks
    assert not resaved(locked, *with_locks(locked.tables, Locks())).problem.locks


def test_a_pin_that_stays_keeps_the_planners_note(tmp_path):
    pins = [["Customer", "Depot", "Why"], ["A", "W", "habit"], ["B", "W", "contract"]]
    opened = open_workbook(path := make_file(tmp_path / "week.xlsx", {"Pins": pins}))
    resaved(opened, *with_locks(opened.tables, Locks(depots={"C": "E", "B": "E"})))
    assert cells(path, "Pins")[1:] == [["B", "E", "contract"], ["C", "E", None]]
