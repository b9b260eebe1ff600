"""`mdvrp-desktop --self-test`: the real window opens, solves, saves and prints samples in a temporary folder."""

import sys
import tempfile
import traceback
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QElapsedTimer, QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QMessageBox

from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.geo.roads.legs import is_on_network
from mdvrp_desktop.language import TURKISH, tr
from mdvrp_desktop.reports.pdf import write_pdf
from mdvrp_desktop.samples import Sample, samples
from mdvrp_desktop.ui import preferences, tasks
from mdvrp_desktop.ui.solving.options import SolveOptions
from mdvrp_desktop.ui.theme import theme
from mdvrp_desktop.ui.window.errors import log
from mdvrp_desktop.ui.window.help import HelpWindow
from mdvrp_desktop.ui.window.languages import apply_language
from mdvrp_desktop.ui.window.main_window import MainWindow
from mdvrp_desktop.workbook.files import open_workbook

_PATIENCE_S = 300
"""For one solve, which may have to compile the search on a slow PC."""
_SEARCH_S = 3


class SelfTestError(Exception):
    pass


def run_self_test() -> int:
    with tempfile.TemporaryDirectory(prefix="mdvrp-", ignore_cleanup_errors=True) as folder:
        preferences.use_folder(Path(folder))
        theme.apply()
        try:
            _SelfTest(Path(folder)).run()
        except Exception as error:
            _say(f"Self-test failed: {error if isinstance(error, SelfTestError) else traceback.format_exc()}")
            return 1
        finally:
            tasks.stop_all()
    _say("Self-test passed.")
    return 0


def _say(text: str) -> None:
    log.info("%s", text)
    print(text.encode("ascii", "backslashreplace").decode(), file=sys.stderr, flush=True)


class _SelfTest:
    def __init__(self, folder: Path) -> None:
        self._folder, self._mishaps = folder, list[str]()
        self._window = MainWindow(recovery_root=folder)
        self._document = self._window.document
        sys.excepthook = lambda *error: self._mishaps.append("".join(traceback.format_exception(*error)))
        self._watchdog = QTimer(interval=200)
        self._watchdog.timeout.connect(self._dismiss_messages)

    def run(self) -> None:
        self._watchdog.start()
        self._window.show()
        try:
            self._take_steps()
        finally:
            self._watchdog.stop()
            self._window.runner.stop_and_wait()
            self._document.undo_stack.setClean()
            self._window.close()

    def _take_steps(self) -> None:
        orders = {sample: self._count_orders(sample) for sample in samples()}
        self._expect(bool(orders), "no samples are installed")
        self._solve_by_cbc(min(orders, key=orders.__getitem__))
        result = self._solve_by_search(max(orders, key=orders.__getitem__))
        self._save_and_reopen(result)
        self._print(result)
        self._expect(is_on_network(32.85, 39.92), "the road network does not reach Ankara")
        self._expect(HelpWindow(self._window).contents.count() > 0, "the guide is not installed")
        self._expect(not self._window.grab().isNull(), "the window did not paint")
        self._speak_turkish()

    def _speak_turkish(self) -> None:
        apply_language(TURKISH)
        self._expect(tr("Depot") != "Depot", "the Turkish catalogue is not installed")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._expect("Cancel" not in buttons.buttons()[0].text(), "Qt's Turkish translation is not installed")
        _say("Turkish is installed.")

    def _count_orders(self, sample: Sample) -> int:
        problem = open_workbook(sample.path).problem
        self._expect(problem is not None, f"{sample.path.name} has faults")
        return len(problem.orders) if problem else 0

    def _solve_by_cbc(self, sample: Sample) -> None:
        result = self._solve(sample, lambda: False)
        self._expect(result.status == "optimal", f"{sample.title} was not proven optimal")

    def _solve_by_search(self, sample: Sample) -> Result:
        """Until the compiled search has improved on the first plan, which is made without it."""
        totals: list[float] = []

        def improved() -> bool:
            progress = self._document.progress
            if progress and progress.best and progress.best.evaluation.complete:
                totals.append(progress.best.evaluation.cost.total)
            return bool(progress and totals and progress.seconds > _SEARCH_S and totals[-1] < totals[0])

        result = self._solve(sample, improved)
        self._expect(
            result.status in ("optimal", "feasible") and not result.problems,
            " ".join(result.problems) or result.headline,
        )
        return result

    def _solve(self, sample: Sample, enough: Callable[[], bool]) -> Result:
        self._document.undo_stack.setClean()
        self._expect(self._window.files.open(sample.path, sample.title), f"{sample.path.name} did not open")
        self._window.runner.options = SolveOptions(time_limit=_PATIENCE_S)
        button, clock = self._window.menus.solve_bar.button, QElapsedTimer()
        button.click()
        clock.start()
        while self._document.solving:
            if enough():
                self._window.runner.stop_and_wait()
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        result = self._document.result
        self._expect(result is not None and clock.elapsed() < 1000 * _PATIENCE_S, f"{sample.title} was not solved")
        assert result is not None
        _say(f"{sample.title}: {result.headline}, total {result.evaluation.cost.total:.2f}")
        return result

    def _save_and_reopen(self, result: Result) -> None:
        path = self._folder / "plan.xlsx"
        self._expect(self._window.files.write(path) and self._window.files.open(path), "the workbook was not saved")
        again = self._document.result
        self._expect(
            again is not None and (again.status, again.plan) == (result.status, result.plan), "the plan was lost"
        )
        _say("Saved and reopened.")

    def _print(self, result: Result) -> None:
        path, problem = self._folder / "sheets.pdf", self._document.problem
        assert problem is not None
        pages = write_pdf(path, problem, result)
        self._expect(pages > len(result.plan.trips) and path.read_bytes().startswith(b"%PDF"), "pages are missing")
        _say(f"Printed {pages} pages.")

    def _dismiss_messages(self) -> None:
        """Nobody is there to answer, and none is expected."""
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            self._mishaps.append(box.text())
            box.reject()

    def _expect(self, holds: bool, failure: str) -> None:
        if self._mishaps or not holds:
            raise SelfTestError(self._mishaps[0] if self._mishaps else failure)
