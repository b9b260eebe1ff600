"""Sets up the application around the main window, and runs it."""

import ctypes
import gc
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from mdvrp_desktop.ui import preferences, tasks
from mdvrp_desktop.ui.icons import app_icon
from mdvrp_desktop.ui.theme import theme
from mdvrp_desktop.ui.window import errors
from mdvrp_desktop.ui.window.keeper import WindowKeeper
from mdvrp_desktop.ui.window.languages import apply_language, wanted_language

if TYPE_CHECKING:
    from mdvrp_desktop.solver import WarmUp


def launch(workbook: Path | None, *, self_test: bool = False) -> int:
    errors.start_log()
    app = create_application()
    if self_test:
        from mdvrp_desktop.ui.window.self_test import run_self_test

        return run_self_test()

    theme.apply(preferences.theme_mode())
    keeper = WindowKeeper()
    keeper.window.show()
    app.processEvents()
    warm_up = prepare_solver()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: app.exit(1))
    QTimer.singleShot(0, keeper, lambda: keeper.window.begin(workbook))
    try:
        return app.exec()
    finally:
        # Closing the window has asked about unsaved work. A signal has not, so that work is kept for recovery.
        keeper.window.autosave.flush()
        tasks.stop_all()
        warm_up.close()


def create_application() -> QApplication:
    if sys.platform == "win32":  # Else the taskbar shows Python's icon.
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("MDVRP.Desktop")
    app = QApplication(sys.argv[:1])
    app.setApplicationName(preferences.APP_NAME)
    app.setDesktopFileName("mdvrp-desktop")
    app.setWindowIcon(app_icon())
    apply_language(wanted_language())
    # Painting calls into Python thousands of times, and each call would wait 5 ms for a busy background thread.
    sys.setswitchinterval(0.0003)
    _Collector(app)
    return app


def prepare_solver() -> "WarmUp":
    """Once the window is up, which thus does not wait for these imports."""
    from mdvrp_desktop.solver import warm_up
    from mdvrp_desktop.solver.process.child import Child

    Child.gives_way = True
    return warm_up()


class _Collector(QObject):
    """Collects garbage on the GUI thread alone: Qt's objects crash when another thread destroys them.

    Its timer also gives Python the turn that it needs to handle Ctrl+C.
    """

    _FULL_EVERY = 240

    def __init__(self, app: QApplication) -> None:
        super().__init__(app)
        gc.disable()
        gc.freeze()
        self._ticks = 0
        timer = QTimer(self, interval=500)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        self._ticks += 1
        gc.collect(1 if self._ticks % self._FULL_EVERY else 2)
