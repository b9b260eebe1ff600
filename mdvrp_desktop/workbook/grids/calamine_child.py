"""The script that runs calamine, in a process with limited memory and time.

It imports nothing of the package, so that it starts in a few hundredths of a second.
"""

import gc
import pickle
import sys
from io import BytesIO
from itertools import chain
from operator import length_hint
from typing import Any

if sys.platform == "win32":
    import ctypes
    import struct

    _EXTENDED_LIMITS = 9
    _TIME_MEMORY_AND_NO_CRASH_DIALOG = 0x2 | 0x100 | 0x400

    def _limit(memory: int, seconds: int) -> None:
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.GetCurrentProcess.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION: PerProcessUserTimeLimit, LimitFlags and ProcessMemoryLimit
        limits = struct.pack("<q8xI92xQ24x", seconds * 10_000_000, _TIME_MEMORY_AND_NO_CRASH_DIALOG, memory)
        kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, limits, len(limits))
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(kernel.GetCurrentProcess()))

else:
    import resource

    def _limit(memory: int, seconds: int) -> None:
        for kind, most in ((resource.RLIMIT_AS, memory), (resource.RLIMIT_CPU, seconds), (resource.RLIMIT_CORE, 0)):
            try:  # noqa: SIM105  (contextlib is slow to import)
                resource.setrlimit(kind, (most, most))
            except ValueError:  # a lower limit holds already
                pass


def _answer(value: object) -> None:
    pickle.dump(value, sys.stdout.buffer, protocol=5)
    sys.stdout.buffer.flush()


def _serve() -> None:
    sys.path[:], memory, seconds = pickle.load(sys.stdin.buffer)
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    gc.disable()  # it would look through the rows again and again as they are made
    _limit(memory, seconds)
    _answer("started")
    book = CalamineWorkbook.from_filelike(BytesIO(pickle.load(sys.stdin.buffer)))
    _answer(
        [
            (number, sheet.name, sheet.visible != SheetVisibleEnum.Visible)
            for number, sheet in enumerate(book.sheets_metadata)
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]
    )
    while True:
        request, argument = pickle.load(sys.stdin.buffer)
        if request == "load":
            sheet = rows = None  # the last one's memory is needed for this one
            sheet = book.get_sheet_by_index(argument)
            _answer((sheet.end[0] + 1, sheet.end[1] + 1) if sheet.end else (0, 0))
        else:
            assert sheet is not None
            rows = sheet.to_python(skip_empty_area=False)
            blank: list[Any] = [""] * len(rows[0]) if rows else []
            rows = [blank if row == blank else row for row in rows]  # a stray cell may have a million above it
            characters = sum(map(length_hint, chain.from_iterable(row for row in rows if row is not blank)))
            merges = [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
            _answer((characters, rows, merges) if characters <= argument else (characters, [], []))


if __name__ == "__main__":
    try:
        _serve()
    except MemoryError:
        sys.exit(1)
    except BaseException:  # a damaged file can raise anything, and a panic in calamine is not even an Exception
        _answer(None)
