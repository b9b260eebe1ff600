"""`mdvrp-desktop`: checks that a window can open here, and opens it. Qt is imported only after the checks."""

import argparse
import ctypes
import importlib
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from mdvrp_desktop.language import forced_language, set_language, system_language, tr

_ERROR_ICON = 0x10
_DEBIAN_PACKAGES = (
    "libdbus-1-3 libegl1 libfontconfig1 libgl1 libglib2.0-0 libx11-xcb1 libxcb-cursor0 libxcb-icccm4 libxcb-image0 "
    "libxcb-keysyms1 libxcb-randr0 libxcb-render-util0 libxcb-render0 libxcb-shape0 libxcb-shm0 libxcb-sync1 "
    "libxcb-util1 libxcb-xfixes0 libxcb-xkb1 libxkbcommon-x11-0 libxkbcommon0"
)


def main(arguments: Sequence[str] | None = None) -> int:
    _supply_streams()
    set_language(forced_language() or system_language())
    parser = argparse.ArgumentParser(prog="mdvrp-desktop", description=tr("Plan export deliveries from a workbook."))
    parser.add_argument("workbook", nargs="?", type=Path, metavar="WORKBOOK", help=tr("the workbook to open"))
    parser.add_argument(
        "--self-test", action="store_true", help=tr("solve, save and print a sample; exit 0 if all is well")
    )
    options = parser.parse_args(arguments)
    if options.self_test and not _has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if obstacle := _obstacle():
        message = tr("MDVRP Desktop cannot open its window: {reason}").format(reason=obstacle)
        print(message, file=sys.stderr)
        if sys.platform == "win32" and not options.self_test:  # It has no console there.
            ctypes.windll.user32.MessageBoxW(None, message, "MDVRP Desktop", _ERROR_ICON)
        return 1

    from mdvrp_desktop.ui.window.launch import launch

    return launch(options.workbook, self_test=options.self_test)


def _supply_streams() -> None:
    """Under pythonw there are none, and libraries that write to them would fail."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115


def _has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))


def _obstacle() -> str | None:
    if not _has_display():
        return tr("there is no display. Start it from a desktop, or use `mdvrp solve WORKBOOK`, which needs none.")
    try:
        importlib.import_module("PySide6.QtWidgets")
        _load_x11_plugin()
    except (ImportError, OSError) as error:
        if sys.platform != "linux":
            return f"{error}\n{tr('Install the app again.')}"
        remedy = tr("On Debian or Ubuntu, install Qt's system libraries with:")
        return f"{error}\n{remedy}\n  sudo apt-get install {_DEBIAN_PACKAGES}"
    return None


def _load_x11_plugin() -> None:
    """The loader names the library that is missing, where Qt would only abort."""
    default = "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    if sys.platform == "linux" and (os.environ.get("QT_QPA_PLATFORM") or default) == "xcb":
        from PySide6.QtCore import QLibraryInfo

        plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so")
        if plugin.exists():
            ctypes.CDLL(str(plugin))
