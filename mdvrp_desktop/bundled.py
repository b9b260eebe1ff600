"""Where the files that ship with the app are."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parent


def bundled_folder(name: Literal["resources", "sample_workbooks", "docs"]) -> Path:
    """The folder inside an installed package, or beside the package in a checkout."""
    installed = _PACKAGE / name
    return installed if installed.is_dir() else _PACKAGE.parent / name
