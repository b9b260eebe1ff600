"""Replace a file all at once or not at all."""

import errno
import os
import secrets
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from mdvrp_desktop.workbook.saving.errors import DiskFullError, FileInUseError, ReadOnlyError, SaveError

_SHARING_VIOLATIONS = (32, 33)  # Windows' codes for a file that another program holds


def check_writable(path: Path, ignore_lock: bool = False) -> None:
    """Raise the SaveError that can be foreseen, before any long work."""
    target = Path(os.path.realpath(path))
    try:
        if target.is_dir():
            raise SaveError(f"{path} is a folder. Give the name of a file.")
        if not target.parent.is_dir():
            raise SaveError(f"The folder {path.parent} does not exist. Save in another folder.")
        if target.exists() and not target.is_file():
            raise SaveError(f"{path} is not an ordinary file. Save under another name.")
        if _is_read_only(target) or (sys.platform != "win32" and _is_read_only(target.parent)):
            raise ReadOnlyError(path)
        if target.exists() and (_is_held(target) or (not ignore_lock and _has_lock_file(target))):
            raise FileInUseError(path)
    except SaveError:
        raise
    except OSError as error:
        raise _explained(error, path) from error


def write_atomically(path: Path, content: bytes, ignore_lock: bool = False) -> None:
    """Write beside the file, flush to the disk, and swap. A link stays a link, and permissions stay as they were."""
    check_writable(path, ignore_lock)
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".mdvrp-{secrets.token_hex(4)}.tmp")
    try:
        with temporary.open("xb") as file:
            _copy_access(target, temporary)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    except OSError as error:
        raise _explained(error, path) from error
    finally:
        with suppress(OSError):
            temporary.unlink()
    _flush_folder(target.parent)


def _is_read_only(path: Path) -> bool:
    # The mode is asked too, because an administrator has access to a file that is marked read-only.
    return path.exists() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))


def _is_held(target: Path) -> bool:
    """Windows refuses to open a file that Excel holds, and to replace it."""
    try:
        target.open("r+b").close()
    except PermissionError:
        return True
    return False


def _has_lock_file(target: Path) -> bool:
    """Elsewhere a spreadsheet's lock file is the only sign. On Windows one may just be left from a crash."""
    names = (f"~${target.name}", f"~${target.name[2:]}", f".~lock.{target.name}#")
    return sys.platform != "win32" and any(os.path.lexists(target.with_name(name)) for name in names)


def _copy_access(target: Path, temporary: Path) -> None:
    with suppress(OSError):  # a new file, or a file system that has no permissions
        shutil.copymode(target, temporary)
        if sys.platform != "win32":
            os.chown(temporary, -1, target.stat().st_gid)
            os.chown(temporary, target.stat().st_uid, -1)


def _flush_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows cannot open a folder, and has no need to
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _explained(error: OSError, path: Path) -> SaveError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return DiskFullError(path)
    refused_swap = sys.platform == "win32" and isinstance(error, PermissionError) and error.filename2
    if refused_swap or getattr(error, "winerror", None) in _SHARING_VIOLATIONS or error.errno == errno.EBUSY:
        return FileInUseError(path)
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return ReadOnlyError(path)
    return SaveError(f"{path.name} could not be written ({error.strerror or error}). Try another name or folder.")
