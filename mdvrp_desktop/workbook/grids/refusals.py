"""Reasons for not reading a spreadsheet that several kinds of file share."""

from collections.abc import Iterator
from contextlib import contextmanager

from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.limits import MOST_CELLS_IN_FILE, MOST_SHEETS


def password_refusal() -> WorkbookError:
    return WorkbookError(
        tr("The workbook is protected by a password. Save a copy without the password, and open that.")
    )


def damage_refusal() -> WorkbookError:
    return WorkbookError(
        tr("The file is damaged, or is not a workbook. If Excel opens it, save it again as .xlsx and open that copy.")
    )


def memory_refusal() -> WorkbookError:
    return WorkbookError(
        tr(
            "The file takes too much memory or time to read: it is too large, or damaged. Copy the tables that you "
            "need into a new workbook."
        )
    )


def too_many_cells() -> str:
    message = tr("The workbook has more than {limit} cells. Copy the tables that you need to a new one.")
    return message.format(limit=amount(MOST_CELLS_IN_FILE))


def check_sheet_count(count: int) -> None:
    if count > MOST_SHEETS:
        message = tr("The workbook has more than {limit} sheets. Copy the tables that you need to a new one.")
        raise WorkbookError(message.format(limit=amount(MOST_SHEETS)))


@contextmanager
def refusing_damage() -> Iterator[None]:
    """A damaged file can make a parser raise anything."""
    try:
        yield
    except WorkbookError:
        raise
    except MemoryError as error:
        raise memory_refusal() from error
    except Exception as error:
        raise damage_refusal() from error
