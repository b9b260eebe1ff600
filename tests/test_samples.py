from functools import partial

import pytest
from openpyxl import load_workbook

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.domain.diagnosis import obvious_causes
from mdvrp_desktop.domain.terms import INCOTERMS
from mdvrp_desktop.samples import samples
from mdvrp_desktop.solver import solve
from mdvrp_desktop.tables.scenarios import scenario_warnings
from mdvrp_desktop.workbook.files import open_workbook
from mdvrp_desktop.workbook.template import write_template
from tests.workbook.saving.helpers import cells

FOLDER = bundled_folder("sample_workbooks")


@pytest.mark.parametrize("sample", samples(), ids=lambda sample: sample.path.stem)
def test_a_sample_opens_cleanly_and_solves_completely(sample):
    opened = open_workbook(sample.path)
    assert [*opened.faults, *opened.warnings, *scenario_warnings(opened.tables), *obvious_causes(opened.problem)] == []
    assert solve(opened.problem, iterations=2000, workers=1).status in ("optimal", "feasible")


def test_the_export_week_uses_every_addition():
    problem = open_workbook(FOLDER / "export-week.xlsx").problem
    offers = [offer for order in problem.orders for offer in order.offers]
    assert {offer.term for offer in offers} == set(INCOTERMS)
    assert any(offer.recharge for offer in offers) and any("Insurance" in dict(offer.parts) for offer in offers)
    assert any(problem.may_collect(order) and problem.may_deliver(order) for order in problem.orders)
    assert any(map(problem.may_split, problem.orders)) and any(map(problem.may_go_by_carrier, problem.orders))
    assert {truck.returns for truck in problem.vehicles} == {True, False}
    assert all(truck.regulated for truck in problem.vehicles) and all(depot.weekly_hours for depot in problem.depots)


def test_in_the_export_week_a_term_decides_a_port():
    problem = open_workbook(FOLDER / "export-week.xlsx").problem
    order, truck = problem.order_by_id["SO-2101"], problem.vehicle_by_id["Bozüyük semi"]

    def cost(term, sailing):
        return order.offer(term).on(sailing, order.units).net + 2 * truck.cost_per_km * problem.km("BOZ", sailing.port)

    best = {term: min(problem.sailings_for(order), key=partial(cost, term)).port for term in ("FOB", "CFR")}
    assert best == {"FOB": "GEM", "CFR": "ALI"}


def test_the_plain_sample_has_three_sheets():
    assert load_workbook(FOLDER / "three-sheets.xlsx").sheetnames == ["Nodes", "Demands", "Vehicles"]


def test_the_shipped_template_is_current(tmp_path):
    write_template(fresh := tmp_path / "template.xlsx")
    assert cells(FOLDER / "template.xlsx", "Guide") == cells(fresh, "Guide")
    assert [table.headings for table in open_workbook(FOLDER / "template.xlsx").tables] == [
        table.headings for table in open_workbook(fresh).tables
    ]
