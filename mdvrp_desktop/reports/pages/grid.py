"""Lays out a table. Cells are set on common lines, so a row of any length can be broken between two of them."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from PySide6.QtCore import QRectF

from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.pages.flow import Band, Chunk, side_by_side
from mdvrp_desktop.reports.pages.marks import Group, Mark, Text, box, dotted_line, rule
from mdvrp_desktop.reports.pages.typeface import BLACK, INK, TINT, Typeface
from mdvrp_desktop.reports.sheets.content import Cell, Grid, GridColumn, GridRow, Line

LEADING = 11.0
BASELINE = 8.4
_INSET = 4.0
_LEAD_GAP = 4.0
_ITEM_PADDING = 2.5
_SLIM_PADDING = 1.5
_LEAST_TEXT_WIDTH = 60.0
_WIDEST_TAG = 125.0
_MOST_FOR_ONE_LINE_HEADINGS = 7
_SIGNATURE_WIDTH = 76.0


class GridLayout:
    def __init__(self, grid: Grid, width: float, typeface: Typeface, others: Sequence[Grid] = ()) -> None:
        """Its columns are wide enough for the `others` too."""
        self._grid, self._width, self._typeface = grid, width, typeface
        rows = (row for each in others or [grid] for row in each.rows)
        cells = list(zip(*(each.cells for row in rows for each in (row, *row.items)), strict=True))
        self._gutters = [self._gutter(column) for column in cells]
        wanted = [self._wanted(*each) for each in zip(grid.columns, cells, self._gutters, strict=True)]
        self._widths = _shared(wanted, [column.role == "text" for column in grid.columns], width)
        self._lefts = [0.0, *accumulate(self._widths)]
        self._indent = self._lefts[next(n for n, column in enumerate(grid.columns) if column.role != "tag")] + _INSET

    def chunks(self, title: Sequence[Band], title_again: Sequence[Band]) -> Iterator[Chunk]:
        """The title stays with the first row, and a total with the last."""
        headings, rows = self._headings(), self._grid.rows
        repeated = [*title_again, *headings]
        groups = [[row] for row in rows]
        if len(rows) > 1 and (rows[-1].shaded or rows[-1].across):
            groups[-2:] = [list(rows[-2:])]
        if len(groups) > 1 and rows[0].shaded:
            groups[:2] = [groups[0] + groups[1]]
        heading = ""
        for group in groups:
            bands = [band for row in group for band in self._row(row)]
            name = next((row.name for row in group if not row.shaded), "")
            above = [] if group[0].heading else self._reminder(heading)
            heading = next((row.heading for row in reversed(group) if row.heading), heading)
            continued = [*repeated, *self._reminder(heading), *self._reminder(name)]
            if group is groups[0]:
                yield Chunk([*title, *headings, *bands], (), continued, len(title) + len(headings) + 2)
            else:
                yield Chunk(bands, [*repeated, *above], continued, 2 if group[0].heading else 1)

    def _gutter(self, cells: Sequence[Cell]) -> float:
        leads = [
            self._typeface.width(line.lead, line.lead_style)
            for cell in cells
            for line in cell
            if line.lead and line.text
        ]
        return max(leads) + _LEAD_GAP if leads else 0.0

    def _wanted(self, column: GridColumn, cells: Sequence[Cell], gutter: float) -> float:
        if column.role == "signature":
            return _SIGNATURE_WIDTH
        measure = self._typeface.width
        lines = (measure(line.text, line.style) + (gutter if line.lead else 0.0) for cell in cells for line in cell)
        words = column.heading.split("\n") if "\n" in column.heading else column.heading.split()
        width = max([*lines, *(measure(word, "heading") for word in words)]) + 2 * _INSET
        if len(self._grid.columns) <= _MOST_FOR_ONE_LINE_HEADINGS:
            width = max(width, measure(column.heading, "heading") + 2 * _INSET)
        return width if column.role == "text" else min(width, _WIDEST_TAG)

    def _headings(self) -> list[Band]:
        cells = [
            self._cell([Line(column.heading, "heading")], index) for index, column in enumerate(self._grid.columns)
        ]
        depth = max(map(len, cells))
        marks: list[Mark] = [
            text._replace(baseline=10 + 9 * (depth - len(cell) + number))
            for cell in cells
            for number, line in enumerate(cell)
            for text in line
        ]
        height = 9 * depth + 5
        return [Band(height, [*marks, rule(0, height - 0.4, self._width, INK, 0.8)])]

    def _reminder(self, name: str) -> list[Band]:
        text = tr("{name} (continued)").format(name=self._typeface.elided(name, "muted", self._width - 70))
        return [Band(LEADING + 3, [Text(_INSET, BASELINE + 2, text, "muted")])] if name else []

    def _row(self, row: GridRow) -> list[Band]:
        """With its items, and one rule under them all."""
        if row.across:
            bands = self._dressed(self._slim_lines(row, row.across), False, _SLIM_PADDING)
        else:
            bands = self._dressed(self._lines(row, [] if row.shaded else self._room_for_the_pen()), row.shaded)
        if row.heading:
            heading = Text(_INSET, 17, self._typeface.elided(row.heading, "section", self._width - _INSET), "section")
            bands.insert(0, Band(22, [heading, rule(0, 21.6, self._width, INK, 0.8)]))
        for item in row.items:
            first, *rest = self._dressed(self._lines(item, self._tick_box()), False, _ITEM_PADDING)
            bands += [first._replace(marks=[rule(self._indent, 0, self._width, TINT, 0.8), *first.marks]), *rest]
        last = bands[-1]
        return [*bands[:-1], last._replace(marks=[*last.marks, rule(0, last.height, self._width)])]

    def _slim_lines(self, row: GridRow, line: Line) -> list[Band]:
        pieces = self._typeface.wrapped(line.text, line.style, self._width - self._indent - _INSET)
        text = [[Text(self._indent, BASELINE, piece, line.style)] for piece in pieces]
        return side_by_side([*(self._cell(cell, index) for index, cell in enumerate(row.cells)), text], LEADING)

    def _lines(self, row: GridRow, pen: list[list[Mark]]) -> list[Band]:
        cells: list[Sequence[Sequence[Mark]]] = [self._cell(cell, index) for index, cell in enumerate(row.cells)]
        note = self._typeface.wrapped(row.note, "body", self._width - self._indent - _INSET)
        bands = side_by_side([*cells, pen], LEADING)
        return bands + [Band(LEADING, [Text(self._indent, BASELINE, text, "body")]) for text in note]

    def _dressed(self, bands: Sequence[Band], shaded: bool, padding: float | None = None) -> list[Band]:
        padding = self._grid.padding if padding is None else padding
        dressed = []
        for number, band in enumerate(bands):
            above = 0.0 if number else padding
            height = above + band.height + (padding if number == len(bands) - 1 else 0.0)
            top = -0.4 if number else 0.3  # shading overlaps the band above, or a viewer would show a seam
            ground = [box(QRectF(0, top, self._width, height - top), fill=TINT)] if shaded else []
            dressed.append(Band(height, [*ground, Group(0, above, band.marks)]))
        return dressed

    def _tick_box(self) -> list[list[Mark]]:
        return [[box(QRectF(self._lefts[-2] + _INSET, 1, 9, 9), BLACK, 0.6)]]

    def _room_for_the_pen(self) -> list[list[Mark]]:
        left = self._lefts[-2] + _INSET
        match self._grid.columns[-1].role:
            case "tick":
                return self._tick_box()
            case "signature":
                return [[], [], [dotted_line(left, LEADING - 1, self._width - _INSET)]]
        return []

    def _cell(self, cell: Cell, index: int) -> list[list[Text]]:
        left, right = self._lefts[index] + _INSET, self._lefts[index + 1] - _INSET
        measure, lines = self._typeface.width, []
        for line in cell:
            start = left + (self._gutters[index] if line.lead else 0.0)
            for number, piece in enumerate(self._typeface.wrapped(line.text, line.style, max(right - start, 10))):
                to_the_right = self._grid.columns[index].role == "figure"
                texts = [
                    Text(right - measure(piece, line.style) if to_the_right else start, BASELINE, piece, line.style)
                ]
                if line.lead and not number:
                    x = left if line.lead_style == "label" else start - _LEAD_GAP - measure(line.lead, line.lead_style)
                    texts.insert(0, Text(x, BASELINE, line.lead, line.lead_style))
                lines.append(texts)
        return lines


def _shared(wanted: Sequence[float], flexible: Sequence[bool], width: float) -> list[float]:
    """Text columns share what the others leave: the narrow get what they want, and the wide share the rest evenly."""
    texts = sorted((index for index, flag in enumerate(flexible) if flag), key=wanted.__getitem__)
    fixed = sum(wanted) - sum(wanted[index] for index in texts)
    squeeze = min(1.0, (width - sum(min(wanted[index], _LEAST_TEXT_WIDTH) for index in texts)) / max(fixed, 1.0))
    widths = [each * squeeze for each in wanted]
    left = width - fixed * squeeze
    for place, index in enumerate(texts):
        widths[index] = min(wanted[index], left / (len(texts) - place))
        left -= widths[index]
    appetites = [3 if flag else 1 for flag in flexible]
    return [each + left * appetite / sum(appetites) for each, appetite in zip(widths, appetites, strict=True)]
