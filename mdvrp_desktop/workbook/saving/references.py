"""The cells that a formula names, and where they are once rows and columns have moved."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, Protocol

from openpyxl.utils import column_index_from_string, get_column_letter, quote_sheetname
from openpyxl.xml.constants import MAX_COLUMN, MAX_ROW

from mdvrp_desktop.workbook.saving.shuffle import Shuffle, Span

_COLUMN, _ROW = r"\$?(?ai:[A-W]?[A-Z]{1,2}|X[A-E][A-Z]|XF[A-D])", r"\$?[1-9][0-9]{0,6}"
_AREA = re.compile(rf"{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW}")
_QUOTED = r"'(?:[^']|'')*+"
_BRACKETED = r"\[(?:'.|[^\[\]]|\[(?:'.|[^\[\]])*+\]?)*+\]?"
# An opening that is never closed takes the rest of the text, so that no text is searched twice.
TOKEN = re.compile(
    r'"[^"]*+"?'
    rf"|(?P<sheet>(?:{_QUOTED}'|#REF|(?:\[\d+\])?[\w.]++(?::[\w.]++)?)!)?"
    rf"(?:(?P<area>{_AREA.pattern})(?![\w(.\[])|(?P<name>#REF!|[\w.\\]++)(?P<columns>{_BRACKETED})?)"
    rf"|(?P<own_columns>{_BRACKETED})|{_QUOTED}'?"
)
_CORNER = re.compile(r"(\$?(?=[A-Z]))?([A-Z]*)(\$?)(\d*)")
BROKEN = "#REF!"


class Area(NamedTuple):
    sheet: str
    """In lower case, as a sheet's name is compared."""
    rows: Span
    columns: Span

    @property
    def corner(self) -> tuple[int, int]:
        return self.rows[0], self.columns[0]

    def holds(self, row: int, column: int) -> bool:
        return self.rows[0] <= row <= self.rows[1] and self.columns[0] <= column <= self.columns[1]

    def __str__(self) -> str:
        return ":".join(dict.fromkeys(map(cell_name, self.rows, self.columns)))


