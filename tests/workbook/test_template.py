import openpyxl
import pytest

from mdvrp_desktop.tables import schema
from mdvrp_desktop.workbook.files import open_workbook
from mdvrp_desktop.workbook.template import write_template
from tests.workbook.saving.helpers import edit_file
from tests.workbook.sheets import demands, offers


@pytest.fixture
def path(tmp_path):
    write_template(path := tmp_path / "new.xlsx")
    return path


def test_the_template_has_a_guide_every_column_and_dropdowns(path):
    book = openpyxl.load_workbook(path)
    assert book.sheetnames[:4] == ["Guide", "Nodes", "Demands", "Vehicles"]
    assert [cell.value for cell in book["Nodes"][1]] == [column.name for column in schema.NODES.columns[:13]]
    assert [cell.value for cell in book["Demands"][1]] == ["Customer", "Product A", "Product B"]
    rules = {(s.title, v.promptTitle): (v.type, v.formula1) for s in book for v in s.data_validations.dataValidation}
    assert rules["Nodes", "Type"] == ("list", '"Depot,Customer,Port"')
    assert rules["Nodes", "Latitude"] == ("decimal", "-90")
    assert rules["Demands", "Customer"] == ("list", "Nodes!$A$2:$A$5001")
    assert all(len(formula or "") <= 255 for _, formula in rules.values()), "Excel's limit"


def test_filling_in_the_three_required_sheets_is_enough(path):
    def fill(book):
        book["Nodes"].append(["W", "West", "Depot", 40, 29])
        book["Nodes"].append(["007", "Port", "Customer", 41, 29])
        book["Demands"].append(["007", 5, 2])
        book["Vehicles"].append(["Truck", 20])

    assert open_workbook(path).problem is None
    edit_file(path, fill)
    opened = open_workbook(path)
    assert (opened.faults, demands(opened.problem)) == ((), {"007": {"Product A": 5, "Product B": 2}})
    assert opened.problem.vehicles[0].regulated and opened.problem.settings.safety_margin == 0.5
    assert opened.problem.stock is None and not offers(opened.problem)
