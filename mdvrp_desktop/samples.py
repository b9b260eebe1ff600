"""The sample workbooks that ship with the app."""

import json
from pathlib import Path
from typing import NamedTuple

from mdvrp_desktop.bundled import bundled_folder


class Sample(NamedTuple):
    path: Path
    title: str
    description: str


def samples() -> list[Sample]:
    folder = bundled_folder("sample_workbooks")
    index = json.loads((folder / "index.json").read_text(encoding="utf-8"))
    return [Sample(folder / entry["file"], entry["title"], entry["description"]) for entry in index]
