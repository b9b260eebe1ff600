"""Write tests/cases/format-2.xlsx: a solved workbook that uses every column that format 2 added.

Once format 2 is released, the file is never made again, for it stands for the workbooks that planners keep.
"""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from openpyxl import Workbook

from mdvrp_desktop.cli import main as mdvrp

TARGET = Path(__file__).resolve().parent.parent / "tests" / "cases" / "format-2.xlsx"
TUESDAY = datetime(2027, 3, 9)
# fmt: off
SHEETS: dict[str, Sequence[Sequence[object]]] = {
    "Nodes": [
        ("ID", "Name", "Type", "X", "Y", "Service (min)", "Opens", "Closes", "Trucks"),
        ("W", "West works", "Depot", 0, 0),
        ("E", "East works", "Depot", 200, 0),
        ("A", "Ada Yapı", "Customer", 30, 40, 30, "08:00-17:00", None, "Van"),
        ("B", "Boğaz Seramik", "Customer", 170, 40, 20),
        ("C", "Cem İnşaat", "Customer", 200, 60, None, "22:00", "26:00"),
        ("F", "Fırat Ticaret", "Customer", 900, 0),
    ],
    "Demands": [
        ("Order", "Customer", "Tile", "Mosaic", "Terms", "Ready", "Not before", "Due", "Carrier price", "Note"),
        ("SO-1", "A", 2, None, "DAP", None, None, TUESDAY, None, "Gate 2"),
        ("SO-1", "A", None, 1),
        ("SO-2", "A", 1, None, "DAP", 2),
        ("SO-3", "B", 20, 10, "CPT/DAP", None, TUESDAY),
        ("SO-4", "B", 6, None, "FCA"),
        ("SO-5", "C", 4),
        ("SO-6", "F", 1, None, "CPT", None, None, None, 150),
    ],
    "Vehicles": [
        ("ID", "Capacity", "Count", "Fixed cost"),
        ("Semi", 20, 3, 100),
        ("Van", 4, 1, 40),
    ],
    "Incoterms": [
        ("Term", "Cost per unit", "Collected", "Order"),
        ("FCA", 1, "yes"),
        ("CPT",),
        ("DAP", 4),
        ("DAP", 3, "no", "SO-2"),
    ],
    "Allowances": [("Customer", "DAP"), ("C", "x")],
    "Export costs": [("Operation", "Per unit", "Order"), ("Main carriage", 2), ("Main carriage", 5, "SO-3")],
    "Pins": [("Customer", "Order", "Depot"), ("A", None, "W"), (None, "SO-4", "E")],
    "Locked routes": [("Route", "Vehicle", "Depot", "Customer", "Order"), (1, "Semi", "E", "C", "SO-5")],
    "Scenarios": [("Scenario", "Change", "For", "Value"), ("SO-3 collected", "Allowed terms", "SO-3", "FCA")],
    "Settings": [
        ("Setting", "Value"),
        ("Plan start", datetime(2027, 3, 8, 6)),
        ("Unit", "pallets"),
        ("Split oversize orders", "yes"),
    ],
}
# fmt: on


def main() -> int:
    book = Workbook(write_only=True)
    for name, rows in SHEETS.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    with TemporaryDirectory() as folder:
        book.save(inputs := Path(folder) / "inputs.xlsx")
        TARGET.unlink(missing_ok=True)
        return mdvrp(["solve", str(inputs), "-o", str(TARGET)])


if __name__ == "__main__":
    raise SystemExit(main())
