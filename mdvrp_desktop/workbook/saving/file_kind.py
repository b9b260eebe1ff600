"""The little that cannot be carried over: macros into an .xlsx file, and a signature past any change."""

from openpyxl.xml.constants import XLSM, XLSX

from mdvrp_desktop.language import tr
from mdvrp_desktop.workbook.saving.book import Book

_MACRO_SHEETS = ("xlMacrosheet", "xlIntlMacrosheet")


def fit_to_kind(book: Book, name: str, with_macros: bool) -> list[str]:
    """Make the book one that Excel opens under its new ending, and give a sentence for each loss."""
    package, losses = book.package, []
    package.set_content_type(book.part, XLSM if with_macros else XLSX)
    projects = [part for part in package if part.lower().endswith("/vbaproject.bin")]
    projects += package.targets(book.part, "vbaProject")
    macro_sheets = [sheet for sheet in book.sheets if sheet.kind in _MACRO_SHEETS]
    if not with_macros and (projects or macro_sheets):
        for part in projects:
            package.remove(book.part, part)
        book.vacated += macro_sheets
        losses.append(tr("The macros of {name} will be left out. To keep them, save as .xlsm.").format(name=name))
    for signatures in package.targets("", "origin"):
        package.remove("", signatures)
        losses.append(tr("The digital signature of {name} will be removed, as any change voids it.").format(name=name))
    return losses
