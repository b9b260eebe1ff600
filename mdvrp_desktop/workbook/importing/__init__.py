"""Bringing exports in any layout into the tables: every sheet of every file at once, with an account of each row."""

from mdvrp_desktop.workbook.importing.importer import run_import
from mdvrp_desktop.workbook.importing.request import Request, Sheet, guessed_request, read_sheets
from mdvrp_desktop.workbook.importing.review import Account, Question, Review

__all__ = [
    "Account", "Question", "Request", "Review", "Sheet", "guessed_request", "read_sheets", "run_import",
]  # fmt: skip
