"""Reading and replacing a planner's file, which on Windows another program may be holding."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from time import sleep

if sys.platform == "win32":
    from mdvrp_desktop.workbook.windows_files import open_shared, replace_keeping_identity
else:
    open_shared = os.open

    def replace_keeping_identity(target: Path, replacement: Path, backup: Path) -> None:
        replacement.replace(target)


_PAUSES: tuple[float, ...] = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8) if sys.platform == "win32" else ()
_HELD = (32, 33, 1175, 1176, 1177)  # Windows' two sharing violations, and ReplaceFileW's three failures to move a file
_UNSUPPORTED = (1, 50, 87, 120)  # what some network and cloud drives answer to ReplaceFileW


class StrandedError(OSError):
    """The old file was moved aside, to `filename`, and could not be moved back."""


def read_file(path: Path) -> bytes:
    """Use this in place of `Path.read_bytes`, and give other libraries the bytes, never the path."""
    with open(path, "rb", opener=open_shared) as file:
        return file.read()


def is_held(error: OSError) -> bool:
    return getattr(error, "winerror", None) in _HELD


def patiently(action: Callable[[], object]) -> None:
    """On Windows a virus scanner may hold any file for a moment, so there a refusal is tried again."""
    for pause in _PAUSES:
        try:
            action()
            return
        except OSError as error:
            if not (is_held(error) or isinstance(error, PermissionError)):
                raise
        sleep(pause)
    action()


def replace_file(target: Path, replacement: Path) -> None:
    """After any OSError but a StrandedError, the target is as it was."""
    # ReplaceFileW takes several steps. Without a backup's name, a failure between them loses the old file.
    backup = replacement.with_suffix(f".old{target.suffix}")
    try:
        patiently(lambda: _swap(target, replacement, backup))
    except OSError:
        if backup.exists() and not target.exists():
            try:
                patiently(lambda: backup.replace(target))
            except OSError as error:
                raise StrandedError(error.errno, error.strerror, backup) from error
        raise
    with suppress(OSError):
        patiently(backup.unlink)


def _swap(target: Path, replacement: Path, backup: Path) -> None:
    if target.exists():
        try:
            replace_keeping_identity(target, replacement, backup)
            return
        except OSError as error:
            if getattr(error, "winerror", None) not in _UNSUPPORTED:
                raise
    replacement.replace(target)
