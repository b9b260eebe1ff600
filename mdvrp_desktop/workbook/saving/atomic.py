"""Replace a file all at once or not at all."""

import errno
import os
import secrets
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from mdvrp_desktop.language import tr
from mdvrp_desktop.workbook.disk import StrandedError, is_held, patiently, replace_file
from mdvrp_desktop.workbook.saving.errors import DiskFullError, FileInUseError, ReadOnlyError, SaveError


def check_writable(path: Path, ignore_lock: bool = False) -> None:
    """Raise the SaveError that can be foreseen, before any long work."""
    target = Path(os.path.realpath(path))
    try:
        if target.is_dir():
            raise SaveError(tr("{path} is a folder. Give the name of a file.").format(path=path))
        if not target.parent.is_dir():
            raise SaveError(tr("The folder {path} does not exist. Save in another folder.").format(path=path.parent))
        if target.exists() and not target.is_file():
            raise SaveError(tr("{path} is not an ordinary file. Save under another name.").format(path=path))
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
        replace_file(target, temporary)
    except OSError as error:
        raise _explained(error, path) from error
    finally:
        with suppress(OSError):
            patiently(temporary.unlink)
    _flush_folder(target.parent)


def _is_read_only(path: Path) -> bool:
    # The mode is asked too, because an administrator has access to a file that is marked read-only.
    return path.exists() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))


def _is_held(target: Path) -> bool:
    """Windows refuses to open a file that Excel holds, and to replace it."""
    try:
        patiently(lambda: target.open("r+b").close())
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
    if isinstance(error, StrandedError):
        message = tr(
            "{name} could not be replaced, because another program held it. Its earlier version is now {backup}, "
            "in the same folder. Save again."
        )
        return SaveError(message.format(name=path.name, backup=Path(error.filename).name))
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return DiskFullError(path)
    refused_swap = sys.platform == "win32" and isinstance(error, PermissionError) and error.filename2
    if refused_swap or is_held(error) or error.errno == errno.EBUSY:
        return FileInUseError(path)
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return ReadOnlyError(path)
    message = tr("{name} could not be written ({cause}). Try another name or folder.")
    return SaveError(message.format(name=path.name, cause=error.strerror or error))
