"""A table's edits made in the planner's own sheet, cell by cell, with all else left as it is."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, field

from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from mdvrp_desktop.tables.table import Source, Table
from mdvrp_desktop.workbook.saving.book import Book, cells_of
from mdvrp_desktop.workbook.saving.excel_tables import name_table_columns
from mdvrp_desktop.workbook.saving.moving import apply_move
from mdvrp_desktop.workbook.saving.new_sheets import write_cell
from mdvrp_desktop.workbook.saving.references import Move, Shuffle
from mdvrp_desktop.workbook.saving.staleness import disturbed_by
from mdvrp_desktop.workbook.text_cells import put


@dataclass
class Alignment:
    """A table laid over the sheet that it was read from. The sheet's rows and columns count from 1 here."""

    table: Table
    source: Source
    rows: dict[int, int | None] = field(default_factory=dict)
    """The sheet's row for each of the table's rows that is to be written; None for a new one."""
    columns: dict[int, int | None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        table, source = self.table, self.source
        known = table.source is source  # else the table was replaced whole, and its rows are found by their keys
        unused, by_key = set(source.cells_by_row), {row.cells[0]: row.source for row in source.rows}
        for index, row in enumerate(table.rows):
            line = row.source if known else by_key.get(row.cells[0])
            if line is not None and line in unused:
                unused.remove(line)
                self.rows[index] = line + 1
            elif any(cell is not None for cell in row.cells):
                self.rows[index] = None
        claimed = {heading.source for heading in table.headings if known}
        by_name = {heading.name: heading.source for heading in source.headings if heading.source not in claimed}
        for index, heading in enumerate(table.headings):
            column = heading.source if known and heading.source is not None else by_name.pop(heading.name, None)
            if column is not None or index >= len(table.spec.columns) or table.is_used(index):
                self.columns[index] = None if column is None else column + 1

    @property
    def is_unchanged(self) -> bool:
        return [heading.name for heading in self.table.headings] == [h.name for h in self.source.headings] and [
            self.table.rows[index] for index in self.rows
        ] == list(self.source.rows)

    @property
    def fits(self) -> bool:
        """Whether the edits can be made in the sheet."""
        has_headings = self.source.header_row >= 0
        same_columns = [h.name for h in self.table.headings] == [h.name for h in self.source.headings]
        return not self.source.reshaped and (has_headings or (same_columns and None not in self.columns.values()))

    def move(self) -> Move:
        source, fixed = self.source, len(self.table.spec.columns)
        rows = sorted(row.source + 1 for row in source.rows if row.source is not None)
        present = [heading.source + 1 for heading in source.headings if heading.source is not None]
        # A total to the right of a wide table spans the products and not the IDs, and is to take in a new product.
        columns = sorted([h.source + 1 for h in source.headings[fixed:] if h.source is not None] or present)
        kept = sorted(set(columns) & set(self.columns.values()))
        added = [None for column in self.columns.values() if column is None]
        return Move(
            source.sheet,
            Shuffle(rows, list(self.rows.values()), source.header_row + 2),
            Shuffle(columns, [*kept, *added]),
        )


class SheetEdit:
    """Makes the edits, and knows afterwards what they touched."""

    def __init__(self, book: Book, alignment: Alignment) -> None:
        self.book, self.alignment, self.move = book, alignment, alignment.move()
        self.sheet: Worksheet = book.workbook[self.move.sheet]
        self.rows = dict(zip(alignment.rows, self.move.rows.places, strict=True))
        added = iter(self.move.columns.places[len(list(filter(None, self.move.columns.after))) :])
        self.columns = {
            index: (old and self.move.columns.line(old)) or next(added) for index, old in alignment.columns.items()
        }
        self.changed: set[SheetCell] = set()
        self.moves_side_content = False
        """Something that stands beside the table, and is no part of it, goes with its deleted or sorted rows."""

    def apply(self) -> None:
        unmerged = self._unmerge_body()
        if not (self.move.rows.idle and self.move.columns.idle):
            self.moves_side_content = self._has_side_content()
            self.changed |= disturbed_by(self.book, self.move)
            apply_move(self.book, self.move)
            self._extend_columns()
            self._extend_rows()
        self._write_headings()
        self._write_cells(unmerged)
        name_table_columns(self.book, self.sheet)

    def _unmerge_body(self) -> set[int]:
        """A merged cell stands for several of the table's, which may now differ. Returns the rows to write again."""
        rows, columns = set(self.move.rows.before), set(self.alignment.columns.values())
        unmerged: set[int] = set()
        for area in list(self.sheet.merged_cells.ranges):
            inside = rows.intersection(range(area.min_row, area.max_row + 1))
            if inside and columns.intersection(range(area.min_col, area.max_col + 1)):
                self.sheet.unmerge_cells(area.coord)
                unmerged |= inside
        return unmerged

    def _has_side_content(self) -> bool:
        shuffle = self.move.rows
        kept = list(filter(None, shuffle.after))
        upset = set(shuffle.before) if kept != sorted(kept) else set(shuffle.before) - set(kept)
        lines = {self.alignment.source.header_row + 1, *shuffle.before}
        used = {column for row, column in self._places() if row in lines}
        own = [column for column in self.alignment.columns.values() if column]
        left, right = min(own, default=1), max(own, default=1)
        while left - 1 in used:
            left -= 1
        while right + 1 in used:
            right += 1
        return any(row in upset and not left <= column <= right for row, column in self._places())

    def _extend_columns(self) -> None:
        added = sorted(self.columns[index] for index, old in self.alignment.columns.items() if old is None)
        lines = [self.alignment.source.header_row + 1, *self.rows.values()]
        totals = sorted({row for row, _ in self._places() if row > lines[0]} - set(lines)) if added else []
        for column in added:
            self.sheet.column_dimensions[get_column_letter(column)].width = 16
            for row in lines:
                self._extend((row, column - 1), (row, column), formula=False)
            for row in totals if self.alignment.table.spec.wide else ():
                self._extend((row, column - 1), (row, column), formula=True)

    def _extend_rows(self) -> None:
        """A new row takes its neighbour's formats, and the formulas of the planner's own columns."""
        old = [self.rows[index] for index, line in self.alignment.rows.items() if line]
        if not old or len(old) == len(self.rows):
            return
        model, inputs = old[0], set(self.columns.values())
        columns = {column for _, column in self._places()}
        for index, row in self.rows.items():
            if self.alignment.rows[index]:
                model = row
                continue
            for column in columns:
                self._extend((model, column), (row, column), formula=column not in inputs)

    def _extend(self, start: tuple[int, int], end: tuple[int, int], formula: bool) -> None:
        model, cell = cells_of(self.sheet).get(start) or self._cell(*start), self._cell(*end)
        cell._style = copy(model._style)  # type: ignore[attr-defined]
        if formula and model.data_type == "f" and isinstance(model.value, str):
            try:
                cell.value = Translator(model.value, model.coordinate).translate_formula(cell.coordinate)
            except (TokenizerError, TranslatorError):
                return
            self.changed.add(cell)

    def _write_headings(self) -> None:
        table, source = self.alignment.table, self.alignment.source
        for index, old in self.alignment.columns.items():
            name = table.headings[index].name
            if old is None or source.headings[source.index_by_column[old - 1]].name != name:
                cell = self._cell(source.header_row + 1, self.columns[index])
                put(cell, name)
                self.changed.add(cell)

    def _write_cells(self, unmerged: set[int]) -> None:
        table, source, columns = self.alignment.table, self.alignment.source, self.alignment.columns
        read_at = {index: source.index_by_column[old - 1] for index, old in columns.items() if old}
        scales = {index: source.scales.get(old - 1, 1.0) for index, old in columns.items() if old}
        for number, old in self.alignment.rows.items():
            cells, was = table.rows[number].cells, source.cells_by_row[old - 1] if old else None
            for index, column in self.columns.items():
                before = was[read_at[index]] if was and index in read_at else None
                place = (self.rows[number], column)
                if cells[index] != before or (old in unmerged and self._cell(*place).value is None):
                    target = self._cell(*place)
                    write_cell(target, cells[index], table.column(index, number), scales.get(index, 1.0))
                    self.changed.add(target)

    def _places(self) -> Iterator[tuple[int, int]]:
        """Of the cells that hold something."""
        yield from (place for place, cell in cells_of(self.sheet).items() if cell.value is not None)
        yield from self.book.numbers[self.sheet].places()

    def _cell(self, row: int, column: int) -> SheetCell:
        return self.book.cell(self.sheet, row, column)
