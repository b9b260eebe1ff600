"""The cells that a formula names, and where they are once rows and columns have moved."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from openpyxl.utils import column_index_from_string, get_column_letter, quote_sheetname
from openpyxl.xml.constants import MAX_COLUMN, MAX_ROW

_COLUMN, _ROW = r"\$?[A-Z]{1,3}", r"\$?\d+"
_TOKEN = re.compile(
    r'"(?:[^"]|"")*"'
    r"|(?P<sheet>(?:'(?:[^']|'')+'|(?:\[\d+\])?[\w.]+(?::[\w.]+)?)!)?"
    rf"(?:(?P<area>{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w(.\[])"
    r"|(?P<name>[\w.\\]+))"
    r"|\[[^\]]*\]"
)
_CORNER = re.compile(r"(\$?(?=[A-Z]))?([A-Z]*)(\$?)(\d*)")
BROKEN = "#REF!"

Span = tuple[int, int]


class Area(NamedTuple):
    sheet: str
    """In lower case, as a sheet's name is compared."""
    rows: Span
    columns: Span


@dataclass(frozen=True)
class Shuffle:
    """What becomes of a sheet's rows, or of its columns, when a table's lines are added, removed or sorted.

    Whatever else lies among the table's lines, such as a subtotal, keeps its place between them.
    """

    before: Sequence[int] = ()
    """The lines that the table had, in ascending order."""
    after: Sequence[int | None] = ()
    """The lines that it has now, in its order. None is a new line."""
    start: int = 1
    """Where the first line goes if the table had none."""

    @cached_property
    def _span(self) -> Span:
        return (self.before[0], self.before[-1]) if self.before else (self.start, self.start - 1)

    @cached_property
    def _layout(self) -> tuple[list[int], dict[int, int]]:
        """The new place of each of `after`, and of each old line that is left, were nothing sorted."""
        kept, dropped = set(self.after), set(self.before) - set(self.after)
        places: list[int] = []
        unsorted, place = {}, self._span[0]

        def add_new_lines() -> None:
            nonlocal place
            while len(places) < len(self.after) and self.after[len(places)] is None:
                places.append(place)
                place += 1

        add_new_lines()
        for line in range(self._span[0], self._span[1] + 1):
            if line not in dropped:
                unsorted[line] = place
                place += 1
                if line in kept:
                    places.append(place - 1)
                    add_new_lines()
        return places, unsorted

    @property
    def places(self) -> Sequence[int]:
        """Where each of `after` goes."""
        return self._layout[0]

    @cached_property
    def _moved(self) -> Mapping[int, int]:
        return self._layout[1] | {old: new for old, new in zip(self.after, self.places, strict=True) if old}

    @cached_property
    def idle(self) -> bool:
        return list(self.before) == list(self.after)

    def line(self, old: int) -> int | None:
        if old < self._span[0]:
            return old
        return old + len(self.after) - len(self.before) if old > self._span[1] else self._moved.get(old)

    def span(self, span: Span, whole: bool = True) -> Span | None:
        """Where a range goes. One over all the table's lines takes in the new ones, so that a total stays a total."""
        (low, high), (first, last) = span, self._span
        if low == high and not (whole and first == last == low):
            line = self.line(low)
            return None if line is None else (line, line)
        if low <= first and last <= high:
            high += len(self.after) - len(self.before)
            return (low, high) if low <= high else None
        unsorted = self._layout[1]
        inside = range(max(low, first), min(high, last) + 1)
        ends = [self.line(end) for end in span if not first <= end <= last]
        ends += [next((unsorted[i] for i in lines if i in unsorted), None) for lines in (inside, reversed(inside))]
        found = [end for end in ends if end is not None]
        return (min(found), max(found)) if found else None

    def disturbs(self, span: Span, whole: bool = True) -> bool:
        """Whether the range gains or loses a line, or holds its lines in another order."""
        if self.idle:
            return False
        moved = self.span(span, whole)
        if moved is None or moved[1] - moved[0] != span[1] - span[0]:
            return True
        inside = range(max(span[0], self._span[0]), min(span[1], self._span[1]) + 1)
        return any(self.line(line) != line + moved[0] - span[0] for line in inside)


