"""A plan's paperwork as a PDF or on a printer. Needs no display."""

import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QSizeF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.options import OnProgress, PrintError, PrintOptions, Watch
from mdvrp_desktop.reports.pages.compose import compose
from mdvrp_desktop.reports.pages.frame import page_size
from mdvrp_desktop.reports.pages.marks import Page, paint_page
from mdvrp_desktop.reports.pages.typeface import Typeface
from mdvrp_desktop.workbook.saving.atomic import write_atomically


def write_pdf(
    path: str | os.PathLike[str],
    problem: Problem,
    result: Result,
    options: PrintOptions | None = None,
    on_progress: OnProgress | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> int:
    """Gives the number of pages. After OSError, PrintError or Cancelled, the file is as it was."""

    def half(which: int) -> Watch:
        report = on_progress and (lambda done, total: on_progress(which * total + done, 2 * total))
        return Watch(report, should_stop)

    _ensure_application()
    options = options or PrintOptions()
    pages = compose(problem, result, options, half(0))
    save_pdf(Path(path), pages, options, half(1))
    return len(pages)


def save_pdf(path: Path, pages: Sequence[Page], options: PrintOptions, watch: Watch) -> None:
    # Qt does not report a failed write, so it writes to memory.
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(page_size(options.paper))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(720)
    writer.setTitle(options.title or tr("Delivery plan"))
    writer.setCreator("MDVRP Desktop")
    paint_pages(writer, pages, watch)
    write_atomically(path, bytes(buffer.data().data()))


def paint_pages(
    device: QPagedPaintDevice, pages: Sequence[Page], watch: Watch, on_page: Callable[[Page], object] = lambda _: None
) -> None:
    """`on_page` is told of each page that the device has got. Qt cannot take one back: `abort()` does nothing."""
    if not pages:
        raise PrintError(tr("There are no such pages to print."))
    watch.step(0, len(pages))  # a job that has begun has a page, if only a blank one
    painter, typeface = QPainter(), Typeface()
    _orient(device, pages[0])
    if not painter.begin(device):
        raise PrintError(tr("The printer did not take the job. Check that it is switched on, or save a PDF instead."))
    try:
        for done, page in enumerate(pages):
            _orient(device, page)
            if done and not device.newPage():
                raise PrintError(tr("The printer stopped taking the job after page {page}.").format(page=done))
            paint_page(painter, page, QSizeF(device.width(), device.height()), typeface)
            on_page(page)
            watch.step(done + 1, len(pages))
    finally:
        painter.end()


def _orient(device: QPagedPaintDevice, page: Page) -> None:
    """A PDF is read on screen too. On a printer the page is turned instead, which needs nothing of its driver."""
    if isinstance(device, QPdfWriter):
        turns = QPageLayout.Orientation
        device.setPageOrientation(turns.Landscape if page.is_wide else turns.Portrait)


def _ensure_application() -> None:
    """Qt paints text only once it has an application. It is one that can show widgets, as there can be no other."""
    if QApplication.instance() is None:
        QApplication.setDesktopSettingsAware(False)
        # On Windows the offscreen platform knows no system fonts, which other scripts than ours fall back on.
        QApplication(["mdvrp", "-platform", "windows" if sys.platform == "win32" else "offscreen"])
