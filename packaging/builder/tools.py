"""The programs that a build runs, and where it keeps its downloads. Only the standard library is used here."""

import hashlib
import os
import platform
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

PACKAGING = Path(__file__).resolve().parents[1]
ROOT = PACKAGING.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "mdvrp-desktop-build").absolute()
UNATTENDED = {"DEBIAN_FRONTEND": "noninteractive"}

_TO_BUILD = {
    "windows": {
        "makensis": "nsis",
        "x86_64-w64-mingw32-gcc": "gcc-mingw-w64-x86-64-win32",
        "objdump": "binutils",
        "wine": "wine wine64",
    },
    "linux": {"dpkg-deb": "dpkg", "objdump": "binutils"},
}
_TO_TEST = {
    "windows": {"Xvfb": "xvfb"},
    "linux": {"Xvfb": "xvfb", "debootstrap": "debootstrap", "unshare": "util-linux"},
}
_LONGEST_STEP_SECONDS = 900
_started = time.monotonic()


class BuildError(Exception):
    pass


def say(text: str) -> None:
    print(f"[{time.monotonic() - _started:4.0f} s] {text}", flush=True)


def check(condition: object, failure: str) -> None:
    if not condition:
        raise BuildError(failure)


def run(*command: str | Path, cwd: Path | None = None, env: Mapping[str, str] | None = None) -> str:
    """Gives the standard output. Everything else is shown only if the command fails."""
    words = list(map(str, command))
    try:
        done = subprocess.run(
            words,
            cwd=cwd,
            env={**os.environ, **(env or {})},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_LONGEST_STEP_SECONDS,
        )
    except subprocess.TimeoutExpired as error:
        raise BuildError(f"{' '.join(words)} did not end in {_LONGEST_STEP_SECONDS} s") from error
    check(not done.returncode, f"{' '.join(words)} gave {done.returncode}:\n{done.stdout[-3000:]}{done.stderr[-5000:]}")
    return done.stdout


def require(target: str, test: bool) -> None:
    """As root, install the system tools that are missing. Otherwise say how to."""
    check(sys.platform == "linux" and platform.machine() == "x86_64", "the installers are built on x86-64 Linux")
    check(sys.version_info >= (3, 11), "the build needs Python 3.11 or later")
    if target == "linux":
        release = platform.freedesktop_os_release().get("VERSION_CODENAME")
        check(release == "bookworm", "the .deb takes its Python from Debian 12: build it there, or in such a container")
        check(not test or os.geteuid() == 0, "testing the .deb makes a Debian root, so run this command as root")
    tools = _TO_BUILD[target] | (_TO_TEST[target] if test else {})
    if missing := [tool for tool in tools if not shutil.which(tool)]:
        packages = " ".join(tools[tool] for tool in missing)
        advice = f"{', '.join(missing)} not found. Install with:\n  sudo apt-get install {packages}"
        check(os.geteuid() == 0 and shutil.which("apt-get"), advice)
        say(f"Installing {packages}")
        run("apt-get", "update")
        run("apt-get", "install", "-y", "--no-install-recommends", *packages.split(), env=UNATTENDED)


def build_python() -> Path:
    """A virtual environment with the pinned build tools."""
    lock = PACKAGING / "tools.lock"
    state = hashlib.sha256(lock.read_bytes() + platform.python_version().encode()).hexdigest()[:12]
    folder = CACHE / f"tools-{state}"
    python = folder / "bin" / "python"
    if not (folder / "ready").exists():
        say("Fetching the build tools")
        try:
            run(sys.executable, "-m", "venv", "--clear", folder)
        except BuildError as error:
            raise BuildError(f"{error}\nInstall Python's venv with:\n  sudo apt-get install python3-venv") from error
        run(python, "-m", "pip", "install", "--no-deps", "-r", lock)
        (folder / "ready").touch()
    return python


@contextmanager
def virtual_display() -> Iterator[str]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout is not None
            number = server.stdout.readline().strip()
            check(number, "Xvfb did not start")
            yield f":{number}"
        finally:
            server.terminate()


def files_in(folder: Path) -> set[Path]:
    """Relative to the folder."""
    return {path.relative_to(folder) for path in folder.rglob("*") if not path.is_dir()}


def remove(folder: Path, *patterns: str) -> None:
    for path in [path for pattern in patterns for path in folder.glob(pattern)]:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
