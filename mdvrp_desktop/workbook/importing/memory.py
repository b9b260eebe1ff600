"""Remembers mappings by their headings, so that next week's file needs no correcting.

They are kept in the workbook. The window also keeps those that were corrected in the user's own folder.
"""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count, groupby
from pathlib import Path

from platformdirs import user_config_path

from mdvrp_desktop.language import ENGLISH, TURKISH
from mdvrp_desktop.names import bare
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.schema import IMPORT_COLUMNS
from mdvrp_desktop.tables.table import Row, Tables
from mdvrp_desktop.tables.turkish import local_word, schema_word
from mdvrp_desktop.workbook.grids import Grid
from mdvrp_desktop.workbook.importing.heading_row import NO_HEADINGS, ROWS_SEARCHED, find_heading_row, titles_at
from mdvrp_desktop.workbook.importing.mapping import (
    IGNORE,
    KINDS,
    VALUE_CHOICES,
    ImportMapping,
    meaning_title,
    meanings_for,
)
from mdvrp_desktop.workbook.reading.layout import ACROSS, filled_rows

Named = tuple[str, ImportMapping]
"""With its sheet's name."""

_MOST_KEPT = 50
_LEAST_LIKENESS = 0.6
_NUMBERS, _DATES = "Numbers", "Dates"
_DECIMALS = {".": "1,250.5", ",": "1.250,5"}
_DATE_ORDERS = {True: "day first", False: "month first"}


class MappingMemory:
    """A damaged or unwritable store costs only the convenience, so it raises nothing."""

    def __init__(self, path: Path | None = None) -> None:
        self._path = path or user_config_path("MDVRP Desktop", appauthor=False) / "import-columns.json"

    def remember(self, mappings: Iterable[Named]) -> None:
        draft = self._path.with_suffix(".tmp")
        with suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_text(json.dumps(_rows(_renewed(self._load(), mappings))), encoding="utf-8")
            draft.replace(self._path)

    def mappings(self) -> list[ImportMapping]:
        return [mapping for _, mapping in self._load()]

    def _load(self) -> list[Named]:
        try:
            return list(_mappings(json.loads(self._path.read_text(encoding="utf-8"))))
        except (OSError, ValueError, TypeError, KeyError):
            return []


def mappings_in(tables: Tables) -> list[ImportMapping]:
    return [mapping for _, mapping in _mappings(row.cells for row in tables[IMPORT_COLUMNS].rows)]


def with_mappings(tables: Tables, mappings: Iterable[Named]) -> Tables:
    table = tables[IMPORT_COLUMNS]
    rows = _rows(_renewed(list(_mappings(row.cells for row in table.rows)), mappings))
    cells = [tuple(text or None for text in row) for row in rows]
    return (
        tables if cells == [row.cells for row in table.rows] else tables.with_tables(table.with_rows(map(Row, cells)))
    )


def recall(grid: Grid, earlier: Sequence[ImportMapping]) -> tuple[ImportMapping, int] | None:
    """The mapping whose headings are most like those of one of the sheet's first rows, and that row."""
    rows = list(filled_rows(grid, most=ROWS_SEARCHED)) if earlier else []
    keys = {row: set(_keys(titles_at(grid, row))) for row in rows}
    best, found = _LEAST_LIKENESS, None
    for mapping in reversed(earlier):
        own = set(_keys(mapping.titles))
        # Without headings only the width can tell, and a narrow sheet could be anything.
        if not any(mapping.titles) and len(own) == grid.width > 3 and find_heading_row(grid) == NO_HEADINGS:
            found = (mapping, NO_HEADINGS)
        for row, theirs in keys.items():
            shared = own & theirs
            likeness = len(shared) / max(len(own), len(theirs)) + mapping.was_for(grid) / 100
            # Stock and orders may differ in nothing but their first heading.
            has_key = all(key in shared for key, meaning in _used(mapping)[:1] if meaning != ACROSS)
            if likeness >= best and has_key and any(not key.startswith("#") for key in shared):
                best, found = likeness, (mapping, row)
    return found


