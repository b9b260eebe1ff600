"""A table's edits made in the planner's own sheet, cell by cell, with all else left as it is."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator

from mdvrp_desktop.language import language
from mdvrp_desktop.workbook.saving.alignment import Alignment
from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.cell_values import write_cell, write_value
from mdvrp_desktop.workbook.saving.excel_tables import survives, tables_on, update_table
from mdvrp_desktop.workbook.saving.formulas import Formula
from mdvrp_desktop.workbook.saving.markup import child, children, descendants
from mdvrp_desktop.workbook.saving.moving import apply_move, prune
from mdvrp_desktop.workbook.saving.references import Area, area_of
from mdvrp_desktop.workbook.saving.shuffle import Span, holds_any
from mdvrp_desktop.workbook.saving.staleness import Marks, Place, disturbed_by

_MERGE_COST = 4  # in the budget's elements
_ROW_LOOKS = ("s", "customFormat", "ht", "customHeight", "outlineLevel")


class SheetEdit:
    """Makes the edits, and knows afterwards what they touched."""

    def __init__(self, book: Book, alignment: Alignment) -> None:
        self.book, self.alignment, self.move = book, alignment, alignment.move()
        self.sheet = book[self.move.sheet]
        self.changed: list[Place] = []
        self.disturbed: set[Formula] = set()
        self.moves_side_content = False
        """Something that stands beside the table, and is no part of it, goes with its deleted or sorted rows."""
        self._language = alignment.table.spec.language_of(self.sheet.name) or language()
        """The sheet's own, since its dropdowns take no other."""
        self._key, self._header = self.sheet.name.lower(), alignment.source.header_row + 1
        self._rows = dict(zip(alignment.rows, self.move.rows.places, strict=True))
        added = iter(self.move.columns.added)
        self._columns = {
            index: (old and self.move.columns.line(old)) or next(added) for index, old in alignment.columns.items()
        }
        self._cells, self._headings = set(alignment.edited_cells()), list(alignment.edited_headings())
        self._old_rows = {old: number for number, old in alignment.rows.items() if old}
        self._old_columns = {old: index for index, old in alignment.columns.items() if old}
        old = [(alignment.rows[number], alignment.columns[index]) for number, index in self._cells]
        old += [(self._header, alignment.columns[index]) for index in self._headings]
        self._overwritten = Marks((self._key, row, column) for row, column in old if row and column)

    @property
    def is_possible(self) -> bool:
        """Excel itself refuses to change a part of a pivot table or an array formula, or to break up a table."""
        move, columns = self.move, sorted(self._old_columns)
        pivots = self.sheet.package.trees(self.sheet.part, "pivotTable")
        for location in (location for pivot in pivots for location in children(pivot, "location")):
            area = area_of(location.get("ref"), self._key)
            if area and (move.disturbs(area) or self._overwritten.touch(area)):
                return False
        for block in (formula.block for formula in self.sheet.formulas()):
            if block and ":" in str(block) and (new := area_of(move.area(str(block)))):
                fills_inputs = holds_any(columns, block.columns) and holds_any(move.rows.before, block.rows)
                torn = move.place(*block.corner) != new.corner or move.rows.scatters(block.rows)
                if torn or self._overwritten.touch(block) or (fills_inputs and move.disturbs(block)):
                    return False
        return all(survives(self.book, table, move) for table in tables_on(self.sheet))

    def apply(self) -> None:
        self._unmerge_body()
        if not self.move.idle:
            self.moves_side_content = self._has_side_content()
            self.disturbed |= disturbed_by(self.book, self.move)
            apply_move(self.book, self.sheet, self.move)
            self._extend_columns()
            self._extend_rows()
        headings = {(self._header, self._columns[i]): self._heading(i) for i in self._headings}
        for place, name in headings.items():
            write_value(self.sheet, place, name)
            self.changed.append((self._key, *place))
        self._write_cells()
        self._uncover_written_cells()
        for table in list(tables_on(self.sheet)):
            update_table(self.book, self.sheet, table, self.move, headings)

    def _heading(self, index: int) -> str:
        return self.alignment.table.heading(index, self._language)

    def _unmerge(self, is_in_the_way: Callable[[Area], bool]) -> None:
        merges = descendants(self.sheet.frame, "mergeCell")
        self.sheet.package.budget.spend(_MERGE_COST * len(merges))
        gone = {merge for merge in merges if (area := area_of(merge.get("ref"), self._key)) and is_in_the_way(area)}
        if gone:
            prune(self.sheet.frame, lambda element: element not in gone)

    def _unmerge_body(self) -> None:
        """A merged cell stands for several of the table's. Where these come to differ or part, each is written."""
        rows, columns = sorted(self._old_rows), sorted(self._old_columns)

        def splits(area: Area) -> bool:
            if not (holds_any(self.move.rows.before, area.rows) and holds_any(columns, area.columns)):
                return False
            if not (self.move.disturbs(area) or self._overwritten.touch(area)):
                return False
            hidden = [(row, column) for row in _among(rows, area.rows) for column in _among(columns, area.columns)]
            self.sheet.package.budget.spend(len(hidden) / 10)
            self._cells.update((self._old_rows[r], self._old_columns[c]) for r, c in hidden if (r, c) != area.corner)
            return True

        self._unmerge(splits)

    def _uncover_written_cells(self) -> None:
        if child(self.sheet.frame, "mergeCells") is not None:
            written = Marks(self.changed)
            self._unmerge(lambda area: any(map(written.touch, _all_but_the_corner(area))))

    def _has_side_content(self) -> bool:
        shuffle = self.move.rows
        kept = list(filter(None, shuffle.after))
        upset = set(shuffle.before) if kept != sorted(kept) else set(shuffle.before) - set(kept)
        if not upset:
            return False
        own = {column + 1 for column in self.alignment.source.index_by_column if column is not None}
        others = {row: self.sheet.filled_columns(row, own) for row in (self._header, *shuffle.before)}
        used = {column for columns in others.values() for column in columns}
        left, right = min(own, default=1), max(own, default=1)
        while left - 1 in used:
            left -= 1
        while right + 1 in used:
            right += 1
        return any(not left <= column <= right for row in upset for column in others[row])

    def _extend_columns(self) -> None:
        """A new column takes its neighbour's formats, and a new product its neighbour's totals."""
        lines, table = {self._header, *self._rows.values()}, self.alignment.table
        for index, old in self.alignment.columns.items():
            if old is None and (column := self._columns[index]) > 1:
                for row in lines:
                    self._extend((row, column - 1), (row, column), formula=False)
                is_product = index >= len(table.spec.columns)
                for row in [row for row in self.sheet.rows if row > self._header and row not in lines]:
                    model = self.sheet.entry_at(row, column - 1)
                    # A total that names an Excel table's column would add up the neighbour again.
                    is_total = is_product and isinstance(model, Formula) and "[" not in model.text
                    self._extend((row, column - 1), (row, column), formula=is_total)

    def _extend_rows(self) -> None:
        """A new row takes its neighbour's formats, and the formulas of the planner's own columns."""
        if not self._old_rows:
            return
        model, inputs = self._rows[next(iter(self._old_rows.values()))], set(self._columns.values())
        for number, row in self._rows.items():
            if self.alignment.rows[number]:
                model = row
                continue
            for column in list(self.sheet.cells(model)):
                self._extend((model, column), (row, column), formula=column not in inputs)
            self.sheet.cells(row)
            looks = self.sheet.rows[model].attributes
            self.sheet.rows[row].attributes |= {name: looks[name] for name in _ROW_LOOKS if name in looks}

    def _extend(self, start: tuple[int, int], end: tuple[int, int], formula: bool) -> None:
        model = self.sheet.entry_at(*start)
        if formula and isinstance(model, Formula) and (copy := model.copied_to(*end)):
            self.sheet.package.budget.spend_on(copy.text)
            self.sheet.put(*end, copy)
            self.disturbed.add(copy)
        elif model is not None and (style := self.sheet.style(*start)):
            self.sheet.write(*end, None, style)

    def _write_cells(self) -> None:
        table, source = self.alignment.table, self.alignment.source
        scales = {index: source.scales.get(old - 1, 1.0) for old, index in self._old_columns.items()}
        for number, index in sorted(self._cells):
            place, cell = (self._rows[number], self._columns[index]), table.rows[number].cells[index]
            column = table.column(index, number)
            write_cell(self.book, self.sheet, place, cell, column, self._language, scales.get(index, 1.0))
            self.changed.append((self._key, *place))


def _among(lines: list[int], span: Span) -> list[int]:
    return lines[bisect_left(lines, span[0]) : bisect_right(lines, span[1])]


def _all_but_the_corner(area: Area) -> Iterator[Area]:
    yield area._replace(rows=(area.rows[0] + 1, area.rows[1]))
    yield area._replace(columns=(area.columns[0] + 1, area.columns[1]))
