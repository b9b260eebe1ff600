"""From a file of any supported kind to grids of raw cells."""

from pathlib import Path

from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.limits import MOST_BYTES
from mdvrp_desktop.workbook.disk import read_file
from mdvrp_desktop.workbook.grids.delimited import csv_grid
from mdvrp_desktop.workbook.grids.grid import Grid, Progress, Raw
from mdvrp_desktop.workbook.grids.refusals import memory_refusal
from mdvrp_desktop.workbook.grids.spreadsheets import is_spreadsheet, spreadsheet_grids

__all__ = ["TEXT_SUFFIXES", "Grid", "Progress", "Raw", "file_grids"]

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")


def file_grids(path: Path | str, progress: Progress | None = None) -> list[Grid]:
    """The sheets of one file. Its content tells its kind, since exports often have the wrong extension."""
    path = Path(path)
    try:
        data = _content(path)
        if is_spreadsheet(data):
            return spreadsheet_grids(data, progress or (lambda share, text: None))
        grid = csv_grid(path.stem, data)
    except MemoryError as error:
        raise memory_refusal() from error
    if grid.width < 2 and path.suffix.lower() not in TEXT_SUFFIXES:
        message = tr("“{name}” is not a workbook. Choose an .xlsx, .xlsm, .xls, .ods or .csv file.")
        raise WorkbookError(message.format(name=path.name))
    return [grid]


def _content(path: Path) -> bytes:
    if path.name.startswith("~$"):
        message = tr("“{name}” is only Excel's note that a workbook is open. Open “{workbook}”.")
        raise WorkbookError(message.format(name=path.name, workbook=path.name[2:]))
    try:
        if path.stat().st_size > MOST_BYTES:
            message = tr("“{name}” is larger than the limit of {limit} MB.")
            raise WorkbookError(message.format(name=path.name, limit=amount(MOST_BYTES / 1e6, 0)))
        if not path.is_file():
            raise WorkbookError(tr("“{path}” is not a file. Choose a workbook.").format(path=path))
        data = read_file(path)
    except FileNotFoundError as error:
        raise WorkbookError(tr("“{path}” does not exist. Check the name and the folder.").format(path=path)) from error
    except OSError as error:
        message = tr("“{name}” cannot be read: {cause}. Close any program that holds it, or open a copy.")
        raise WorkbookError(message.format(name=path.name, cause=error.strerror)) from error
    if not data and path.suffix.lower() not in TEXT_SUFFIXES:
        raise WorkbookError(tr("“{name}” is empty (0 bytes). Open another copy of it.").format(name=path.name))
    return data
