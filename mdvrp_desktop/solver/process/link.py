"""A child's side of the pipes: the `Channel` that the methods talk through."""

import os
import pickle
import threading
from collections.abc import Sequence
from contextlib import suppress
from math import inf
from time import monotonic
from typing import Any

from mdvrp_desktop.solver.instance import Tour
from mdvrp_desktop.solver.process.messages import Assignment, Bound, Clock, Found, Message, Phase, Ready, Tours
from mdvrp_desktop.solver.tour_pool import TourPool


class Link:
    def __init__(self) -> None:
        # CBC prints to the standard output. On Windows, loading a DLL hangs while a thread reads the standard input.
        self._input, self._output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(nowhere, 0)
        os.dup2(nowhere, 1)
        self._clock = (Clock(inf, running=False), monotonic())
        self._knows_time = threading.Event()
        self._incumbent: tuple[float, Any] = (inf, None)
        self._incumbent_lock = threading.Lock()
        self.tours = TourPool()
        self.reserved_seconds = 0.0
        """Held back from the method that is running, for those that follow it."""
        self.none_complete = False
        """This child has proven that not every job can be served."""
        self.assignment: Assignment = pickle.load(self._input)
        threading.Thread(target=self._listen, daemon=True).start()
        if self.assignment.instance is not None:
            self.send(Ready())
            self._knows_time.wait()

    def send(self, message: Message) -> None:
        pickle.dump(message, self._output, protocol=5)
        self._output.flush()

    def seconds_left(self) -> float:
        clock, since = self._clock
        return clock.seconds_left - (monotonic() - since if clock.running else 0.0) - self.reserved_seconds

    def incumbent(self) -> Any:
        return self._incumbent[1]

    def pool(self) -> Sequence[Tour]:
        return self.tours.best()

    def report_phase(self, phase: str) -> None:
        self.send(Phase(phase))

    def report_solution(self, solution: Any) -> None:
        self.send(Found(solution))
        self._consider(solution)

    def report_bound(self, cost: float) -> None:
        self.none_complete |= cost == inf
        self.send(Bound(cost))

    def report_tours(self, scored: list[tuple[float, Tour]]) -> None:
        self.tours.add(scored)
        if self.assignment.role != "alone":
            self.send(Tours(scored))

    def _consider(self, solution: Any) -> None:
        instance = self.assignment.instance
        if instance is not None and instance.completes(solution):
            cost = instance.cost(solution)
            with self._incumbent_lock:
                if cost < self._incumbent[0]:
                    self._incumbent = (cost, solution)

    def _receive(self, message: Message) -> None:
        match message:
            case Clock():
                self._clock = (message, monotonic())
                self._knows_time.set()
            case Found(solution):
                self._consider(solution)
            case Tours(scored):
                self.tours.add(scored)

    def _listen(self) -> None:
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._receive(pickle.load(self._input))
        os._exit(0)  # the supervisor is gone, however it went
