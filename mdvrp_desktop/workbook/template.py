"""An empty workbook to fill in: every table, with dropdowns, checks and a short guide."""

from collections.abc import Sequence
from pathlib import Path

from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.worksheet import Worksheet

from mdvrp_desktop.domain.terms import INCOTERMS
from mdvrp_desktop.language import for_tr, language, tr
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.defaults import new_workbook
from mdvrp_desktop.tables.table import Cell, Table
from mdvrp_desktop.workbook.saving.atomic import write_atomically
from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.errors import SaveError
from mdvrp_desktop.workbook.saving.new_sheets import INK, NewSheets, fit_to_page_width

_PRODUCTS = (for_tr("Product A"), for_tr("Product B"))
_STEPS = (
    for_tr(
        "In Nodes, list your depots and customers, with their latitude and longitude. "
        "Or leave those blank and fill in Distances."
    ),
    for_tr(
        "In Demands, give each customer's order. Rename Product A and Product B, there and in Capacities and Holding "
        "costs, and add a column for each further product."
    ),
    for_tr("In Vehicles, list your trucks."),
    for_tr(
        "Save, open the workbook in MDVRP Desktop, and press Solve. "
        "Every other sheet is optional: leave it empty or delete it. Click a cell for a hint on its column."
    ),
)
_REQUIRED_TAB = "2E7D32"


def write_template(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        message = tr("The template is an .xlsx workbook. Name it {name}.xlsx.")
        raise SaveError(message.format(name=path.stem or tr("template")))
    new, tables = NewSheets(Book.empty()), _empty_tables()
    _write_guide(new.workbook.create_sheet(tr("Guide")), tables)
    for table in tables:
        sheet = new.add_table(table, language(), every_column=True)
        if table.spec.required:
            sheet.sheet_properties.tabColor = _REQUIRED_TAB
    new.graft()
    write_atomically(path, new.book.to_bytes())


def _empty_tables() -> list[Table]:
    across = {Entity.PRODUCT: tuple(map(tr, _PRODUCTS)), Entity.TERM: INCOTERMS, Entity.NODE: (), None: ()}
    usual = new_workbook()
    settings: list[Sequence[Cell]] = [
        (name, usual.setting(name) or column.default) for name, column in schema.SETTING_VALUES.items()
    ]
    return [
        Table.new(spec, across[spec.across], settings if spec is schema.SETTINGS else ())
        for spec in sorted(schema.SCHEMA, key=lambda spec: not spec.required)
        if spec not in (schema.LOCKED_ROUTES, schema.LOCKED_LOADS, schema.IMPORT_COLUMNS)
    ]


def _write_guide(sheet: Worksheet, tables: Sequence[Table]) -> None:
    def heading(text: str, size: int = 12) -> None:
        sheet.cell(sheet.max_row + 2 if sheet["A1"].value else 1, 1, text).font = Font(
            name="Calibri", size=size, bold=True, color=INK
        )

    def line(label: str, text: str) -> None:
        sheet.append([label, text])
        for cell in sheet[sheet.max_row]:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
        sheet.row_dimensions[sheet.max_row].height = 15 * (1 + len(text) // 100) + 2

    heading(tr("MDVRP Desktop: how to fill in this workbook"), size=15)
    heading(tr("Four steps"))
    for number, step in enumerate(_STEPS, start=1):
        line(tr("Step {number}").format(number=number), tr(step))
    heading(tr("The sheets"))
    for table in tables:
        line(table.title, " ".join([tr("Required.")] * table.spec.required + [tr(table.spec.help)]))
    for spec in (table.spec for table in tables if table.spec.required):
        heading(tr("Columns that you can add to {table}").format(table=spec.title))
        for column in (column for column in spec.columns if column.since > 1):
            line(column.title, tr(column.help))
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 24, 100
    sheet.sheet_view.showGridLines = False
    fit_to_page_width(sheet)
