"""Remembers mappings by their headings, so that next week's file needs no correcting."""

import json
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from platformdirs import user_config_path

from mdvrp_desktop.names import bare
from mdvrp_desktop.workbook.grids import Grid
from mdvrp_desktop.workbook.importing.mapping import ImportMapping, choice_values, meanings_for
from mdvrp_desktop.workbook.reading.layout import filled_rows, texts

_MOST_KEPT = 50
_LEAST_LIKENESS = 0.6


class MappingMemory:
    """A damaged or unwritable store costs only the convenience, so it raises nothing."""

    def __init__(self, path: Path | None = None) -> None:
        self._path = path or user_config_path("MDVRP Desktop", appauthor=False) / "import-mappings.json"

    def remember(self, grid: Grid, mapping: ImportMapping) -> None:
        mapping = replace(mapping, values={**mapping.values, **choice_values(grid, mapping)}, remembered=True)
        others = [
            old
            for old in self._load()
            if (old.table, heading_keys(old.titles)) != (mapping.table, heading_keys(mapping.titles))
        ]
        draft = self._path.with_suffix(".tmp")
        with suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_text(json.dumps([asdict(kept) for kept in [mapping, *others][:_MOST_KEPT]]), encoding="utf-8")
            draft.replace(self._path)

    def recall(
        self, grid: Grid, table: str | None = None, header_row: int | None = None
    ) -> tuple[ImportMapping, int] | None:
        """The mapping whose headings are most like those of one of the sheet's first rows, and that row."""
        rows = list(filled_rows(grid, most=30)) if header_row is None else [header_row]
        keys = {row: set(heading_keys(titles_at(grid, row))) for row in rows}
        best, found = _LEAST_LIKENESS, None
        for mapping in reversed([mapping for mapping in self._load() if table in (None, mapping.table)]):
            own = set(heading_keys(mapping.titles))
            # Without headings, only the width can tell, and the headings of another file must not be taken for data.
            if mapping.header_row < 0 and header_row == -1 and len(own) == grid.width:
                found = (mapping, -1)
            for row, theirs in keys.items():
                shared = own & theirs
                likeness = len(shared) / max(len(own), len(theirs))
                if likeness >= best and any(not key.startswith("#") for key in shared):
                    best, found = likeness, (mapping, row)
        return found

    def _load(self) -> list[ImportMapping]:
        try:
            mappings = [ImportMapping(**entry) for entry in json.loads(self._path.read_text(encoding="utf-8"))]
            return [mapping for mapping in mappings if _is_sound(mapping)]
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return []


def titles_at(grid: Grid, header_row: int) -> tuple[str, ...]:
    return tuple(texts(grid.rows[header_row])) if 0 <= header_row < len(grid.rows) else ("",) * grid.width


def heading_keys(titles: tuple[str, ...]) -> list[str]:
    """A column is known by its heading, or by its place if it has none."""
    return [bare(title) or f"#{position}" for position, title in enumerate(titles)]


def _is_sound(mapping: ImportMapping) -> bool:
    is_whole = len(heading_keys(mapping.titles)) == len(mapping.meanings) and mapping.decimal in (None, ".", ",")
    return is_whole and set(mapping.meanings) <= set(meanings_for(mapping.table)) and all(mapping.values.values())
