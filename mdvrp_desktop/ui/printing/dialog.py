"""One dialog for the day's paperwork: choose, look, then print or save a PDF."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPageLayout
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QGridLayout, QWidget

from mdvrp_desktop.domain.revisions import Revisions
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.reports.options import Cancelled, PrintError, PrintOptions, Watch
from mdvrp_desktop.reports.pages.compose import compose
from mdvrp_desktop.reports.pages.frame import page_size
from mdvrp_desktop.reports.pages.issuing import after_printing
from mdvrp_desktop.reports.pages.marks import Page
from mdvrp_desktop.reports.pdf import paint_pages, save_pdf
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import ask, label, tell
from mdvrp_desktop.ui.printing.choices import Choices
from mdvrp_desktop.ui.printing.preview import Preview
from mdvrp_desktop.ui.tasks import CancelledError, Task, run_with_progress
from mdvrp_desktop.ui.theme import LARGE, MEDIUM, set_role

_SETTLE_MS = 200
"""A run of changes, like typing the company's name, is laid out once."""
_CHOICES_WIDTH = 290


class PrintDialog(QDialog):
    """For a document that has a plan. It prints the plan as it stands when the dialog opens."""

    def __init__(
        self,
        document: Document,
        parent: QWidget | None = None,
        revisions: Revisions | None = None,
        only_changed: bool = False,
    ) -> None:
        super().__init__(parent)
        self.revisions = revisions or Revisions()
        """With the sheets that this dialog has printed or saved."""
        document.settle()
        problem, result = document.result_problem, document.result
        if problem is None or result is None:
            raise ValueError("there is no plan to print")
        self._problem, self._result, self._title, self._workbook = problem, result, document.title, document.path
        self._colours = tuple(document.trip_colours)
        self.outcome = ""
        """A sentence on what was done, for the main window once the dialog has closed."""
        self._laying_out: Task | None = None
        self._timer = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self.choices = Choices(problem, result, self.revisions, only_changed)
        self.preview, self.position = Preview(), label(role="muted")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.print_button = buttons.addButton(tr("&Print…"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.pdf_button = buttons.addButton(tr("&Save as PDF…"), QDialogButtonBox.ButtonRole.ActionRole)
        self._arrange(buttons)
        self._timer.timeout.connect(self._lay_out)
        self.choices.changed.connect(self._start_again)
        self.preview.moved.connect(self._show_position)
        self.print_button.clicked.connect(self._print)
        self.pdf_button.clicked.connect(self._save)
        buttons.rejected.connect(self.reject)
        self.preview.show_pages((), tr("Laying out the pages…"))
        self._set_ready(False)
        self._lay_out()

    def done(self, result: int) -> None:
        self._timer.stop()
        self._abandon_layout()
        self.preview.stop()
        self.choices.remember()
        super().done(result)

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        self.setWindowTitle(tr("Print"))
        self.choices.setFixedWidth(_CHOICES_WIDTH)
        self.print_button.setDefault(True)
        set_role(self.print_button, "primary")
        layout = QGridLayout(self)
        layout.setContentsMargins(LARGE, LARGE, LARGE, LARGE)
        layout.setHorizontalSpacing(LARGE)
        layout.setVerticalSpacing(MEDIUM)
        layout.addWidget(self.choices, 0, 0)
        layout.addWidget(self.preview, 0, 1, 1, 2)
        layout.addWidget(self.position, 1, 1)
        layout.addWidget(buttons, 1, 2)
        layout.setColumnStretch(1, 1)
        screen = self.screen().availableSize()
        self.resize(min(1180, screen.width() - 60), min(940, screen.height() - 80))

    def _options(self) -> PrintOptions:
        return replace(self.choices.options(self._title), trip_colours=self._colours)

    def _set_ready(self, ready: bool) -> None:
        """Only pages that match the choices can be printed."""
        self.print_button.setEnabled(ready)
        self.pdf_button.setEnabled(ready)

    def _abandon_layout(self) -> None:
        if task := self._laying_out:
            self._laying_out = None
            task.cancel()

    def _start_again(self) -> None:
        self._abandon_layout()
        self._set_ready(False)
        self._timer.start()

    def _lay_out(self) -> None:
        problem, result, options = self._problem, self._result, self._options()

        def work(task: Task) -> tuple[Task, Sequence[Page], str]:
            try:
                return task, compose(problem, result, options, _watch(task)), ""
            except (PrintError, Cancelled) as error:
                return task, (), str(error)

        self._laying_out = Task.run(work, self._show_pages)
        self._laying_out.progressed.connect(self._show_progress)

    def _show_pages(self, outcome: tuple[Task, Sequence[Page], str]) -> None:
        task, pages, message = outcome
        if task is self._laying_out:
            self._laying_out = None
            self.preview.show_pages(pages, message)
            self._set_ready(bool(pages))

    def _show_progress(self, share: float) -> None:
        if self._laying_out:
            self.position.setText(tr("Laying out the pages… {0}%").format(round(100 * share)))

    def _show_position(self) -> None:
        pages, index = self.preview.pages, self.preview.current
        text = tr("Page {0} of {1} · {2}").format(index + 1, len(pages), pages[index].sheet) if pages else ""
        self.position.setText(text)

    def _save(self) -> None:
        if path := self._ask_for_path():
            pages, options = self.preview.pages, self._options()
            done = tr("Saved {0} in {1}.").format(path.name, path.parent)
            self._run(tr("Saving the PDF…"), lambda watch: save_pdf(path, pages, options, watch), done, pages)

    def _ask_for_path(self) -> Path | None:
        folder = self._workbook.parent if self._workbook else preferences.last_folder()
        stem = self._workbook.stem if self._workbook else self._title
        # A few changed sheets should not take the place of the whole week's file.
        usual = folder / (f"{stem} - {tr('Changes')}.pdf" if self._options().only_changed else f"{stem}.pdf")
        name = QFileDialog.getSaveFileName(self, tr("Save as PDF"), str(usual), tr("PDF files (*.pdf)"))[0]
        if not name or name.lower().endswith(".pdf"):
            return Path(name) if name else None
        # The file dialog asked about another name than the one that will be written.
        path = Path(f"{name}.pdf")
        question = tr("{0} already exists.").format(path.name)
        return None if path.exists() and ask(self, self.windowTitle(), question, tr("Replace")) is None else path

    def _print(self) -> None:
        pages = self.preview.pages
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(self._title)
        printer.setPageSize(page_size(self._options().paper))
        printer.setPageOrientation(QPageLayout.Orientation.Portrait)
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, len(pages))
        accepted = dialog.exec()
        dialog.deleteLater()
        if accepted:
            printer.setFullPage(True)
            self._send(printer, _as_asked(printer, pages))

    def _send(self, printer: QPrinter, pages: Sequence[Page]) -> None:
        sent: list[Page] = []
        done = tr("Pages sent to the printer: {0}").format(len(pages))
        if (
            self._run(tr("Printing…"), lambda watch: paint_pages(printer, pages, watch, sent.append), done, pages)
            and sent
        ):
            self.revisions = after_printing(self.revisions, sent, finished=False)
            message = trn(
                "Printing was cancelled, but {sent} page of {total} had already gone to the printer. To stop that "
                "too, cancel the job in the printer's queue.",
                "Printing was cancelled, but {sent} pages of {total} had already gone to the printer. To stop those "
                "too, cancel the job in the printer's queue.",
                len(sent),
            )
            tell(self, self.windowTitle(), message.format(sent=len(sent), total=len(pages)))

    def _run(self, text: str, work: Callable[[Watch], None], outcome: str, pages: Sequence[Page]) -> bool:
        """Whether the planner cancelled it."""
        try:
            run_with_progress(self, text, lambda task: work(_watch(task)), cancellable=True)
        except CancelledError:
            return True
        except (PrintError, OSError) as error:
            tell(self, self.windowTitle(), str(error))
        else:
            self.outcome, self.revisions = outcome, after_printing(self.revisions, pages)
            self.accept()
        return False


def _watch(task: Task) -> Watch:
    return Watch(lambda done, total: task.report(done / total), lambda: task.cancelled)


def _as_asked(printer: QPrinter, pages: Sequence[Page]) -> list[Page]:
    """Qt leaves the page range, the order and, for some printers, the copies to the application."""
    ranges = printer.pageRanges()
    chosen = [page for number, page in enumerate(pages, start=1) if ranges.isEmpty() or ranges.contains(number)]
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        chosen.reverse()
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    return chosen * copies if printer.collateCopies() else [page for page in chosen for _ in range(copies)]
