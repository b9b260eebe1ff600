import pickle
import subprocess
import sys

import pytest

import mdvrp_desktop as mdvrp
from tests.workbook.saving.helpers import make_file, optimal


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
    result = optimal(mdvrp.read_workbook(make_file(tmp_path / "week.xlsx")).problem)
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
