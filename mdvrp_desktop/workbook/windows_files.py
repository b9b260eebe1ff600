"""The two calls of Windows that Python's own file functions lack."""

import ctypes
import os
import sys
from ctypes import wintypes
from pathlib import Path

assert sys.platform == "win32"

import msvcrt  # noqa: E402

_READ, _SHARE_READ_WRITE_DELETE, _OPEN_EXISTING = 0x80000000, 0x7, 3
_IGNORE_MERGE_ERRORS = 0x2
_NO_HANDLE = wintypes.HANDLE(-1).value

_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_TEXT, _NUMBER, _POINTER = wintypes.LPCWSTR, wintypes.DWORD, wintypes.LPVOID
_kernel.CreateFileW.argtypes = (_TEXT, _NUMBER, _NUMBER, _POINTER, _NUMBER, _NUMBER, wintypes.HANDLE)
_kernel.CreateFileW.restype = wintypes.HANDLE
_kernel.ReplaceFileW.argtypes = (_TEXT, _TEXT, _TEXT, _NUMBER, _POINTER, _POINTER)
_kernel.ReplaceFileW.restype = wintypes.BOOL


def open_shared(path: str, flags: int) -> int:
    """An opener for reading. Python's does not share the right to delete, and is refused where a holder has it."""
    handle = _kernel.CreateFileW(path, _READ, _SHARE_READ_WRITE_DELETE, None, _OPEN_EXISTING, 0, None)
    if handle == _NO_HANDLE:
        raise _last_error(path, None)
    return msvcrt.open_osfhandle(handle, os.O_RDONLY | os.O_NOINHERIT)


def replace_keeping_identity(target: Path, replacement: Path, backup: Path) -> None:
    """The new file takes over the old one's permissions, creation time and other streams, where the disk has them."""
    if not _kernel.ReplaceFileW(str(target), str(replacement), str(backup), _IGNORE_MERGE_ERRORS, None, None):
        raise _last_error(str(replacement), str(target))


def _last_error(path: str, destination: str | None) -> OSError:
    code = ctypes.get_last_error()
    return OSError(None, ctypes.FormatError(code).rstrip(". "), path, code, destination)