def as_remembered(guess: ImportMapping, old: ImportMapping) -> ImportMapping:
    """Columns that are new keep their guess, unless a remembered column has that meaning."""
    meanings = dict(zip(_keys(old.titles), old.meanings, strict=True))
    for column, key in enumerate(_keys(guess.titles)):
        if key in meanings:
            guess = guess.with_meaning(column, meanings[key])
        elif guess.meanings[column].startswith(ACROSS):
            guess = guess.with_meaning(column, next((m for m in old.meanings if m.startswith(ACROSS)), IGNORE))
    return replace(old, header_row=guess.header_row, titles=guess.titles, meanings=guess.meanings)


def _used(mapping: ImportMapping) -> list[tuple[str, str]]:
    return [(key, meaning) for key, meaning in zip(_keys(mapping.titles), mapping.meanings, strict=True) if meaning]


def _keys(titles: Sequence[str]) -> list[str]:
    """A column is known by its heading, or by its place if it has none. SAP has several that are all called Name."""
    keys: list[str] = []
    counts: dict[str, int] = {}
    for position, title in enumerate(map(bare, titles)):
        counts[title] = counts.get(title, 0) + 1
        keys.append(f"{title} {counts[title]}" if title else f"#{position}")
    return keys


def _renewed(old: Sequence[Named], new: Iterable[Named]) -> list[Named]:
    """The latest first, and each under a name of its own. A layout that has come again replaces its old self."""
    fresh = [(name, each) for name, each in new if each.kind and not each.spec.is_matrix and not each.role_is_guessed]
    layouts = [(name, each.kind, set(_keys(each.titles))) for name, each in fresh]
    kept: dict[str, ImportMapping] = {}
    for at, (name, mapping) in enumerate((*fresh, *old)):
        keys = set(_keys(mapping.titles))
        if at < len(fresh) or not any(
            keys == own and (name == other or mapping.kind == kind) for other, kind, own in layouts
        ):
            kept[next(free for marks in count() if (free := name + "'" * marks) not in kept)] = mapping
    return list(kept.items())[:_MOST_KEPT]


def _rows(mappings: Iterable[Named]) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for name, mapping in mappings:
        meanings = (meaning_title(mapping.kind, meaning) for meaning in mapping.meanings)
        entries = [(title, meaning, "") for title, meaning in zip(mapping.titles, meanings, strict=True)]
        entries += [(local_word(of), local_word(choice), text) for (of, text), choice in mapping.values.items()]
        if mapping.decimal:
            entries.append(("", local_word(_NUMBERS), _DECIMALS[mapping.decimal]))
        if mapping.day_first is not None:
            entries.append(("", local_word(_DATES), local_word(_DATE_ORDERS[mapping.day_first])))
        rows += [(name, local_word(mapping.kind), *entry) for entry in entries]
    return rows


def _mappings(rows: Iterable[Sequence[object]]) -> Iterator[Named]:
    """In either language. What makes no sense, as after a slip in editing the sheet, is passed over."""
    lines = ([raw_text(cell).strip() for cell in row] for row in rows)
    for (name, kind), group in groupby(lines, key=lambda line: (line[0], _english(line[1], KINDS))):
        if kind not in KINDS:
            continue
        entries = [line[2:5] for line in group]
        meanings = {meaning_title(kind, each, code): each for code in (TURKISH, ENGLISH) for each in meanings_for(kind)}
        columns = [(title, meanings.get(meaning, IGNORE)) for title, meaning, value in entries if not value]
        options = {_english(meaning, (_NUMBERS, _DATES)): value for _, meaning, value in entries if value}
        order = _english(options.get(_DATES, ""), _DATE_ORDERS.values())
        mapping = ImportMapping(
            kind,
            0,
            tuple(title for title, _ in columns),
            tuple(meaning for _, meaning in columns),
            dict(_values(entries)),
            decimal=next((mark for mark, text in _DECIMALS.items() if text == options.get(_NUMBERS)), None),
            day_first=next((first for first, text in _DATE_ORDERS.items() if text == order), None),
            remembered=name or kind,
        )
        if columns:
            yield name, mapping


def _values(entries: Iterable[Sequence[str]]) -> Iterator[tuple[tuple[str, str], str]]:
    for heading, meaning, text in entries:
        of = _english(heading, VALUE_CHOICES)
        if text and (choice := _english(meaning, VALUE_CHOICES.get(of, ()))) in VALUE_CHOICES.get(of, ()):
            yield (of, text), choice


def _english(text: str, words: Iterable[str]) -> str:
    return schema_word(text, words) or text
