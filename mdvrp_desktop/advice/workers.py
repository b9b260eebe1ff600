"""The handle on one process of `searching`. Nothing here blocks on it."""

import pickle
import threading
from contextlib import suppress
from queue import SimpleQueue

from mdvrp_desktop.advice.trial import Outcome, Trial
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.solver.process.child import Child, start_process
from mdvrp_desktop.solver.process.messages import Compiling, Ended

Inbox = SimpleQueue[tuple["Worker", Outcome | Compiling | Ended]]


class Worker:
    def __init__(self, problem: Problem, inbox: Inbox) -> None:
        """Raises OSError."""
        self._process, self._inbox = start_process(Child.gives_way, "mdvrp_desktop.advice.searching"), inbox
        self._outbox: SimpleQueue[Problem | Trial | None] = SimpleQueue()
        self._outbox.put(problem)
        for work in (self._write, self._read, self._drain_errors):
            threading.Thread(target=work, daemon=True).start()

    def send(self, trial: Trial) -> None:
        self._outbox.put(trial)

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

    def _drain_errors(self) -> None:
        """A full pipe would halt the process. It sends its own traceback as a message."""
        assert self._process.stderr is not None
        with self._process.stderr as pipe:
            pipe.read()

    def _read(self) -> None:
        assert self._process.stdout is not None
        with suppress(EOFError, OSError, pickle.UnpicklingError), self._process.stdout as pipe:
            while True:
                self._inbox.put((self, pickle.load(pipe)))
        self._inbox.put((self, Ended(True, f"exit status {self._process.wait()}")))
