import errno
import os
import sys

import pytest

from mdvrp_desktop.workbook.saving.atomic import write_atomically
from mdvrp_desktop.workbook.saving.errors import DiskFullError, FileInUseError, ReadOnlyError, SaveError

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="links, modes and lock files differ on Windows")


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "week.xlsx"
    path.write_bytes(b"old")
    return path


@posix_only
def test_a_link_stays_a_link_and_the_mode_is_kept(path):
    path.chmod(0o640)
    link = path.with_name("link.xlsx")
    link.symlink_to(path)
    write_atomically(link, b"new")
    assert (link.is_symlink(), path.read_bytes(), path.stat().st_mode & 0o777) == (True, b"new", 0o640)


@pytest.mark.parametrize(
    ("number", "kind"), [(errno.ENOSPC, DiskFullError), (errno.EROFS, ReadOnlyError), (errno.EIO, SaveError)]
)
def test_a_failed_write_leaves_the_old_file_and_no_other(path, monkeypatch, number, kind):
    def fail(descriptor):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(kind, match=r"week\.xlsx"):
        write_atomically(path, b"new")
    assert (path.read_bytes(), list(path.parent.iterdir())) == (b"old", [path])


def test_a_read_only_file_is_not_replaced(path):
    path.chmod(0o444)
    with pytest.raises(ReadOnlyError):
        write_atomically(path, b"new")
    assert path.read_bytes() == b"old"


@posix_only
@pytest.mark.parametrize("lock", ["~$week.xlsx", ".~lock.week.xlsx#"])
def test_a_file_that_a_spreadsheet_has_open_is_replaced_only_on_request(path, lock):
    path.with_name(lock).touch()
    with pytest.raises(FileInUseError, match="open in Excel"):
        write_atomically(path, b"new")
    write_atomically(path, b"new", ignore_lock=True)
    assert path.read_bytes() == b"new"


def test_a_missing_folder_and_a_folder_for_a_file_are_named(tmp_path):
    with pytest.raises(SaveError, match="does not exist"):
        write_atomically(tmp_path / "gone" / "week.xlsx", b"")
    with pytest.raises(SaveError, match="is a folder"):
        write_atomically(tmp_path, b"")