@dataclass(frozen=True)
class Move:
    """What happens to one sheet."""

    sheet: str
    rows: Shuffle = field(default_factory=Shuffle)
    columns: Shuffle = field(default_factory=Shuffle)

    def formula(self, text: str, home: str) -> str:
        """The formula of a cell on the sheet `home`, naming the same cells as before."""

        def rewritten(token: re.Match[str]) -> str:
            if not token["area"] or _sheet_of(token, home) != self.sheet.lower():
                return token[0]
            return (token["sheet"] or "") + (self.area(token["area"]) or BROKEN)

        return _TOKEN.sub(rewritten, text)

    def area(self, text: str, grow: bool = False) -> str | None:
        """A range such as `$B2:C9` after the move, or None if nothing is left of it.

        With `grow`, a single cell is taken for a range too, as it is in a format or a validation.
        """
        corners = _corners(text)
        old_rows, old_columns = _spans(corners)
        tall, wide = (grow, False) if len(corners) == 1 else _open_ended(old_rows, old_columns)
        rows = self.rows.span(old_rows, tall) if corners[0][3] else old_rows
        columns = self.columns.span(old_columns, wide) if corners[0][1] else old_columns
        if rows is None or columns is None:
            return None
        if len(corners) == 1 and rows[0] != rows[1]:
            corners *= 2
        return ":".join(
            (column_mark + get_column_letter(min(column, MAX_COLUMN)) if letters else "")
            + (f"{row_mark}{min(row, MAX_ROW)}" if digits else "")
            for (column_mark, letters, row_mark, digits), row, column in zip(corners, rows, columns, strict=False)
        )

    def disturbs(self, area: Area) -> bool:
        tall, wide = _open_ended(area.rows, area.columns)
        return area.sheet == self.sheet.lower() and (
            self.rows.disturbs(area.rows, tall) or self.columns.disturbs(area.columns, wide)
        )


@dataclass(frozen=True)
class Rename:
    sheet: str
    name: str

    def formula(self, text: str, home: str) -> str:
        def rewritten(token: re.Match[str]) -> str:
            if not token["sheet"] or _sheet_of(token, home) != self.sheet.lower():
                return token[0]
            return f"{quote_sheetname(self.name)}!{token['area'] or token['name']}"

        return _TOKEN.sub(rewritten, text)


def references(formula: str, home: str) -> Iterator[Area | str]:
    """The ranges in a formula, and in lower case its other words: functions, names and tables."""
    for token in _TOKEN.finditer(formula):
        if token["area"]:
            yield Area(_sheet_of(token, home), *_spans(_corners(token["area"])))
        elif token["name"]:
            yield token["name"].lower()


def _open_ended(rows: Span, columns: Span) -> tuple[bool, bool]:
    """A range along one row never spreads to other rows, nor one down a column to other columns."""
    return rows[0] != rows[1], columns[0] != columns[1]


def _sheet_of(token: re.Match[str], home: str) -> str:
    name = token["sheet"][:-1] if token["sheet"] else home
    return (name[1:-1].replace("''", "'") if name.startswith("'") else name).lower()


def _corners(area: str) -> list[tuple[str, ...]]:
    return [match.groups("") for corner in area.split(":") if (match := _CORNER.fullmatch(corner))]


def _spans(corners: Sequence[tuple[str, ...]]) -> tuple[Span, Span]:
    rows = [int(corner[3]) for corner in corners if corner[3]] or [1, MAX_ROW]
    columns = [column_index_from_string(corner[1]) for corner in corners if corner[1]] or [1, MAX_COLUMN]
    return (min(rows), max(rows)), (min(columns), max(columns))
