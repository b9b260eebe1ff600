"""Where compiled code is kept: in the user's cache folder, so that the installation may be read-only."""

import hashlib
import json
import os
import sys
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path

import platformdirs

from mdvrp_desktop.solver.checksums import checksum, is_intact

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

    sources = [*sorted(package.rglob("*.py")), *_SHARED_SOURCES]
    files = [(file.name, file.stat().st_mtime_ns, file.stat().st_size) for file in sources]
    state = repr((str(package), files, sys.version, numba.__version__)).encode("utf-8", "backslashreplace")
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("MDVRP Desktop", appauthor=False)
    folder = Path(root, f"{package.name}-{hashlib.sha256(state).hexdigest()[:12]}")
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        return folder
    return Path(tempfile.mkdtemp(prefix="mdvrp-"))


def compile_once(package: Path, warm_up: Callable[[], object], on_compiling: Callable[[], None]) -> None:
    """Load the package's kernels. Where they must be compiled first, say so; one process does it and the rest wait."""
    from filelock import FileLock

    folder = cache_folder(package)
    if _is_ready(folder):
        warm_up()
        return
    on_compiling()
    with ExitStack() as locked:
        with suppress(OSError):  # without the lock, each process compiles for itself
            locked.enter_context(FileLock(folder / "lock", is_singleton=True))
        warm_up()
        _mark_ready(folder)


def _is_ready(folder: Path) -> bool:
    """The mark lists the files that a whole compilation left."""
    mark = folder / _READY
    try:
        names = json.loads(mark.read_bytes().partition(b"\n")[0]) if is_intact(mark) else []
    except (OSError, ValueError):  # another process is writing it
        return False
    return bool(names) and all(is_intact(folder / name) for name in names)


def _mark_ready(folder: Path) -> None:
    with suppress(OSError):
        names = [file.relative_to(folder).as_posix() for file in folder.rglob("*.nb[ic]") if is_intact(file)]
        listing = f"{json.dumps(names)}\n".encode()
        (folder / _READY).write_bytes(listing + checksum(listing))
