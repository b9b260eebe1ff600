"""A tiny kernel stands for the solver's, and each run of it makes a new dispatcher, as a new process would."""

import errno
import os

import numba
import pytest

from mdvrp_desktop.solver import code_cache, compiled


def triple(number):
    return 3 * number


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for module in (code_cache, compiled):
        monkeypatch.setattr(module, "cache_folder", lambda package: tmp_path)
    monkeypatch.setattr(compiled, "__file__", __file__)
    monkeypatch.setattr(numba.config, "CACHE_DIR", numba.config.CACHE_DIR)
    return tmp_path


def run(folder, number=7):
    """Whether a compilation was announced, and whether there was one."""
    kernel, announced, results = compiled.kernel(triple), [], []
    code_cache.compile_once(folder, lambda: results.append(kernel(number)), lambda: announced.append(True))
    assert results == [3 * number]
    return bool(announced), bool(kernel.stats.cache_misses)


def with_a_byte_changed(data):
    at = len(data) // 4
    return data[:at] + bytes([data[at] ^ 0xFF]) + data[at + 1 :]


DAMAGE = {
    "deleted": None,
    "empty": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "zeros": lambda data: bytes(len(data)),
    "a byte changed": with_a_byte_changed,
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("name", ["*.nbi", "*.nbc", "ready"])
def test_damage_is_mended_once_and_with_the_clock_stopped(folder, name, damage):
    assert run(folder) == (True, True)
    [file] = folder.rglob(name)
    if change := DAMAGE[damage]:
        file.write_bytes(change(file.read_bytes()))
    else:
        file.unlink()
    assert run(folder) == (True, name != "ready")
    assert run(folder) == (False, False)


def test_code_that_is_compiled_later_does_not_spoil_the_rest(folder):
    run(folder)
    assert run(folder, 0.5) == (False, True)
    assert run(folder) == run(folder, 0.5) == (False, False)


def test_the_code_for_other_arguments_is_never_run(folder):
    run(folder)
    run(folder, 0.5)
    first, second = sorted(folder.rglob("*.nbc"))
    second.write_bytes(first.read_bytes())
    assert run(folder, 0.5)[1]


def test_a_full_disk_costs_only_another_compilation(folder, monkeypatch):
    def fail(source, target):
        raise OSError(errno.ENOSPC, "no room")

    monkeypatch.setattr(os, "replace", fail)
    assert run(folder) == run(folder) == (True, True)


@pytest.mark.parametrize("name", ["lock", "ready"])
def test_a_folder_in_the_place_of_a_file(folder, name):
    (folder / name).mkdir()
    run(folder)
    assert not run(folder)[1]
