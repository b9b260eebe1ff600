"""Where compiled code is kept: in the user's cache folder, so that the installation may be read-only.

The Debian package compiles while it is installed, as root. Each user's folder is filled from that one, because numba
uses only a folder that it can write to.
"""

import hashlib
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

import platformdirs

from mdvrp_desktop.solver.checksums import checksum, is_intact

MACHINE_CACHE = Path("/var/cache/mdvrp-desktop") if sys.platform == "linux" else None
"""Only root can write there. On other systems, any user could put code into such a folder for the others to run."""

_READY = "ready"
_SOLVER = Path(__file__).parent
_SHARED_SOURCES = [
    *(_SOLVER / "search" / name for name in ("chance.py", "layout.py", "reference.py")),
    _SOLVER.parent / "domain" / "timetable" / "records.py",
]
"""What is compiled into the kernels of other packages than its own."""


@cache
def cache_folder(package: Path) -> Path:
    """A folder for this very state of the package's files, since numba does not notice that a callee has changed."""
    import numba
    from numba.core.registry import cpu_target

    sources = [*sorted(package.rglob("*.py")), *_SHARED_SOURCES]
    files = [(file.name, checksum(file.read_bytes())) for file in sources]
    processor = cpu_target.target_context.codegen().magic_tuple()
    state = repr((str(package), files, sys.version, numba.__version__, processor)).encode("utf-8", "backslashreplace")
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("MDVRP Desktop", appauthor=False)
    folder = Path(root, f"{package.name}-{hashlib.sha256(state).hexdigest()[:12]}")
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        return folder
    return Path(tempfile.mkdtemp(prefix="mdvrp-"))


def compile_once(package: Path, warm_up: Callable[[], object], on_compiling: Callable[[], None]) -> None:
    """Load the package's kernels. Where they must be compiled first, say so; one process does it and the rest wait."""
    folder = cache_folder(package)
    if _ready_files(folder) or _copy_from_machine(folder):
        warm_up()
        return
    on_compiling()
    with _locked(folder):
        warm_up()
        _mark_ready(folder)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    from filelock import FileLock

    with ExitStack() as locked:
        with suppress(OSError):  # without the lock, each process works for itself
            locked.enter_context(FileLock(folder / "lock", is_singleton=True))
        yield


def _copy_from_machine(folder: Path) -> bool:
    """Whether the folder is ready after that."""
    if MACHINE_CACHE is None or not (names := _ready_files(source := MACHINE_CACHE / folder.name)):
        return False
    with _locked(folder), suppress(OSError):
        if not _ready_files(folder):  # else another process has just copied them, and is reading them
            for name in (*names, _READY):
                (folder / name).parent.mkdir(exist_ok=True)
                shutil.copyfile(source / name, folder / name)
    return bool(_ready_files(folder))


def _ready_files(folder: Path) -> list[str]:
    """Those that a whole compilation left, as its mark lists them. Empty unless all are intact."""
    mark = folder / _READY
    try:
        names: list[str] = json.loads(mark.read_bytes().partition(b"\n")[0]) if is_intact(mark) else []
    except (OSError, ValueError):  # another process is writing it
        return []
    return names if all(is_intact(folder / name) for name in names) else []


def _mark_ready(folder: Path) -> None:
    with suppress(OSError):
        names = [file.relative_to(folder).as_posix() for file in folder.rglob("*.nb[ic]") if is_intact(file)]
        listing = f"{json.dumps(names)}\n".encode()
        (folder / _READY).write_bytes(listing + checksum(listing))
