"""Where compiled code is kept: in the user's cache folder, so that the installation may be read-only."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import platformdirs

_READY = "ready"


@cache
def cache_folder(package: Path) -> Path:
    """A folder for this very state of the package's files, since numba does not notice that a callee has changed."""
    import numba

    files = [(file.name, file.stat().st_mtime_ns, file.stat().st_size) for file in sorted(package.rglob("*.py"))]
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
    if (folder / _READY).exists():
        warm_up()
        return
    on_compiling()
    with FileLock(folder / "lock", is_singleton=True):
        warm_up()
        (folder / _READY).touch()
