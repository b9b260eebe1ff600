"""Sheets that openpyxl made, put into another workbook with their styles, names and parts."""

from collections.abc import Mapping
from datetime import datetime
from functools import cache
from typing import Any

from openpyxl import Workbook
from openpyxl.utils.datetime import to_excel

from mdvrp_desktop.workbook.saving.blank import without_cells
from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.markup import as_text, whole
from mdvrp_desktop.workbook.saving.package import Package
from mdvrp_desktop.workbook.saving.sheet import Sheet, cell_xml


def graft(book: Book, workbook: Workbook, before: Mapping[str, Sheet]) -> None:
    """Add all of `workbook`'s sheets: at the end, but for those that `before` gives a place by their name."""
    worksheets: list[Any] = workbook.worksheets
    # Asking for a style's number enters it in the workbook, so this comes before the styles are written.
    cells = [[(cell, cell.style_id) for cell in worksheet._cells.values()] for worksheet in worksheets]
    rows = [{row: dict(look) for row, look in worksheet.row_dimensions.items()} for worksheet in worksheets]
    donor = Book(without_cells(workbook))
    style = cache(lambda number: book.styles.adopt(donor.styles, number))
    for model, its_cells, its_rows in zip(donor.sheets, cells, rows, strict=True):
        content = book.in_dialect(donor.package.read(model.part).decode()).encode()
        sheet = book.add_sheet(model.name, content, donor.package.content_type(model.part), before.get(model.name))
        _copy_links(donor.package, model.part, book, sheet.part)
        for element in sheet.frame.iter():
            if element.tag == "col" and "style" in element.attrib:
                element.set("style", str(style(whole(element.get("style")))))
            elif "dxfId" in element.attrib:
                element.set("dxfId", str(book.styles.adopt_conditional(donor.styles, whole(element.get("dxfId")))))
        for cell, number in its_cells:
            if number or cell._value is not None:
                sheet.cells(cell.row)[cell.column] = _cell_xml(cell, style(number), book.epoch)
        for row, look in its_rows.items():
            sheet.cells(row)
            sheet.rows[row].attributes = look | ({"s": str(style(int(look["s"])))} if "s" in look else {})
        sheet.touched = True
        for name, scope in donor.names.items():
            if scope is model:
                book.add_name(name, sheet)


def _copy_links(donor: Package, model: str, book: Book, part: str) -> None:
    for link in donor.links(model):
        target = link.target
        if link.is_part:
            target = book.package.add(target, donor.read(target), donor.content_type(target))
            _copy_links(donor, link.target, book, target)
        book.package.link(part, link._replace(type=book.in_dialect(link.type), target=target))


def _cell_xml(cell: Any, style: int, epoch: datetime) -> str:
    if cell.data_type == "f":
        return f' s="{style}"><f>{as_text(cell._value[1:])}</f></c>'
    is_date = cell.data_type == "d" and cell._value is not None
    return cell_xml(to_excel(cell._value, epoch) if is_date else cell._value, style)  # type: ignore[no-untyped-call]
