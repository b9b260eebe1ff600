import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import mdvrp_desktop as mdvrp
from tests.workbook.saving.helpers import make_file


def test_read_solve_write_and_write_again(tmp_path):
    path = str(make_file(tmp_path / "week.xlsx"))
    workbook = mdvrp.read_workbook(path)
    assert (workbook.result, workbook.warnings) == (None, ())
    result = mdvrp.solve(workbook.problem)
    assert mdvrp.write_workbook(path, workbook, result) == []
    assert mdvrp.write_workbook(path, workbook, result, truck_sheets=True) == []
    assert mdvrp.read_workbook(path).result == result
    assert (result.status, result.evaluation.cost.total) == ("optimal", 80)


def test_another_problems_result_is_saved_as_out_of_date(tmp_path):
    result = mdvrp.solve(mdvrp.read_workbook(make_file(tmp_path / "week.xlsx")).problem)
    other = make_file(tmp_path / "other.xlsx", {"Vehicles": [["ID", "Capacity", "Count"], ["Truck", 40, 2]]})
    mdvrp.write_workbook(other, mdvrp.read_workbook(other), result)
    assert mdvrp.read_workbook(other).result.status == "outdated"


def test_bad_input_raises_with_its_faults(tmp_path):
    with pytest.raises(mdvrp.InputError, match="Vehicles!B2") as raised:
        mdvrp.read_workbook(make_file(tmp_path / "week.xlsx", {"Vehicles": [["ID", "Capacity"], ["Truck", "big"]]}))
    assert all(isinstance(fault, mdvrp.Fault) for fault in raised.value.faults)
    with pytest.raises(mdvrp.InputError, match="does not exist"):
        mdvrp.read_workbook(tmp_path / "gone.xlsx")


def test_errors_come_back_whole_from_another_process(tmp_path):
    with pytest.raises(mdvrp.InputError) as raised:
        mdvrp.read_workbook(tmp_path / "gone.xlsx")
    assert pickle.loads(pickle.dumps(raised.value)).faults == raised.value.faults
    workbook = mdvrp.read_workbook(path := make_file(tmp_path / "week.xlsx"))
    path.write_bytes(b"changed")
    with pytest.raises(mdvrp.SaveError) as raised:
        mdvrp.write_workbook(path, workbook)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_every_public_name_exists_and_importing_the_package_loads_nothing():
    assert all(getattr(mdvrp, name).__name__ == name for name in mdvrp.__all__)
    subprocess.run([sys.executable, "-c", "import sys, mdvrp_desktop; assert 'numpy' not in sys.modules"], check=True)


def test_a_plan_shows_routes_of_stops_and_starts_another_run():
    problem = mdvrp.read_workbook(Path(__file__).parent / "cases/orders/two-orders-two-terms.xlsx").problem
    result = pickle.loads(pickle.dumps(mdvrp.solve(problem)))
    (route,), (collection,) = result.plan.routes, result.plan.collections
    assert isinstance(result, mdvrp.Result)
    assert (route.vehicle, route.depot, route.stops, route.stops[0].order) == ("T", "D", (("A", 0),), "SO1")
    assert (collection.stop.customer, collection.stop.part, collection.depot) == ("A", 0, "D")
    assert result.plan.terms == {"SO1": "CPT", "SO2": "EXW"}
    assert mdvrp.solve(problem, start=result.plan, should_stop=lambda: True).plan == result.plan
