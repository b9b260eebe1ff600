"""The process that runs trials. It stays for all of them, since loading the search takes longer than one does."""

import os
import pickle
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from time import monotonic
from typing import IO, Any

from mdvrp_desktop import solver
from mdvrp_desktop.advice.trial import run_trial
from mdvrp_desktop.domain.diagnosis import diagnose
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.solver.choosing import encode
from mdvrp_desktop.solver.code_cache import compile_once
from mdvrp_desktop.solver.process.messages import Compiling, Ended
from mdvrp_desktop.solver.week.encoding import WeekEncoding

_ENGINES = {False: ("search", "search.engine", "Engine"), True: ("week", "week.search.engine", "WeekEngine")}
"""For single trips and for a week: the compiled package, the module and the class."""
_WARM, _COLD = 0.2, 0.01
_CHUNK = 100
_LEAST_CHUNKS = 5


def main() -> None:
    # As in the solver's children: the standard streams are left to whatever a library prints or reads.
    inward, outward = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    inbox: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(inward, inbox), daemon=True).start()

    def send(message: object) -> None:
        pickle.dump(message, outward, protocol=5)
        outward.flush()

    problem, search = inbox.get(), partial(_search, _Engines(send))
    try:
        while True:
            send(run_trial(problem, inbox.get(), search))
    except Exception:
        send(Ended(True, traceback.format_exc()))
    os._exit(1)


def _listen(pipe: IO[bytes], inbox: "SimpleQueue[Any]") -> None:
    with suppress(Exception):
        while True:
            inbox.put(pickle.load(pipe))
    os._exit(0)  # whoever asked for advice is gone


class _Engines(dict[bool, Any]):
    """Each is loaded when it is first needed."""

    def __init__(self, send: Callable[[Compiling], None]) -> None:
        self._send = send

    def __missing__(self, for_a_week: bool) -> Any:
        package, name, engine = _ENGINES[for_a_week]
        module = import_module(f"{solver.__name__}.{name}")
        compile_once(Path(solver.__file__).parent / package, module.warm_up, lambda: self._send(Compiling(True)))
        self._send(Compiling(False))
        return self.setdefault(for_a_week, getattr(module, engine))


def _search(engines: _Engines, problem: Problem, start: Plan, seconds: float, seed: int) -> Plan:
    """One short anneal, cool enough to keep most of its start."""
    encoding: Any = encode(problem, diagnose(problem))
    solution = encoding.solution(start)
    if encoding.instance.jobs:
        engine = engines[isinstance(encoding, WeekEncoding)](encoding.instance, seed)
        engine.restart(solution)
        began, chunks, share = monotonic(), 0, 0.0
        while share < 1:
            engine.run(_CHUNK, _WARM * (_COLD / _WARM) ** share)
            chunks += 1
            share = min((monotonic() - began) / seconds, chunks / _LEAST_CHUNKS)
        solution = engine.best() or engine.blank
    plan: Plan = encoding.plan(solution)
    return plan
