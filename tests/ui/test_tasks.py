import threading

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mdvrp_desktop.ui.tasks import CancelledError, Task, run_with_progress


def test_work_runs_on_another_thread_and_its_outcome_arrives_on_this_one(qtbot):
    threads = []
    Task.run(lambda _: threading.current_thread(), lambda worker: threads.extend([worker, threading.current_thread()]))
    qtbot.waitUntil(lambda: bool(threads))
    assert [thread is threading.main_thread() for thread in threads] == [False, True]


def test_an_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        run_with_progress(None, "Dividing", lambda _: 1 / 0)


def test_escape_cancels_long_work():
    def work(task):
        while not task.cancelled:
            threading.Event().wait(0.01)

    def press_escape():
        if dialog := QApplication.activeModalWidget():
            QTest.keyClick(dialog, Qt.Key.Key_Escape)

    timer = QTimer(interval=20)
    timer.timeout.connect(press_escape)
    timer.start()
    with pytest.raises(CancelledError):
        run_with_progress(None, "Waiting", work, cancellable=True)
    timer.stop()
