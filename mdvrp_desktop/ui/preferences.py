"""What the window remembers between runs, in an INI file in the user's own settings folder."""

import json
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings, QStandardPaths

from mdvrp_desktop.ui.theme import Mode

APP_NAME = "MDVRP Desktop"
_MOST_RECENT = 8


def settings() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, APP_NAME, "window")


def use_folder(folder: Path) -> None:
    """Keeps the self-test, the tests and the pictures away from the user's settings."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))


def remember(key: str, value: object) -> None:
    settings().setValue(key, json.dumps(value))


def recall(key: str, default: Any) -> Any:
    """A missing or damaged entry gives the default."""
    try:
        value = json.loads(str(settings().value(key)))
    except ValueError:
        return default
    return value if isinstance(value, type(default)) else default


def theme_mode() -> Mode:
    mode: Mode = recall("theme", "system")
    return mode if mode in ("light", "dark") else "system"


def recent_files() -> list[Path]:
    return [Path(str(name)) for name in recall("recent", [])]


def add_recent(path: Path) -> None:
    forget_recent(path)
    remember("folder", str(path.parent))
    remember("recent", [str(each) for each in (path, *recent_files())][:_MOST_RECENT])


def forget_recent(path: Path) -> None:
    remember("recent", [str(each) for each in recent_files() if each != path])


def last_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = [Path(recall("folder", documents)), Path(documents)]
    return next((folder for folder in folders if folder.is_dir()), Path.home())
