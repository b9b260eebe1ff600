"""The supervisor's handle on one child process. Nothing here blocks on the child."""

import json
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue

from mdvrp_desktop.interpreter import NO_WINDOW, python_command
from mdvrp_desktop.solver.process.messages import Assignment, Ended, Message

# Unlike multiprocessing, this does not import the caller's main script again.
_START = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); from {module} import main; main()"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_ERROR_LINES = 30
_NICENESS = 10


class Child:
    gives_way = False
    """A window sets this to stay quick while every core searches. Elsewhere it would only lose time to other work."""

    def __init__(self, assignment: Assignment, on_message: Callable[["Child", Message], None]) -> None:
        self._process = start_process(self.gives_way)
        self._outbox: SimpleQueue[Message | None] = SimpleQueue()
        self._on_message = on_message
        self._errors: deque[bytes] = deque(maxlen=_ERROR_LINES)
        self._error_reader = _in_background(self._read_errors)
        _in_background(self._write)
        _in_background(self._read)
        self.send(assignment)

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    def send(self, message: Message) -> None:
        self._outbox.put(message)

    def kill(self) -> None:
        self._process.kill()
        self._outbox.put(None)
        self._process.wait()

    def _write(self) -> None:
        assert self._process.stdin is not None
        with suppress(OSError), self._process.stdin as pipe:
            while (message := self._outbox.get()) is not None:
                pickle.dump(message, pipe, protocol=5)
                pipe.flush()

    def _read(self) -> None:
        assert self._process.stdout is not None
        with suppress(EOFError, OSError, pickle.UnpicklingError), self._process.stdout as pipe:
            while True:
                self._on_message(self, pickle.load(pipe))
        status = self._process.wait()
        self._error_reader.join()
        details = b"".join(self._errors).decode(errors="replace")
        self._on_message(self, Ended(status != 0, f"exit status {status}\n{details}".strip()))

    def _read_errors(self) -> None:
        assert self._process.stderr is not None
        with self._process.stderr as pipe:
            self._errors.extend(pipe)


def _in_background(work: Callable[[], None]) -> threading.Thread:
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread


def start_process(low_priority: bool, module: str = "mdvrp_desktop.solver.roles") -> "subprocess.Popen[bytes]":
    """It runs the module's `main`."""
    flags = NO_WINDOW
    if sys.platform == "win32" and low_priority:
        flags |= subprocess.BELOW_NORMAL_PRIORITY_CLASS
    process = subprocess.Popen(
        [*python_command(), "-c", _START.format(module=module), json.dumps([str(path) for path in sys.path])],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | _ONE_THREAD,
        creationflags=flags,
        # Ctrl+C is for the supervisor. Not a new session: Linux shares the cores among those, whatever their niceness.
        process_group=0,
    )
    if low_priority and sys.platform != "win32":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process.pid, os.nice(0) + _NICENESS)
    return process
