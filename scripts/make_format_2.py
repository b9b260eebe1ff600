"""Write tests/cases/format-2.xlsx: a workbook that uses every column that format 2 added, with a plan written out here.

Once format 2 is released, the file is never made again, for it stands for the workbooks that planners keep.
"""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from openpyxl import Workbook

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Pickup, Plan, Trip, Truck
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.workbook.files import open_workbook, prepare_save

TARGET = Path(__file__).resolve().parent.parent / "tests" / "cases" / "format-2.xlsx"
TUESDAY = datetime(2027, 3, 9)
# fmt: off
SHEETS: dict[str, Sequence[Sequence[object]]] = {
    "Nodes": [
        ("ID", "Name", "Type", "X", "Y", "Service (min)", "Opens", "Closes", "Trucks", "Hours", "Lunch break",
         "Loading (min)"),
        ("W", "West works", "Depot", 0, 0, None, None, None, None, "Pzt-Cmt 06:00-22:00", None, 45),
        ("E", "East works", "Depot", 200, 0),
        ("A", "Ada Yapı", "Customer", 30, 40, 30, "08:00-17:00", None, "Van"),
        ("B", "Boğaz Seramik", "Customer", 170, 40, 20, None, None, None, "Mon-Fri 08:00-18:00", "12:00-13:00"),
        ("C", "Cem İnşaat", "Customer", 200, 60, None, "22:00", "26:00"),
        ("F", "Fırat Ticaret", "Customer", 900, 0),
        ("N", "North quay", "Port", 0, 90, 60),
        ("S", "South quay", "Port", 200, -120, 60),
    ],
    "Demands": [
        ("Order", "Customer", "Tile", "Mosaic", "Terms", "Ready", "Not before", "Due", "Carrier price", "Note",
         "Destination", "May split"),
        ("SO-1", "A", 2, None, "DAP", None, None, TUESDAY, None, "Gate 2"),
        ("SO-1", "A", None, 1),
        ("SO-2", "A", 1, None, "DAP", 2),
        ("SO-3", "B", 20, 10, "CPT/DAP", None, TUESDAY, None, None, None, None, "yes"),
        ("SO-4", "B", 6, None, "FCA"),
        ("SO-5", "C", 4),
        ("SO-6", "F", 1, None, "CPT", None, None, None, 150),
        ("SO-7", "Carmel Tiles", 12, None, "FOB/CFR", None, None, None, None, None, "Haifa", "no"),
    ],
    "Vehicles": [
        ("ID", "Capacity", "Count", "Fixed cost", "Max trips", "Available from", "Available until", "Cost per hour",
         "Returns", "Drivers' hours"),
        ("Semi", 20, 2, 100, 2, None, datetime(2027, 3, 12, 18), 5),
        ("Van", 4, 1, 40, None, "07:00", None, None, None, "none"),
        ("Hired", 20, 1, 200, None, None, None, None, "no"),
    ],
    "Sailings": [
        ("ID", "Port", "Destination", "Opens", "Cut-off", "Freight per unit", "Freight per shipment",
         "Port charges per unit", "Port charges per shipment"),
        ("HAI-1", "N", "Haifa", TUESDAY, datetime(2027, 3, 11, 16), 40, 25, 2, 90),
        ("HAI-2", "S", "Haifa", None, datetime(2027, 3, 12, 12), 30),
    ],
    "Incoterms": [
        ("Term", "Cost per unit", "Collected", "Order"),
        ("FCA", 1, "yes"),
        ("FOB", 2),
        ("CFR", 2),
        ("CPT",),
        ("DAP", 4),
        ("DAP", 3, "no", "SO-2"),
    ],
    "Allowances": [("Customer", "DAP"), ("C", "x")],
    "Export costs": [("Operation", "Per unit", "Order"), ("Main carriage", 2), ("Main carriage", 5, "SO-3")],
    "Pins": [
        ("Customer", "Order", "Depot", "Sailing"),
        ("A", None, "W"),
        (None, "SO-4", "E"),
        ("Carmel Tiles", None, None, "HAI-1"),
    ],
    "Locked routes": [
        ("Route", "Vehicle", "Trip", "Depot", "Customer", "Order", "Load"),
        (1, "Semi", 1, "E", "C", "SO-5"),
        (1, "Semi", 2, "W", "B", "SO-3", 1),
    ],
    "Locked loads": [
        ("Customer", "Order", "Load", "Product", "Quantity"),
        ("B", "SO-3", 1, "Tile", 14),
        ("B", "SO-3", 2, "Tile", 6),
        ("B", "SO-3", 2, "Mosaic", 10),
    ],
    "Scenarios": [("Scenario", "Change", "For", "Value"), ("SO-3 collected", "Allowed terms", "SO-3", "FCA")],
    "Settings": [
        ("Setting", "Value"),
        ("Plan start", datetime(2027, 3, 8, 6)),
        ("Unit", "pallets"),
        ("Split oversize orders", "yes"),
        ("Drivers' hours", "AETR"),
        ("Safety margin (min)", 30),
        ("Estimate distances by", "roads"),
        ("Road km factor", 1.05),
    ],
}
PLAN = Plan(
    trips=(
        Trip(Truck("Van"), "W", (Load("SO-1"), Load("SO-2"))),
        Trip(Truck("Semi", 1), "E", (Load("SO-5"),)),
        Trip(Truck("Semi", 1), "W", (Load("SO-3", 1),)),
        Trip(Truck("Semi", 2), "E", (Load("SO-3", 2),)),
        Trip(Truck("Hired"), "W", (Load("SO-7"),)),
    ),
    collections=(Pickup(Load("SO-4"), "E"),),
    terms={"SO-1": "DAP", "SO-2": "DAP", "SO-3": "DAP", "SO-4": "FCA", "SO-5": "DAP", "SO-6": "CPT", "SO-7": "FOB"},
    by_carrier=(Pickup(Load("SO-6"), "E"),),
    cuts={"SO-3": ({"Tile": 14.0}, {"Tile": 6.0, "Mosaic": 10.0})},
    sailings={"SO-7": "HAI-1"},
)
# fmt: on
ASSUMES = ("Only these loads of SO-3 were tried.",)


def main() -> int:
    book = Workbook(write_only=True)
    for name, rows in SHEETS.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    with TemporaryDirectory() as folder:
        book.save(inputs := Path(folder) / "inputs.xlsx")
        opened = open_workbook(inputs)
        if opened.problem is None or opened.faults:
            raise SystemExit("\n".join(map(str, opened.faults)))
        result = Result("feasible", PLAN, evaluate(opened.problem, PLAN), assumes=ASSUMES)
        TARGET.unlink(missing_ok=True)
        prepare_save(TARGET, opened.tables, opened.problem, result, origin=opened.origin).commit()
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
