"""A small workbook as rows, to vary one thing at a time."""

import openpyxl

from mdvrp_desktop.domain.fingerprint import fingerprint
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.workbook.reading import Grid, read_grids, tables_from

CLEAN = {
    "Nodes": [
        ["ID", "Name", "Type", "Latitude", "Longitude"],
        ["D1", "Çan", "Depot", 40.03, 27.05],
        ["İZM", "İzmir", "Customer", 38.42, 27.14],
        ["C2", "Bursa", "Customer", 40.19, 29.06],
        [7, "Ankara", "Customer", 39.92, 32.85],
    ],
    "Demands": [["Customer", "Tile", "Şap"], ["İZM", 1250, 2.5], ["C2", 30, None], [7, None, 40]],
    "Capacities": [["Depot", "Tile", "Şap"], ["D1", 5000, "unlimited"]],
    "Holding costs": [["Depot", "Tile", "Şap"], ["D1", 0.5, 1.25]],
    "Vehicles": [["ID", "Capacity", "Count", "Fixed cost"], ["Semi", 2000, 2, 150], ["Van", 100, 1, 40]],
    "Incoterms": [["Term", "Cost per unit"], ["FOB", 30], ["CFR", 45]],
    "Allowances": [["Customer", "FOB", "CFR"], ["İZM", "x", "x"], ["C2", None, "x"], [7, "x", None]],
}
MATRIX = [
    ["From", "D1", "İZM", "C2", 7],
    ["D1", 0, 10, 20, 30],
    ["İZM", 10, 0, 40, 50],
    ["C2", 20, 40, 0, 60],
    [7, 30, 50, 60, 0],
]


def varied(**sheets):
    """The clean workbook with these sheets replaced; None removes one. An underscore in a name is a space."""
    merged = CLEAN | {name.replace("_", " "): rows for name, rows in sheets.items()}
    return {name: rows for name, rows in merged.items() if rows is not None}


def with_cell(rows, row, column, value):
    changed = [list(cells) for cells in rows]
    changed[row][column] = value
    return changed


def with_column(rows, *cells):
    return [[*row, cell] for row, cell in zip(rows, cells, strict=True)]


def grid(rows, name="Sheet1"):
    width = max(map(len, rows), default=0)
    raw = [["" if cell is None else float(cell) if type(cell) is int else cell for cell in row] for row in rows]
    return Grid(name, [row + [""] * (width - len(row)) for row in raw])


def tables_of(sheets):
    return tables_from([grid(rows, name) for name, rows in sheets.items()])


def read_tables(path):
    return tables_from(read_grids(path))


def built(**sheets):
    return build_problem(tables_of(varied(**sheets)))


def problem_of(**sheets):
    problem, faults = built(**sheets)
    assert [str(fault) for fault in faults] == []
    return problem


def faults_of(**sheets):
    return [f"{fault.severity} {fault}" for fault in built(**sheets)[1]]


def demands(problem):
    return {order.id: order.quantities for order in problem.orders}


def offers(problem):
    return {order.id: order.offers for order in problem.orders if order.offers}


def facts(problem):
    return fingerprint(problem), problem.places, problem.products, problem.order_by_id


def assert_same_as_clean(outcome, warnings=0, **clean):
    problem, faults = outcome
    assert [fault.severity for fault in faults] == ["warning"] * warnings, list(map(str, faults))
    assert facts(problem) == facts(problem_of(**clean))


def write_xlsx(path, sheets, edit=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(path)
    return path
