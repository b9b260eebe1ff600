"""The sample workbooks that ship with the app."""

import json
from pathlib import Path
from typing import NamedTuple

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.language import tr


class Sample(NamedTuple):
    path: Path
    title: str
    description: str


def samples() -> list[Sample]:
    folder = bundled_folder("sample_workbooks")
    return [Sample(folder / entry["file"], tr(entry["title"]), tr(entry["description"])) for entry in index()]


def index() -> list[dict[str, str]]:
    """scripts/catalogue.py enters its titles and descriptions in the catalogue."""
    entries: list[dict[str, str]] = json.loads((bundled_folder("sample_workbooks") / "index.json").read_bytes())
    return entries
