"""The bytes of a saved workbook: the opened file, with the tables' edits, the result sheets and the plan."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from pathlib import Path

from openpyxl import Workbook

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.tables.versions import versioned
from mdvrp_desktop.workbook.grids import Progress
from mdvrp_desktop.workbook.reading.extras import doubtful_names
from mdvrp_desktop.workbook.saving.book import Book, UnloadableError, empty_book, load_book
from mdvrp_desktop.workbook.saving.errors import SaveError
from mdvrp_desktop.workbook.saving.inputs import Outcome, write_inputs
from mdvrp_desktop.workbook.saving.losses import losses
from mdvrp_desktop.workbook.saving.new_sheets import fit_to_page_width
from mdvrp_desktop.workbook.saving.origin import Origin
from mdvrp_desktop.workbook.saving.package import open_package
from mdvrp_desktop.workbook.saving.proofreading import misread_tables
from mdvrp_desktop.workbook.saving.record import SHEET_NAME, Record, sheet_digest, write_record
from mdvrp_desktop.workbook.saving.stored_plan import StoredPlan
from mdvrp_desktop.workbook.saving.xlsx import to_bytes

_LOADED, _EDITED, _WRITTEN = 0.35, 0.45, 0.65  # the share of the time that has passed


@dataclass(frozen=True)
class Draft:
    """All that goes into a saved workbook."""

    path: Path
    tables: Tables
    solved: tuple[Problem, Result] | None
    origin: Origin
    add_sheets: Callable[[Workbook, Problem, Result], object] | None
    progress: Progress


def compose(draft: Draft) -> tuple[bytes, Outcome]:
    """A table that the planner's layout would not give back as it is goes on a sheet of its own."""
    edited = any(table is not draft.origin.tables[table.name] for table in draft.tables)
    draft = replace(draft, tables=versioned(draft.tables))
    content, outcome = _attempt(draft)
    draft.progress(_WRITTEN, "Checking the file")
    misread = misread_tables(content, draft.tables) if edited else set()
    if misread and draft.origin.content:
        second = _attempt(replace(draft, progress=lambda share, text: None), anew=misread)
        if (still_misread := misread_tables(second[0], draft.tables)) < misread:
            (content, outcome), misread = second, still_misread
    if misread:
        outcome.notices.append(
            f"Not all of {listed(sorted(misread))} will be read again as it stands here, though all is saved. "
            "A row without an ID, or a product called Customer, can be the cause."
        )
    draft.progress(1.0, "Checking the file")
    return content, outcome


def _attempt(draft: Draft, anew: Collection[str] = ()) -> tuple[bytes, Outcome]:
    origin, solved, progress = draft.origin, draft.solved, draft.progress
    book = _load(draft.path, origin, lambda share: progress(share * _LOADED, "Reading the workbook"))
    workbook, own = book.workbook, origin.own_sheets
    active = workbook.active.title if workbook.active else ""
    keep_results = bool(book.source and origin.unread_plan and not solved)
    replaced = [name for name in own.names if name in workbook and not (keep_results and name in own.results)]
    for name in replaced:
        workbook.remove(workbook[name])

    progress(_LOADED, "Writing the tables")
    outcome = write_inputs(book, draft.tables, origin, replaced, anew)
    if origin.name:
        outcome.losses[:0] = losses(origin.name, book.source, draft.path)
    if book.source and own.adopted:
        outcome.notices.append(
            f"You have written in {listed(own.adopted)}. That is kept as it stands, and will not follow the plan."
        )

    before = set(workbook.sheetnames)
    if solved and draft.add_sheets:
        draft.add_sheets(workbook, *solved)
    results = [(sheet.title, sheet_digest(sheet)) for sheet in workbook.worksheets if sheet.title not in before]
    results += [entry for entry in own.record.result_sheets if keep_results and entry[0] in own.results]
    stored = StoredPlan.of(*solved) if solved else origin.unread_plan
    record = Record(results, outcome.last_values, doubtful_names(draft.tables))
    if stored or record.last_values or record.real_names:
        sheet = workbook.create_sheet(book.free_name(SHEET_NAME))
        fit_to_page_width(sheet)
        write_record(sheet, record, stored.to_rows() if stored else [])
    _activate(workbook, active)
    return to_bytes(book, lambda share: progress(_EDITED + share * (_WRITTEN - _EDITED), "Writing the file")), outcome


def _load(path: Path, origin: Origin, on_progress: Callable[[float], None]) -> Book:
    with_macros = path.suffix.lower() == ".xlsm"
    try:
        if source := open_package(origin.content):
            return load_book(source, with_macros, on_progress)
    except UnloadableError:
        pass  # the tables are saved alone, and the planner is told so
    if with_macros:
        raise SaveError(f"There are no macros to keep. Save {path.name} as {path.stem}.xlsx.")
    return empty_book()


def _activate(workbook: Workbook, name: str) -> None:
    """Select one sheet only, for Excel types into every selected sheet at once."""
    visible = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"] or workbook.worksheets
    chosen = next((sheet for sheet in visible if sheet.title == name), visible[0])
    chosen.sheet_state = "visible"
    workbook.active = chosen
    for view in workbook.views:
        view.firstSheet = 0
    for sheet in workbook.worksheets:
        sheet.sheet_view.tabSelected = sheet is chosen
