"""The log, and the dialog for errors that nobody expected."""

import faulthandler
import logging
import os
import platform
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from platformdirs import user_log_path
from PySide6.QtCore import QMessageLogContext, QObject, Qt, QtMsgType, Signal, qInstallMessageHandler, qVersion
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QPlainTextEdit, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.formatting import label
from mdvrp_desktop.ui.preferences import APP_NAME
from mdvrp_desktop.ui.theme import stack

log = logging.getLogger("mdvrp_desktop")


def log_folder() -> Path:
    return user_log_path(APP_NAME, appauthor=False)


def version() -> str:
    from importlib import metadata  # slow to import

    try:
        return metadata.version("mdvrp-desktop")
    except metadata.PackageNotFoundError:
        return "unknown"


def start_log() -> None:
    """The app runs without a log where the folder cannot be written."""
    with suppress(OSError):
        log_folder().mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_folder() / "mdvrp.log", maxBytes=1_000_000, backupCount=1, encoding="utf-8")
        logging.basicConfig(level=logging.WARNING, handlers=[handler], format="%(asctime)s %(levelname)s %(message)s")
        log.setLevel(logging.INFO)
        logging.captureWarnings(True)
        if sys.platform != "win32":  # There it also reports harmless exceptions of the system's file dialogs.
            faulthandler.enable((log_folder() / "crashes.log").open("a"))
    qInstallMessageHandler(_log_qt_message)
    sys.excepthook = _log_early_error


def _log_early_error(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """Until there is a window to show it."""
    log.error("Unexpected error", exc_info=error)
    sys.__excepthook__(kind, error, trace)


def _log_qt_message(kind: QtMsgType, _context: QMessageLogContext, message: str) -> None:
    log.warning("Qt: %s", message)
    if kind == QtMsgType.QtFatalMsg and "platform plugin" in message:
        text = tr(
            "MDVRP Desktop cannot open its window: the display does not answer. Start it from a desktop, or use `mdvrp "
            "solve WORKBOOK`, which needs none. The log in {folder} has the details."
        )
        print(text.format(folder=log_folder()), file=sys.stderr, flush=True)
        os._exit(1)


class ErrorReporter(QObject):
    """`report` is for `sys.excepthook`. The dialog opens later, as the error may have come while painting."""

    _raised = Signal(str)

    def __init__(self, window: QWidget, save_work: Callable[[], bool]) -> None:
        super().__init__(window)
        self._window, self._save_work = window, save_work
        self._dialog: ErrorDialog | None = None
        self._last = ""
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if details != self._last:  # An error in painting comes back with every repaint.
            self._last = details
            log.error("Unexpected error\n%s", details)
            self._raised.emit(details)

    def _show(self, details: str) -> None:
        if self._dialog is None or not self._dialog.isVisible():
            self._dialog = ErrorDialog(self._window, details, self._save_work)
            self._dialog.open()


class ErrorDialog(QDialog):
    def __init__(self, parent: QWidget, details: str, save_work: Callable[[], bool]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Something went wrong"))
        self.resize(600, 380)
        self._save_work = save_work
        system = f"{APP_NAME} {version()}, Python {platform.python_version()}, Qt {qVersion()}, {platform.platform()}"
        self._details = QPlainTextEdit(f"{system}\n\n{details}", readOnly=True, tabChangesFocus=True)
        self._details.setAccessibleName(tr("Details of the error"))
        self._outcome = label(role="good")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.save_button = buttons.addButton(tr("&Save my work…"), QDialogButtonBox.ButtonRole.ActionRole)
        self.copy_button = buttons.addButton(tr("Copy the &details"), QDialogButtonBox.ButtonRole.ActionRole)
        self.save_button.setDefault(True)
        self.save_button.clicked.connect(self._save)
        self.copy_button.clicked.connect(self._copy)
        buttons.rejected.connect(self.reject)
        advice = tr(
            "This is a fault in the app, not in your workbook. Save your work under a new name to be safe. "
            "You can then carry on, or start the app again."
        )
        heading = label(tr("The last step did not finish"), "heading")
        stack(self, heading, label(advice, wrap=True), self._details, self._outcome, buttons)

    def _save(self) -> None:
        if self._save_work():
            self._outcome.setText(tr("Your work is saved."))

    def _copy(self) -> None:
        QApplication.clipboard().setText(self._details.toPlainText())
        self._outcome.setText(tr("The details are on the clipboard."))
