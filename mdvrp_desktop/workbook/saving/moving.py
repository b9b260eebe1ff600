"""Move a sheet's rows and columns as a spreadsheet would, with everything that refers to them."""

import re
from copy import copy

from openpyxl.cell.cell import Cell
from openpyxl.formatting.formatting import ConditionalFormattingList
from openpyxl.formula.translate import Translator
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.worksheet.cell_range import MultiCellRange
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.xml.constants import MAX_COLUMN

from mdvrp_desktop.workbook.saving.book import Book, cells_of
from mdvrp_desktop.workbook.saving.excel_tables import move_table
from mdvrp_desktop.workbook.saving.references import Move, Rename


def apply_move(book: Book, move: Move) -> None:
    sheet = book.workbook[move.sheet]
    merged = [area for old in sheet.merged_cells.ranges if (area := _merged_area(move, old.coord))]
    for old in list(sheet.merged_cells.ranges):
        sheet.unmerge_cells(old.coord)
    _move_cells(sheet, move)
    book.numbers[sheet].follow(move)
    for area in merged:
        sheet.merge_cells(area)
    _move_sizes(sheet, move)
    _move_ranges(sheet, move)
    for table in sheet.tables.values():
        move_table(book, sheet, table, move)
    for extension in book.extensions.get(sheet, ()):
        grow = extension.find("{*}sparklineGroups") is None
        for element in extension.iterfind(".//{*}sqref"):
            element.text = _areas(move, element.text or "", grow) or element.text
    _follow(book, move)


def rename_sheet(book: Book, sheet: Worksheet, name: str) -> None:
    _follow(book, Rename(sheet.title, name))
    sheet.title = name


def _follow(book: Book, move: Move | Rename) -> None:
    for sheet in book.workbook.worksheets:
        _rewrite_formulas(book, sheet, move)
    for name in book.workbook.defined_names.values():
        name.value = move.formula(name.value or "", "")
    book.moves.append(move)


def formula_text(cell: Cell) -> str:
    formula = cell.value
    return (formula.text or "") if isinstance(formula, ArrayFormula) else formula if isinstance(formula, str) else ""


def _merged_area(move: Move, old: str) -> str | None:
    """A merge down rows that change would hide their cells, so it is undone."""
    _, top, _, bottom = range_boundaries(old)
    assert top and bottom
    return None if move.rows.disturbs((top, bottom), top != bottom) else move.area(old)


def _move_cells(sheet: Worksheet, move: Move) -> None:
    cells = cells_of(sheet)
    rows = {row: move.rows.line(row) for row in {row for row, _ in cells}}
    columns = {column: move.columns.line(column) for column in {column for _, column in cells}}
    old = list(cells.values())
    cells.clear()
    for cell in old:
        if (row := rows[cell.row]) and (column := columns[cell.column]):
            cell.row, cell.column = row, column
            cells[row, column] = cell
            if cell.data_type == "f" and isinstance(array := cell.value, ArrayFormula):
                array.ref = move.area(array.ref) or cell.coordinate


def _move_sizes(sheet: Worksheet, move: Move) -> None:
    heights = dict(sheet.row_dimensions)
    sheet.row_dimensions.clear()
    for old, height in heights.items():
        if row := move.rows.line(old):
            height.index = row
            sheet.row_dimensions[row] = height
    if move.columns.idle:
        return
    widths = list(sheet.column_dimensions.values())
    sheet.column_dimensions.clear()
    last = max([*move.columns.before, move.columns.start])
    for width in widths:
        width.reindex()
        assert width.min and width.max
        # One entry may stand for a run of columns: those of the table are taken one by one, the rest together.
        for old in range(width.min, min(width.max, max(width.min, last + 1)) + 1):
            if span := move.columns.span((old, width.max if old > last else old), whole=False):
                moved = copy(width)
                moved.index, moved.min, moved.max = get_column_letter(span[0]), span[0], min(span[1], MAX_COLUMN)
                sheet.column_dimensions[moved.index] = moved


def _move_ranges(sheet: Worksheet, move: Move) -> None:
    validations = sheet.data_validations
    for validation in validations.dataValidation:
        validation.sqref = MultiCellRange(_areas(move, str(validation.sqref)))
    validations.dataValidation = [validation for validation in validations.dataValidation if validation.sqref]
    formats, sheet.conditional_formatting = sheet.conditional_formatting, ConditionalFormattingList()
    for entry in formats:
        for rule in entry.rules if (areas := _areas(move, str(entry.sqref))) else ():
            rule.formula = [_anchored(move, text, str(entry.sqref), areas) for text in rule.formula]
            sheet.conditional_formatting.add(areas, rule)
    if sheet.auto_filter.ref:
        sheet.auto_filter.ref = move.area(sheet.auto_filter.ref)
        sheet.auto_filter.sortState = None
    if sheet.print_area:
        sheet.print_area = _areas(move, " ".join(map(str, sheet._print_area.ranges))).split()  # type: ignore[attr-defined]


def _anchored(move: Move, formula: str, old_areas: str, new_areas: str) -> str:
    """A conditional format's formula is written for its first cell, whichever row comes to stand there."""
    old, new = (areas.split()[0].partition(":")[0] for areas in (old_areas, new_areas))
    if re.search(r"\$\d", formula):
        return move.formula(formula, move.sheet)
    return str(Translator(f"={formula}", old).translate_formula(new))[1:]


def _rewrite_formulas(book: Book, sheet: Worksheet, move: Move | Rename) -> None:
    def moved(text: str) -> str:
        return move.formula(text, sheet.title)

    for cell in cells_of(sheet).values():
        if cell.data_type == "f" and (text := formula_text(cell)):
            if isinstance(cell.value, ArrayFormula):
                cell.value.text = moved(text)
            else:
                cell.value = moved(text)
    for name in sheet.defined_names.values():
        name.value = moved(name.value or "")
    for validation in sheet.data_validations.dataValidation:
        validation.formula1 = validation.formula1 and moved(validation.formula1)
        validation.formula2 = validation.formula2 and moved(validation.formula2)
    for extension in book.extensions.get(sheet, ()):
        for element in extension.iterfind(".//{*}f"):
            element.text = moved(element.text or "")


def _areas(move: Move, areas: str, grow: bool = True) -> str:
    return " ".join(filter(None, (move.area(area, grow) for area in areas.split())))
