"""The bytes of a saved workbook: the opened file, with the tables' edits, the result sheets and the plan."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from pathlib import Path

from openpyxl import Workbook

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.revisions import Revisions
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.tables.versions import versioned
from mdvrp_desktop.workbook.grids import Progress
from mdvrp_desktop.workbook.reading.extras import doubtful_names
from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.dispatch_rows import revision_rows
from mdvrp_desktop.workbook.saving.errors import SaveError
from mdvrp_desktop.workbook.saving.file_kind import fit_to_kind
from mdvrp_desktop.workbook.saving.following import drop_vacated
from mdvrp_desktop.workbook.saving.inputs import Outcome, write_inputs
from mdvrp_desktop.workbook.saving.new_sheets import NewSheets, fit_to_page_width
from mdvrp_desktop.workbook.saving.origin import Origin
from mdvrp_desktop.workbook.saving.package import Package, is_package
from mdvrp_desktop.workbook.saving.proofreading import misread_tables
from mdvrp_desktop.workbook.saving.record import SHEET_NAME, Record, sheet_digest, write_record
from mdvrp_desktop.workbook.saving.scenario_plans import ScenarioPlans, scenario_rows
from mdvrp_desktop.workbook.saving.sheet import Sheet
from mdvrp_desktop.workbook.saving.stored_plan import Rows, StoredPlan

_EDITED, _JOINED, _WRITTEN = 0.2, 0.35, 0.5  # the share of the time that has passed


@dataclass(frozen=True)
class Draft:
    """All that goes into a saved workbook."""

    path: Path
    tables: Tables
    solved: tuple[Problem, Result] | None
    origin: Origin
    add_sheets: Callable[[Workbook, Problem, Result], object] | None
    progress: Progress
    scenario_plans: ScenarioPlans = field(default_factory=dict)
    revisions: Revisions = field(default_factory=Revisions)


def compose(draft: Draft) -> tuple[bytes, Outcome]:
    """A table that the planner's layout would not give back as it is goes on a sheet of its own."""
    edited = any(table is not draft.origin.tables[table.name] for table in draft.tables)
    draft = replace(draft, tables=versioned(draft.tables))
    content, outcome = _attempt(draft)
    draft.progress(_WRITTEN, tr("Checking the file"))
    try:
        misread = misread_tables(content, draft.tables) if edited else set()
    except Exception as error:
        if isinstance(error, SaveError) or is_package(draft.origin.content):
            raise
        misread = set()  # a new workbook is the last resort, and is better saved unchecked than not at all
        outcome.notices.append(tr("The workbook could not be checked. Open it again to see that all is there."))
    if misread and is_package(draft.origin.content):
        second = _attempt(replace(draft, progress=lambda share, text: None), anew=misread)
        if (still_misread := misread_tables(second[0], draft.tables)) < misread:
            (content, outcome), misread = second, still_misread
    if misread:
        notice = tr(
            "Not all of {tables} will be read again as it stands here, though all is saved. A row without an ID, or "
            "a product called Customer, can be the cause."
        )
        outcome.notices.append(notice.format(tables=listed([draft.tables[name].title for name in sorted(misread)])))
    draft.progress(1.0, tr("Checking the file"))
    return content, outcome


def _attempt(draft: Draft, anew: Collection[str] = ()) -> tuple[bytes, Outcome]:
    origin, solved, progress = draft.origin, draft.solved, draft.progress
    progress(0.0, tr("Writing the tables"))
    in_place, own = is_package(origin.content), origin.own_sheets
    book = Book(Package(origin.content)) if in_place else Book.empty()
    losses = fit_to_kind(book, origin.name, with_macros=draft.path.suffix.lower() == ".xlsm")
    keep_results = bool(in_place and origin.unread_plan and not solved)
    ours = [book[name] for name in own.names if in_place and not (keep_results and name in own.results)]
    added_to = [sheet for sheet in ours if sheet.name in own.results and _is_added_to(sheet)]
    book.vacated += [sheet for sheet in ours if sheet not in added_to]

    new = NewSheets(book)
    outcome = write_inputs(new, draft.tables, origin if in_place else None, anew)
    outcome.losses[:0] = losses
    if origin.name and not in_place:
        loss = tr(
            "Only the tables of {name} can be saved. Its other sheets, columns, formats and formulas are left out."
        )
        outcome.losses.insert(0, loss.format(name=origin.name))
    if in_place and (adopted := [*own.adopted, *(sheet.name for sheet in added_to)]):
        notice = tr("You have written in {sheets}. That is kept as it stands, and will not follow the plan.")
        outcome.notices.append(notice.format(sheets=listed(adopted)))

    progress(_EDITED, tr("Writing the plan"))
    results = [entry for entry in own.record.result_sheets if keep_results and entry[0] in own.results]
    _add_plan(new, draft, Record(results, outcome.last_values, doubtful_names(draft.tables)))
    new.graft()
    drop_vacated(book)
    if broken := [
        formula.place for sheet in book.sheets if sheet.touched for formula in sheet.formulas() if formula.broke
    ]:
        loss = tr("The formulas in {cells} refer to deleted cells, and will show #REF!.")
        outcome.losses.append(loss.format(cells=listed(broken)))
    writing = tr("Writing the file")
    return book.to_bytes(lambda share: progress(_JOINED + share * (_WRITTEN - _JOINED), writing)), outcome


def _is_added_to(sheet: Sheet) -> bool:
    """A chart, a note or a pivot table on a result sheet is the planner's work, though its text is as it was."""
    package = sheet.package
    drawn = any(len(drawing) for drawing in package.trees(sheet.part, "drawing"))
    return drawn or bool(package.targets(sheet.part, "comments", "table", "pivotTable"))


def _add_plan(new: NewSheets, draft: Draft, record: Record) -> None:
    if draft.solved and draft.add_sheets:
        with new.beside_the_others() as workbook:
            before = set(workbook.sheetnames)
            draft.add_sheets(workbook, *draft.solved)
            results = [(sheet.title, sheet_digest(sheet)) for sheet in workbook.worksheets if sheet.title not in before]
        record = replace(record, result_sheets=[*results, *record.result_sheets])
    stored = StoredPlan.of(*draft.solved) if draft.solved else draft.origin.unread_plan
    # Whatever stands below the plan's headings is read as its decisions, so the plan comes last.
    plan_rows = stored.to_rows() if stored else []
    rows: Rows = [*revision_rows(draft.revisions), *scenario_rows(draft.scenario_plans), *plan_rows]
    if rows or record.last_values or record.real_names:
        sheet = new.workbook.create_sheet(new.book.free_name(SHEET_NAME))
        fit_to_page_width(sheet)
        write_record(sheet, record, rows)
