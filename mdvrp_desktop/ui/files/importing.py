"""Import and New week: from the planner's files, through the review page, into the document."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.document import CellAddress, Document
from mdvrp_desktop.ui.files.import_review import ImportDialog, OpenWorkbook, Sheets, Target
from mdvrp_desktop.ui.files.workbooks import Workbooks, reporter
from mdvrp_desktop.ui.formatting import tell
from mdvrp_desktop.ui.tasks import CancelledError, run_with_progress
from mdvrp_desktop.workbook.importing import read_sheets
from mdvrp_desktop.workbook.importing.week import unserved_goods


def import_files(
    paths: Sequence[Path],
    document: Document,
    files: Workbooks,
    window: QWidget,
    solve: Callable[[], object],
    update: Callable[[], object],
    *,
    new_week: bool,
) -> str:
    """Returns a sentence on what came in."""

    def read(paths: Sequence[Path], parent: QWidget) -> Sheets:
        files.exports.update(path.absolute() for path in paths)
        return _read(paths, parent) if paths else ()

    if not (sheets := read(paths, window)):
        return ""
    preferences.remember("folder", str(paths[0].absolute().parent))
    files.leaving.emit()
    document.settle()
    unserved = unserved_goods(document.result_problem, document.result)
    has_plan = document.result is not None and bool(document.result.plan.trips)
    workbook = OpenWorkbook(document.title, document.tables, unserved, has_plan) if document.title else None
    name = listed([path.name for path in paths], 3)
    target = Target.NEW_WEEK if new_week else None
    try:
        dialog = ImportDialog(
            name, sheets, workbook, target, window, lambda parent: read(files.choose_exports(), parent)
        )
    except CancelledError:
        return ""
    is_accepted, review, keeps_plan = dialog.exec(), dialog.review, dialog.keeps_plan
    dialog.deleteLater()
    if not is_accepted:
        return ""
    title = tr("{export} plan").format(export=paths[0].stem)
    if dialog.target is Target.NEW_WORKBOOK:
        if not files.may_discard():
            return ""
        files.start_empty(title)
    elif dialog.target is Target.NEW_WEEK and review.is_new_week:
        if not files.may_discard():  # Last week's file would never get its latest plan.
            return ""
        files.start_copy(title)
    files.closing.emit()  # A solve of the old orders would end in a plan that means nothing.
    accounts = [account for account in review.accounts if account.table]
    main = next((each for each in accounts if each.table and each.table.spec is schema.DEMANDS), accounts[0])
    place, text = (
        CellAddress(main.table.name if main.table else schema.NODES.name),
        tr("New week") if review.is_new_week else tr("Import"),
    )
    with document.step(text):
        if review.is_new_week:
            document.set_result(None, text)
        document.set_tables(review.tables, text, place)
    document.revealed.emit(place)
    if dialog.wants_solve:
        (update if keeps_plan else solve)()
    return main.summary


def _read(paths: Sequence[Path], window: QWidget) -> Sheets:
    try:
        text = tr("Reading {files}…").format(files=listed([path.name for path in paths], 3))
        return run_with_progress(window, text, lambda task: read_sheets(paths, reporter(task)), cancellable=True)
    except CancelledError:
        return ()
    except WorkbookError as error:
        tell(window, tr("Cannot import"), str(error))
        return ()