def cell_name(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"


def area_of(text: str | None, sheet: str = "") -> Area | None:
    return Area(sheet.lower(), *_spans(_corners(text))) if text and _AREA.fullmatch(text) else None


class Change(Protocol):
    def formula(self, text: str, home: str) -> str:
        """The formula of a cell on the sheet `home`, naming the same cells as before."""


@dataclass(frozen=True)
class Move:
    """What happens to one sheet."""

    sheet: str
    rows: Shuffle = field(default_factory=Shuffle)
    columns: Shuffle = field(default_factory=Shuffle)

    @property
    def idle(self) -> bool:
        return self.rows.idle and self.columns.idle

    def formula(self, text: str, home: str) -> str:
        if home != self.sheet and "!" not in text:
            return text
        return self._rewritten(text, home, self.area)

    def rule(self, text: str, old: Area, new: Area) -> str:
        """A formula that is written for the first cell of a range, and stands for all, as a conditional format's does.

        What it names without `$` keeps its distance from that cell, whichever row comes to stand there.
        """

        def moved(area: str) -> str | None:
            corners = _corners(area)
            rows = _anchored([c[2:] for c in corners], int, self.rows, old.rows, new.rows[0], MAX_ROW)
            letters = [c[:2] for c in corners]
            columns = _anchored(
                letters, column_index_from_string, self.columns, old.columns, new.columns[0], MAX_COLUMN
            )
            return _written(corners, rows, columns) if rows and columns else None

        return self._rewritten(text, self.sheet, moved)

    def _rewritten(self, text: str, home: str, moved: Callable[[str], str | None]) -> str:
        def rewritten(token: re.Match[str]) -> str:
            if not token["area"] or _sheet_of(token, home).lower() != self.sheet.lower():
                return token[0]
            return (token["sheet"] or "") + (moved(token["area"]) or BROKEN)

        return TOKEN.sub(rewritten, text)

    def area(self, text: str, grow: bool = False) -> str | None:
        """A range such as `$B2:C9` after the move, or None if nothing is left of it.

        With `grow`, a range along the table's only row takes in new rows, as a format or a validation should.
        """
        if not _AREA.fullmatch(text):
            return text
        corners = _corners(text)
        old_rows, old_columns = _spans(corners)
        tall, wide = _open_ended(old_rows, old_columns)
        rows = _within(self.rows.span(old_rows, tall or grow), old_rows, MAX_ROW)
        columns = _within(self.columns.span(old_columns, wide), old_columns, MAX_COLUMN)
        if rows is None or columns is None:
            return None
        if (rows, columns) == (old_rows, old_columns):
            return text
        return _written(corners * 2 if len(corners) == 1 and rows[0] != rows[1] else corners, rows, columns)

    def place(self, row: int, column: int) -> tuple[int, int] | None:
        new_row, new_column = self.rows.line(row), self.columns.line(column)
        return (new_row, new_column) if new_row and new_column else None

    def disturbs(self, area: Area) -> bool:
        tall, wide = _open_ended(area.rows, area.columns)
        return area.sheet == self.sheet.lower() and (
            self.rows.disturbs(area.rows, tall) or self.columns.disturbs(area.columns, wide)
        )


@dataclass(frozen=True)
class Rename:
    sheet: str
    name: str | None
    """None where the sheet is gone."""

    def formula(self, text: str, home: str) -> str:
        def rewritten(token: re.Match[str]) -> str:
            names = _sheet_of(token, "").split(":")  # two, in a range across sheets
            if self.sheet.lower() not in map(str.lower, names):
                return token[0]
            if self.name is None:
                return BROKEN
            renamed = ":".join(self.name if name.lower() == self.sheet.lower() else name for name in names)
            return f"{quote_sheetname(renamed)}!{token[0].removeprefix(token['sheet'])}"

        return TOKEN.sub(rewritten, text) if "!" in text else text


def shifted(formula: str, down: int, right: int) -> str:
    """The formula as it is when copied to another cell."""

    def rewritten(token: re.Match[str]) -> str:
        if not token["area"]:
            return token[0]
        corners = _corners(token["area"])
        rows = [(int(c[3] or 1) - 1 + (0 if c[2] else down)) % MAX_ROW + 1 for c in corners]
        columns = [
            (column_index_from_string(c[1] or "A") - 1 + (0 if c[0] else right)) % MAX_COLUMN + 1 for c in corners
        ]
        return (token["sheet"] or "") + _written(corners, rows, columns)

    return TOKEN.sub(rewritten, formula)


def references(formula: str, home: str) -> Iterator[Area | str]:
    """The ranges in a formula, and in lower case its other words: functions, names and tables."""
    for token in TOKEN.finditer(formula):
        if token["area"]:
            yield Area(_sheet_of(token, home).lower(), *_spans(_corners(token["area"])))
        elif token["name"]:
            yield token["name"].lower()


def _anchored(
    ends: Sequence[tuple[str, ...]], number: Callable[[str], int], shuffle: Shuffle, old: Span, first: int, most: int
) -> Sequence[int] | None:
    """One axis of a range in `Move.rule`. Each end is its `$`, if any, and its text."""
    if not ends[0][1]:
        return 1, most
    lines = [number(text) for _, text in ends]
    span = min(lines), max(lines)
    if all(fixed for fixed, _ in ends) or (old[0] == old[1] and span != old):
        return _within(shuffle.span(span, span[0] != span[1]), span, most)
    return [
        (shuffle.span((line, most)) or span)[0] if fixed else (line + first - old[0] - 1) % most + 1
        for (fixed, _), line in zip(ends, lines, strict=True)
    ]


def _within(new: Span | None, old: Span, most: int) -> Span | None:
    """A range that reached the sheet's edge still does."""
    if old == (1, most):
        return old
    if new is None or new[0] > most:
        return None
    return new[0], most if old[0] < old[1] == most else min(new[1], most)


def _written(corners: Sequence[tuple[str, ...]], rows: Sequence[int], columns: Sequence[int]) -> str:
    return ":".join(
        (column_mark + get_column_letter(column) if letters else "") + (f"{row_mark}{row}" if digits else "")
        for (column_mark, letters, row_mark, digits), row, column in zip(corners, rows, columns, strict=False)
    )


def _open_ended(rows: Span, columns: Span) -> tuple[bool, bool]:
    """A range along one row never spreads to other rows, nor one down a column to other columns."""
    return rows[0] != rows[1], columns[0] != columns[1]


def _sheet_of(token: re.Match[str], home: str) -> str:
    if not token["sheet"]:
        return home
    name = token["sheet"][:-1]
    return name[1:-1].replace("''", "'") if name.startswith("'") else name


@lru_cache(maxsize=4096)
def _corners(area: str) -> tuple[tuple[str, ...], ...]:
    return tuple(match.groups("") for corner in area.upper().split(":") if (match := _CORNER.fullmatch(corner)))


@lru_cache(maxsize=4096)
def _spans(corners: tuple[tuple[str, ...], ...]) -> tuple[Span, Span]:
    rows = [int(corner[3]) for corner in corners if corner[3]] or [1, MAX_ROW]
    columns = [column_index_from_string(corner[1]) for corner in corners if corner[1]] or [1, MAX_COLUMN]
    return (min(rows), max(rows)), (min(columns), max(columns))
