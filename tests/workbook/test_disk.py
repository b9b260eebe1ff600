"""The tests marked windows_only use the real calls, and also run under Wine. The others play Windows' part."""

import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

from mdvrp_desktop.workbook import disk
from mdvrp_desktop.workbook.files import changed_on_disk, open_workbook
from mdvrp_desktop.workbook.saving.atomic import write_atomically
from mdvrp_desktop.workbook.saving.errors import FileInUseError, SaveError
from tests.workbook.sheets import CLEAN, write_xlsx

windows_only = pytest.mark.skipif(sys.platform != "win32", reason="only Windows has share modes")
READ, READ_WRITE_DELETE, SHARE_READ = 0x80000000, 0xC0010000, 1


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "şubat.xlsx"
    path.write_bytes(b"old")
    return path


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def windows_error(code):
    error = OSError(22, "refused")
    error.winerror = code
    return error


@pytest.fixture
def replace_fails(monkeypatch):
    """Makes ReplaceFileW give these codes in turn, and then succeed."""

    def arrange(*codes):
        left = list(codes)

        def replace(target, replacement, backup):
            code = left.pop(0) if left else 0
            if code in (0, 1177):
                target.rename(backup)
            if code:
                raise windows_error(code)
            replacement.rename(target)

        monkeypatch.setattr(disk, "replace_keeping_identity", replace)
        monkeypatch.setattr(disk, "_PAUSES", (0, 0, 0))

    return arrange


def test_bytes_are_read_as_they_are(path):
    path.write_bytes(b"a\r\n\x1ab")
    assert disk.read_file(path) == b"a\r\n\x1ab"
    with pytest.raises(FileNotFoundError):
        disk.read_file(path.with_name("other.xlsx"))


@pytest.mark.parametrize("codes", [(), (32,), (32, 1175, 1176), (1177,), (50,)])
def test_a_passing_refusal_does_not_stop_a_save(path, replace_fails, codes):
    replace_fails(*codes)
    write_atomically(path, b"new")
    assert contents(path.parent) == {path.name: b"new"}


@pytest.mark.parametrize("codes", [(32, 32, 32, 32), (1175, 1175, 1175, 1177)])
def test_a_lasting_refusal_leaves_the_old_file(path, replace_fails, codes):
    replace_fails(*codes)
    with pytest.raises(FileInUseError):
        write_atomically(path, b"new")
    assert contents(path.parent) == {path.name: b"old"}


def test_an_old_file_that_cannot_be_moved_back_is_kept_and_named(path, replace_fails, monkeypatch):
    def refuse(self, target):
        raise windows_error(32)

    replace_fails(1177)
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(SaveError) as raised:
        write_atomically(path, b"new")
    [(name, content)] = contents(path.parent).items()
    assert content == b"old"
    assert name in str(raised.value)


@contextmanager
def held(path, access, seconds=60):
    import _winapi

    handle = _winapi.CreateFile(str(path), access, SHARE_READ, 0, _winapi.OPEN_EXISTING, 0, 0)
    done = threading.Event()
    holder = threading.Thread(target=lambda: (done.wait(seconds), _winapi.CloseHandle(handle)))
    holder.start()
    try:
        yield
    finally:
        done.set()
        holder.join()


@windows_only
def test_a_workbook_opens_while_its_holder_may_delete_it(path):
    write_xlsx(path, CLEAN)
    with held(path, READ_WRITE_DELETE):
        with pytest.raises(PermissionError):
            path.read_bytes()
        opened = open_workbook(path)
        with pytest.raises(FileInUseError):
            write_atomically(path, b"new")
    assert opened.problem is not None
    path.write_bytes(b"changed")
    with held(path, READ_WRITE_DELETE):
        assert changed_on_disk(opened.origin)


@windows_only
def test_a_scanner_on_the_old_file_is_waited_for(path):
    with held(path, READ, seconds=0.2):
        write_atomically(path, b"new")
    assert contents(path.parent) == {path.name: b"new"}


@windows_only
@pytest.mark.parametrize("scanned", ["şubat.xlsx", "draft.tmp"])
def test_a_scanner_during_the_swap_is_waited_for(path, scanned):
    draft = path.with_name("draft.tmp")
    draft.write_bytes(b"new")
    with held(path.with_name(scanned), READ, seconds=0.3):
        with pytest.raises(PermissionError):
            draft.replace(path)
        disk.replace_file(path, draft)
    assert contents(path.parent) == {path.name: b"new"}
