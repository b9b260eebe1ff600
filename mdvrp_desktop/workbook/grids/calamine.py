"""calamine, which parses all spreadsheets, kept where it can do no harm.

It takes memory for whatever a file claims, and aborts its process if there is none. No check beforehand is sure to read
a file just as it does, so it runs in a child process with limited memory and time.
"""

import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from mdvrp_desktop.interpreter import NO_WINDOW, python_command
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.workbook.grids.grid import Merge, Raw

_LEAST_MEMORY, _MOST_MEMORY = 300_000_000, 1_600_000_000
_MEMORY_A_BYTE, _MEMORY_A_CELL = 20, 150
_LEAST_SECONDS = 10
_BYTES_A_SECOND = 2_000_000  # a tenth of its usual speed


class UnreadableError(Exception):
    """calamine finds the file damaged."""


class ExhaustedError(UnreadableError):
    """calamine ran out of memory or time."""


class Sheet(NamedTuple):
    number: int
    name: str
    hidden: bool


class Calamine:
    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdin is not None
        assert process.stdout is not None
        self._requests, self._answers = process.stdin, process.stdout

    def start(self, memory: int, seconds: int) -> None:
        try:
            self._ask(([str(path) for path in sys.path], memory, seconds))
        except UnreadableError as error:
            raise _not_started() from error

    def close(self) -> None:
        self._answers.close()
        with suppress(OSError):  # part of a request may be left unsent
            self._requests.close()

    def open(self, data: bytes) -> list[Sheet]:
        """The worksheets, without sheets of other kinds."""
        return [Sheet(*sheet) for sheet in self._ask(data)]

    def load(self, sheet: Sheet) -> tuple[int, int]:
        """Its height and width, from A1."""
        height, width = self._ask(("load", sheet.number))
        return height, width

    def cells(self, most_characters: int) -> tuple[int, list[list[Raw]], list[Merge]]:
        """The characters in the loaded sheet and, unless they are too many, its rows and merges."""
        characters, rows, merges = self._ask(("cells", most_characters))
        return characters, rows, [Merge(*merge) for merge in merges]

    def _ask(self, request: object) -> Any:
        try:
            pickle.dump(request, self._requests, protocol=5)
            self._requests.flush()
            answer = pickle.load(self._answers)
        except (EOFError, OSError, pickle.UnpicklingError) as error:
            raise ExhaustedError from error
        if answer is None:
            raise UnreadableError
        return answer


@contextmanager
def calamine(unpacked_size: int, known_cells: int) -> Iterator[Calamine]:
    """It is allowed what a file of this size can need, and more for the cells that a survey has counted."""
    memory = min(_MOST_MEMORY, _LEAST_MEMORY + _MEMORY_A_BYTE * unpacked_size + _MEMORY_A_CELL * known_cells)
    try:
        process = subprocess.Popen(
            [*python_command(), "-S", str(Path(__file__).with_name("calamine_child.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=NO_WINDOW,
            process_group=0,  # Ctrl+C is for this process
        )
    except OSError as error:
        raise _not_started() from error
    reader = Calamine(process)
    try:
        reader.start(memory, _LEAST_SECONDS + unpacked_size // _BYTES_A_SECOND)
        yield reader
    finally:
        process.kill()
        process.wait()
        reader.close()


def _not_started() -> WorkbookError:
    return WorkbookError(
        tr("The part of the app that reads workbooks could not be started. Try again, or install the app again.")
    )
