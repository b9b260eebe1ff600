"""In a minimal Debian 12 without Python: install, use the app as an ordinary user with no network, and remove it."""

import shutil
from collections.abc import Mapping
from pathlib import Path

from builder.linux import HOME, SITE, TREE
from builder.tools import CACHE, UNATTENDED, check, files_in, run, say, virtual_display
from builder.trial import FOLDER, FOREIGN_PYTHON, check_same, try_command_line

_USER = "planner"
# The mounts live in a namespace of their own, so they end with the command.
_ENTER = """
root=$1; shift
mount -t proc proc "$root/proc" && mount -t tmpfs tmpfs "$root/dev/shm" &&
mount --bind /tmp/.X11-unix "$root/tmp/.X11-unix" && exec chroot "$@"
"""


def try_out(package: Path, work: Path) -> None:
    root = work / "root"
    say("Making a minimal Debian 12")
    (CACHE / "debian").mkdir(parents=True, exist_ok=True)
    run("debootstrap", "--variant=minbase", f"--cache-dir={CACHE / 'debian'}", "bookworm", root)
    (root / "tmp/.X11-unix").mkdir()
    with virtual_display() as display:
        say("Installing the package and what it depends on")
        shutil.copy(package, root / "tmp")
        _as_root(root, "apt-get", "update")
        _as_root(root, "apt-get", "install", "-y", "--no-install-recommends", f"/tmp/{package.name}")
        check(not list((root / "usr/bin").glob("python*")), "the package brought in a system Python")
        _as_root(root, "useradd", "--create-home", _USER)
        _use(root, display)
        check_same(files_in(root / HOME), files_in(work / TREE / HOME), "after the app has run")
        say("Removing the package")
        _as_root(root, "dpkg", "--remove", "mdvrp-desktop")
    left = [*(root / "opt").glob("*"), *(root / "usr").rglob("mdvrp*"), *(root / "var/cache").glob("mdvrp*")]
    check(not left, f"removing the package left {left}")


def _use(root: Path, display: str) -> None:
    documents = Path("home", _USER, FOLDER)
    _as_root(root, "install", "-d", "-o", _USER, f"/{documents}")

    def as_user(*command: str, **variables: str) -> str:
        environment = {"HOME": f"/home/{_USER}", **FOREIGN_PYTHON, **variables}
        return _inside(root, _USER, environment, command, f"/{documents}")

    try_command_line(lambda *arguments: as_user("mdvrp", *arguments), root / SITE, root / documents)
    say("Running mdvrp-desktop --self-test")
    as_user("mdvrp-desktop", "--self-test", DISPLAY=display)


def _as_root(root: Path, *command: str) -> None:
    _inside(root, "root", UNATTENDED, command, "/")


def _inside(root: Path, user: str, environment: Mapping[str, str], command: tuple[str, ...], folder: str) -> str:
    """Only root has a network, for apt."""
    variables = {"PATH": "/usr/sbin:/usr/bin", "LANG": "C.UTF-8", **environment}
    namespaces = ["--mount"] if user == "root" else ["--mount", "--net"]
    enter = ["sh", "-c", _ENTER, "sh", str(root), f"--userspec={user}:{user}", str(root)]
    clean = ["env", "-i", f"--chdir={folder}", *(f"{name}={value}" for name, value in variables.items())]
    return run("unshare", *namespaces, *enter, *clean, *command)
