"""Write sample_workbooks/. Run it from anywhere: python scripts/build_samples.py"""

import json
from collections.abc import Iterator
from pathlib import Path

from export_week import export_week, three_sheets
from openpyxl import load_workbook
from openpyxl.styles import Alignment, Font

from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.distances import with_roads
from mdvrp_desktop.tables.scenarios import ALLOWED_TERMS, Change, Scenario, with_scenario
from mdvrp_desktop.tables.table import Table, Tables
from mdvrp_desktop.workbook.files import open_workbook, prepare_save
from mdvrp_desktop.workbook.template import write_template

ROOT = Path(__file__).resolve().parent.parent
CASES, FOLDER = ROOT / "tests" / "cases", ROOT / "sample_workbooks"
RECONSTRUCTED = (
    "A reconstruction of a case in G. Özden-Gürçan and S. Köse, “Solving multi-depot vehicle routing problem with "
    "incoterms: A case study for export logistics”, Sigma J Eng Nat Sci 44(2), 2026. Twelve places and their allowed "
    "terms are the study's. Its other inputs were not available: its routes guided the orders, the trucks and the "
    "rates, the km come from coordinates, and the stock, the holding costs and node 13 are made up. So the totals "
    "are not the published ones."
)
GEONAMES = "The orders are invented. Town names and positions are from GeoNames (geonames.org), under CC BY 4.0."
INVENTED = (
    "The towns and ports are real. The company, its dealers and buyers, the orders, the opening hours, the sailings "
    "and all rates are invented: book nothing by them. Quantities are pallets."
)


def study_cases() -> tuple[Tables, Tables]:
    """The second case differs in its allowances alone, and each holds the other as a scenario."""
    first = open_workbook(CASES / "paper" / "case1-3depots-13nodes.xlsx").tables
    twelve = open_workbook(CASES / "paper" / "case2-3depots-12nodes.xlsx").tables[schema.ALLOWANCES]
    last_row = first[schema.ALLOWANCES].rows[-1].cells
    second = first.with_tables(twelve.with_rows_inserted(len(twelve.rows), [last_row]))
    return (
        with_scenario(first, Scenario("Terms of case 2", tuple(allowances(second[schema.ALLOWANCES])))),
        with_scenario(second, Scenario("Terms of case 1", tuple(allowances(first[schema.ALLOWANCES])))),
    )


def allowances(table: Table) -> Iterator[Change]:
    for customer, *ticks in (row.cells for row in table.rows):
        terms = "/".join(term for term, tick in zip(table.across, ticks, strict=True) if tick)
        yield Change(ALLOWED_TERMS, str(customer), value=terms)


def write_sample(path: Path, tables: Tables, title: str, about: str) -> None:
    """The credit stands in the workbook itself, so that it travels with every copy."""
    prepare_save(path, tables).commit()
    book = load_workbook(path)
    book.properties.title, book.properties.description = title, about
    if tables[schema.SETTINGS].is_empty and sum(not table.is_empty for table in tables) == 3:  # and no more than that
        del book[schema.SETTINGS.name]
        book.save(path)
        return
    sheet = book.create_sheet("About")
    sheet["A1"], sheet["A2"] = title, about
    sheet["A1"].font, sheet["A2"].alignment = (
        Font(name="Calibri", size=14, bold=True),
        Alignment(wrap_text=True, vertical="top"),
    )
    sheet.column_dimensions["A"].width, sheet.row_dimensions[2].height = 80, 110
    book.save(path)


def main() -> None:
    first, second = study_cases()
    hundred = with_roads(open_workbook(CASES / "export" / "export-100.xlsx").tables).with_setting("Currency", "EUR")
    samples = [
        ("three-sheets.xlsx", three_sheets(), "The towns are real, and the orders are invented.", "Three plain sheets",
         "Places, orders and trucks: all that a plan needs."),
        ("study-case-1.xlsx", first, RECONSTRUCTED, "The study, case 1",
         "A reconstruction: 3 depots and 10 customers, solved in a moment."),
        ("study-case-2.xlsx", second, RECONSTRUCTED, "The study, case 2",
         "The same reconstruction with other allowed terms."),
        ("export-week.xlsx", export_week(), INVENTED, "An export week in full",
         "20 orders for dealers and buyers abroad, with ports, sailings and drivers' hours."),
        ("hundred-orders.xlsx", hundred, GEONAMES, "A week of 100 orders",
         "4 depots, 7 products and a mixed fleet across Türkiye."),
    ]  # fmt: skip
    for name, tables, about, title, _ in samples:
        write_sample(FOLDER / name, tables, title, about)
    index = [{"file": name, "title": title, "description": description} for name, _, _, title, description in samples]
    (FOLDER / "index.json").write_text(json.dumps(index, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
    write_template(FOLDER / "template.xlsx")


if __name__ == "__main__":
    main()
