"""numba's cache files, with checksums. numba itself would raise on a damaged file, or run the damaged machine code.

What is damaged counts as missing, so numba compiles it again. Like inner_compiler.py, this leans on numba's internals.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import Any

from numba.core.caching import IndexDataCacheFile

from mdvrp_desktop.solver.checksums import checksum, is_intact


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    def load(self, key: object) -> Any:
        # After an index was lost, a data file's name may have passed to another signature.
        saved_key, data = super().load(key) or (None, None)
        return data if saved_key == key else None

    def save(self, key: object, data: object) -> None:
        with suppress(OSError):  # a full disk costs only a compilation next time
            super().save(key, (key, data))

    def _load_index(self) -> Any:
        return super()._load_index() if is_intact(Path(self._index_path)) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if is_intact(Path(self._data_path(name))) else None

    @contextmanager
    def _open_for_write(self, path: str) -> Iterator[BytesIO]:
        content = BytesIO()
        yield content
        with super()._open_for_write(path) as file:
            file.write(content.getvalue() + checksum(content.getvalue()))  # pickle reads no further than its own end


def with_checked_cache(dispatcher: Any) -> Any:
    if hasattr(dispatcher, "_cache"):  # not under NUMBA_DISABLE_JIT
        dispatcher._cache._cache_file.__class__ = _CheckedFiles
    return dispatcher
