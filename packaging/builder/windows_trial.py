"""Under Wine: upgrade from an earlier version, use the app, and uninstall it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from builder.tools import PACKAGING, check, files_in, run, say
from builder.trial import FOLDER, FOREIGN_PYTHON, check_same, try_command_line
from builder.wheels import VERSION
from builder.windows import PAYLOAD, SITE, pack
from builder.wine import Wine

_USERS_FILE = Path("Lib/my own notes.txt")
_EXCEL = r"HKCU\Software\Classes\.xlsx"
_WINE_START_UP = """
import sys
if sys.orig_argv[0].endswith("mdvrp-desktop.exe"):
    from PySide6.QtGui import QGuiApplication
    QGuiApplication.setDesktopSettingsAware(False)
"""


def try_out(installer: Path, work: Path, wine: Wine) -> None:
    home = wine.prefix / "drive_c" / FOLDER / "MDVRP Desktop"
    wine.run("reg", "add", _EXCEL, "/ve", "/d", "Excel.Sheet.12", "/f")
    _supply_what_wine_lacks(wine)
    _install_earlier_version(home, work, wine)

    say(f"Upgrading silently in {wine.name(home)}")
    wine.run(installer, "/S")
    installed = files_in(work / PAYLOAD) | {Path("uninstall.exe"), _USERS_FILE}
    check_same(files_in(home), installed, "after the upgrade")
    check(_shortcuts(wine) == {"Desktop", "Programs"}, "a shortcut on the desktop or in the Start menu is missing")
    registry = _registry(wine)
    for entry in (f'"DisplayVersion"="{VERSION}"', '"MDVRPDesktop.Workbook"=""', '@="Excel.Sheet.12"'):
        check(entry in registry, f"the registry lacks {entry}")

    _use(home, wine)
    check_same(files_in(home), installed, "after the app has run")

    say("Uninstalling silently")
    wine.run(home / "uninstall.exe", "/S")
    registry = _registry(wine)
    check_same(files_in(home), {_USERS_FILE}, "after uninstalling")
    check(not _shortcuts(wine), "a shortcut was left behind")
    check("MDVRPDesktop" not in registry and "mdvrp-desktop.exe]" not in registry, "registry entries were left behind")
    check('@="Excel.Sheet.12"' in registry, "Excel is no longer the default for workbooks")


def _supply_what_wine_lacks(wine: Wine) -> None:
    library = wine.prefix / "drive_c/windows/system32/bcryptprimitives.dll"
    if not library.exists():
        run("x86_64-w64-mingw32-gcc", "-shared", PACKAGING / "windows/wine_random.c", "-o", library)


def _install_earlier_version(home: Path, work: Path, wine: Wine) -> None:
    """A stand-in from the same script, with a file that the upgrade must remove."""
    earlier = work / "earlier"
    (earlier / "Lib").mkdir(parents=True)
    for name in ("mdvrp-desktop.exe", "Lib/obsolete.py"):
        (earlier / name).write_text("old")
    # NSIS takes the folder unquoted, and Wine quotes any argument with a space in it.
    wine.run(pack(earlier, "0.0.1"), "/S", "/DESKTOP", *f"/D={wine.name(home)}".split(" "))
    check((home / "Lib/obsolete.py").exists(), f"nothing was installed in {home}")
    (home / _USERS_FILE).write_text("mine")


def _use(home: Path, wine: Wine) -> None:
    documents = home.parent / "Belgeler"
    documents.mkdir()

    def mdvrp(*arguments: str) -> str:
        return wine.run(home / "mdvrp.exe", *arguments, cwd=documents, env=FOREIGN_PYTHON)

    try_command_line(mdvrp, home / SITE, documents)
    say("Running mdvrp-desktop --self-test")
    with _wine_start_up(home):
        wine.run(home / "mdvrp-desktop.exe", "--self-test", cwd=documents, env=FOREIGN_PYTHON)


@contextmanager
def _wine_start_up(home: Path) -> Iterator[None]:
    """Wine 8 aborts when Qt asks for the desktop's colours, so for this run alone Qt is told not to ask."""
    paths, hook = home / "python313._pth", home / "sitecustomize.py"
    shipped = paths.read_text()
    paths.write_text(f"{shipped}import site\n")
    hook.write_text(_WINE_START_UP)
    yield
    paths.write_text(shipped)
    for file in (hook, *home.glob("__pycache__/sitecustomize.*")):
        file.unlink()


def _shortcuts(wine: Wine) -> set[str]:
    folders = ("Desktop", "AppData/Roaming/Microsoft/Windows/Start Menu/Programs")
    return {link.parent.name for name in folders for link in wine.prefix.glob(f"drive_c/users/*/{name}/MDVRP*.lnk")}


def _registry(wine: Wine) -> str:
    wine.settle()
    return (wine.prefix / "user.reg").read_text(errors="replace")
