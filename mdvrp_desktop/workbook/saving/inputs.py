"""The tables written into a workbook: in place where the planner's sheet can take the edits, else on a new sheet."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.worksheet.worksheet import Worksheet

from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.tables.table import Source, Table, Tables
from mdvrp_desktop.workbook.saving.book import Book, StoredValue, cells_of
from mdvrp_desktop.workbook.saving.moving import formula_text, rename_sheet
from mdvrp_desktop.workbook.saving.new_sheets import fill_sheet
from mdvrp_desktop.workbook.saving.origin import Origin
from mdvrp_desktop.workbook.saving.own_sheets import Alignment, SheetEdit
from mdvrp_desktop.workbook.saving.record import LastValue
from mdvrp_desktop.workbook.saving.references import BROKEN
from mdvrp_desktop.workbook.saving.staleness import depending_on
from mdvrp_desktop.workbook.saving.sums import add_up
from mdvrp_desktop.workbook.text_cells import put, unescaped


@dataclass
class Outcome:
    last_values: list[LastValue] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    """What the planner should know, though nothing is lost."""
    losses: list[str] = field(default_factory=list)


def write_inputs(book: Book, tables: Tables, origin: Origin, replaced: Iterable[str], anew: Collection[str]) -> Outcome:
    """`replaced` names the result sheets that are gone, and `anew` the tables that must go on a new sheet."""
    outcome, changed = Outcome(), set[SheetCell]()
    sources = {table.name: table.source for table in origin.tables if table.source and book.source}
    inputs = {name: list(_input_formulas(book, source)) for name, source in sources.items()}
    earlier = {book.workbook[last.sheet][last.cell]: last.value for last in origin.last_values if book.source}
    broken = _broken_formulas(book)
    for table in tables:
        if table.name not in sources:
            if table.spec.required or table.across or not table.is_empty:
                _write_new_sheet(book, table)
        elif (alignment := Alignment(table, sources[table.name])).is_unchanged and table.name not in anew:
            continue
        elif alignment.fits and table.name not in anew:
            edit = SheetEdit(book, alignment)
            edit.apply()
            changed |= edit.changed
            if edit.moves_side_content:
                outcome.losses.append(
                    f"What stands beside the table on the sheet {edit.sheet.title} will be deleted or sorted "
                    "along with the table's rows."
                )
        else:
            old_name = alignment.source.sheet
            _write_new_sheet(book, table, old := book.workbook[old_name])
            del inputs[table.name]
            outcome.notices.append(
                f"Your changes cannot be written into the layout of the sheet {old_name}. It will be kept as "
                f"{old.title} and no longer read, and the table will stand on a new sheet, {table.name}."
            )
    stale = depending_on(book, changed, replaced)
    earlier |= {cell: _value_of(value) for cell in stale if (value := book.values.pop(cell, None))}
    input_formulas = [cell for cells in inputs.values() for cell in cells]
    _remember(outcome, input_formulas, earlier, stale)
    add_up(book, stale.difference(input_formulas))
    if newly_broken := sorted(map(_place, _broken_formulas(book) - broken)):
        outcome.losses.append(f"The formulas in {listed(newly_broken)} refer to deleted cells, and will show {BROKEN}.")
    return outcome


def _write_new_sheet(book: Book, table: Table, old: Worksheet | None = None) -> None:
    """A sheet that is in the way is kept under another name, unless it is empty."""
    old = old or _sheet_named(book, table.name)
    position = None if old is None else book.workbook.index(old)
    if old is not None and book.is_filled(old):
        rename_sheet(book, old, book.free_name(f"{old.title[:20]} (original)"))
    elif old is not None:
        book.workbook.remove(old)
    if namesake := _sheet_named(book, table.name):
        rename_sheet(book, namesake, book.free_name(f"{namesake.title} (original)"))
    fill_sheet(book, book.workbook.create_sheet(table.name, position), table)


def _sheet_named(book: Book, name: str) -> Worksheet | None:
    return next((sheet for sheet in book.workbook.worksheets if sheet.title.lower() == name.lower()), None)


def _input_formulas(book: Book, source: Source) -> Iterable[SheetCell]:
    rows = {source.header_row, *source.cells_by_row}
    for (row, column), cell in cells_of(book.workbook[source.sheet]).items():
        if cell.data_type == "f" and (source.reshaped or (row - 1 in rows and column - 1 in source.index_by_column)):
            yield cell


def _remember(
    outcome: Outcome, inputs: Iterable[SheetCell], earlier: Mapping[SheetCell, object], stale: set[SheetCell]
) -> None:
    """An input whose formula is out of date is left for the spreadsheet to calculate, and its last value is noted."""
    places = []
    for cell in inputs:
        in_sheet = cells_of(cell.parent).get((cell.row, cell.column)) is cell  # type: ignore[arg-type]
        if not (in_sheet and cell.data_type == "f" and cell in earlier):
            continue
        if BROKEN in formula_text(cell):
            put(cell, earlier[cell])
            outcome.losses.append(f"The formula in {_place(cell)} refers to deleted cells, and will become its value.")
        else:
            outcome.last_values.append(LastValue(cell.parent.title, cell.coordinate, earlier[cell], cell.number_format))
            places += [_place(cell)] * (cell in stale)
    if places:
        outcome.notices.append(
            f"The formulas in {listed(places)} depend on cells that you changed, and only a spreadsheet can "
            "calculate them. Their old values are used here until you open the workbook in Excel and save it."
        )


def _value_of(stored: StoredValue) -> object:
    if stored.type == "n":
        return float(stored.text)
    return stored.text == "1" if stored.type == "b" else unescaped(stored.text)


def _broken_formulas(book: Book) -> set[SheetCell]:
    return {cell for cell in book.formulas() if BROKEN in formula_text(cell)}


def _place(cell: SheetCell) -> str:
    return f"{cell.parent.title}!{cell.coordinate}"
