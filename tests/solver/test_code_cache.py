"""A tiny kernel stands for the solver's, and each run of it makes a new dispatcher, as a new process would."""

import errno
import os

import numba
import pytest
from numba.core.codegen import JITCPUCodegen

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


@pytest.fixture
def installed(folder, tmp_path_factory, monkeypatch):
    """What an installer has compiled for the whole machine. The user's own folder is empty."""
    machine = tmp_path_factory.mktemp("machine")
    run(folder)
    folder.rename(machine / folder.name)
    folder.mkdir()
    monkeypatch.setattr(code_cache, "MACHINE_CACHE", machine)
    return machine


def test_a_user_takes_what_the_installer_compiled(folder, installed):
    before = {file: file.stat().st_mtime_ns for file in installed.rglob("*")}
    assert run(folder) == (False, False)
    next(folder.rglob("*.nbc")).write_bytes(b"")
    assert run(folder) == (False, False)
    assert {file: file.stat().st_mtime_ns for file in installed.rglob("*")} == before


def test_damage_to_what_the_installer_compiled_is_announced_and_mended(folder, installed):
    next(installed.rglob("*.nbc")).write_bytes(b"")
    assert run(folder) == (True, True)


def test_the_folder_follows_the_sources_and_the_processor_but_not_the_time(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    source, folder_for = tmp_path / "kernels.py", code_cache.cache_folder.__wrapped__
    source.write_text("a = 1")
    first = folder_for(tmp_path)
    os.utime(source, (1, 1))
    assert folder_for(tmp_path) == first
    source.write_text("a = 2")
    os.utime(source, (1, 1))
    second = folder_for(tmp_path)
    monkeypatch.setattr(JITCPUCodegen, "magic_tuple", lambda _: ("another", "processor", ""))
    assert len({first, second, folder_for(tmp_path)}) == 3
