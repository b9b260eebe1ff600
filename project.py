"""Set up a private environment in .venv, then:

python project.py run [WORKBOOK] | test [PYTEST ARGS] | test-optional | check | setup

`setup` also compiles the solver, which the first solve would otherwise wait for.
"""

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LOCK = ROOT / "requirements.lock"

QT_LIBRARIES = {
    "libdbus-1.so.3": "libdbus-1-3",
    "libEGL.so.1": "libegl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    **{
        f"libxcb-{name}.so.{version}": f"libxcb-{name}{version}"
        for name, version in {
            **dict.fromkeys(("cursor", "image", "randr", "render", "render-util", "shape", "shm", "xfixes"), 0),
            **dict.fromkeys(("keysyms", "sync", "util", "xkb"), 1),
            "icccm": 4,
        }.items()
    },
}
"""What Qt needs of a Linux system, with Debian's package for each."""
FONT_PACKAGE = "fonts-dejavu-core"

OPTIONAL_PACKAGES = ["lxml==6.2.1", "defusedxml==0.7.1", "pillow==13.0.0"]
"""openpyxl works differently where it finds these. They are kept out of .venv's own path, to test both ways."""

COMMANDS = {
    "setup": [["mdvrp_desktop", "prepare"]],
    "run": [["mdvrp_desktop.ui"]],
    "test": [["pytest"]],
    "test-optional": [["pytest", "tests/workbook", "tests/reports/test_excel.py", "tests/test_cli.py"]],
    "check": [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]],
}


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in COMMANDS:
        sys.exit(__doc__)
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("MDVRP Desktop needs Python 3.11 or later.")
    if sys.platform == "linux":
        install_system_packages()
    install_python_packages()
    if arguments[0] == "test-optional":
        add_optional_packages()
    folder = None if arguments[0] == "run" else ROOT
    for module in COMMANDS[arguments[0]]:
        if status := subprocess.call([PYTHON, "-m", *module, *arguments[1:]], cwd=folder):
            return status
    return 0


def install_system_packages() -> None:
    missing = {library: package for library, package in QT_LIBRARIES.items() if not _loads(library)}
    if not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
        missing["a font"] = FONT_PACKAGE
    if not missing:
        return
    install = ["apt-get", "install", "--yes", "--no-install-recommends", *missing.values()]
    if os.geteuid() != 0 or not shutil.which("apt-get"):
        sys.exit(f"Qt needs {', '.join(missing)}. On Debian or Ubuntu, run:\n  sudo {' '.join(install)}")
    _run(["apt-get", "update"])
    _run(install)


def install_python_packages() -> None:
    stamp = ENVIRONMENT / "installed-from"
    wanted = hashlib.sha256(LOCK.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing the Python packages into .venv. This takes a minute or two, once.", flush=True)
    try:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    except subprocess.CalledProcessError:
        sys.exit("Python could not make an environment. On Debian or Ubuntu, run:\n  sudo apt-get install python3-venv")
    _run([PYTHON, "-m", "pip", "install", "--quiet", "--requirement", LOCK])
    _run([PYTHON, "-m", "pip", "install", "--quiet", "--no-deps", "--editable", ROOT])
    stamp.write_text(wanted)


def add_optional_packages() -> None:
    folder = ENVIRONMENT / "optional"
    _run([PYTHON, "-m", "pip", "install", "--quiet", "--upgrade", "--target", folder, *OPTIONAL_PACKAGES])
    os.environ["PYTHONPATH"] = str(folder)
    _run([PYTHON, "-c", "import openpyxl, PIL; assert openpyxl.LXML and openpyxl.DEFUSEDXML"])


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _run(command: "list[str] | list[str | Path]") -> None:
    if subprocess.call(command):
        sys.exit(f"This failed, for the reason above: {' '.join(map(str, command))}")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
