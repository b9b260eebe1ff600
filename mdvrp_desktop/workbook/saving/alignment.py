"""A table laid over the sheet that it was read from, to see what has to move and what has to be written."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from mdvrp_desktop.tables.table import Source, Table
from mdvrp_desktop.workbook.saving.references import Move
from mdvrp_desktop.workbook.saving.shuffle import Shuffle


@dataclass
class Alignment:
    """The sheet's rows and columns count from 1 here."""

    table: Table
    source: Source
    rows: dict[int, int | None] = field(default_factory=dict)
    """The sheet's row for each of the table's rows that is to be written; None for a new one."""
    columns: dict[int, int | None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        table, source = self.table, self.source
        known = table.source is source  # else the table was replaced whole, and its rows are found by their keys
        key = 1 + next((index for index, column in enumerate(table.spec.columns) if column.required), 0)
        unused, by_key = set(source.cells_by_row), defaultdict(list)
        for row in reversed(source.rows):
            by_key[row.cells[:key]].append(row.source)
        for index, row in enumerate(table.rows):
            line = row.source if known else (by_key[row.cells[:key]] or [None]).pop()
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
        # A total to the right of a wide table spans the products. It is to take in a new product, and no new date.
        across = [heading.source + 1 for heading in source.headings[fixed:] if heading.source is not None]
        columns = sorted(across or present)
        kept = sorted(set(columns) & set(self.columns.values()))
        added = [index for index, column in self.columns.items() if column is None]
        ahead = sum(index < fixed for index in added) if across else 0
        return Move(
            source.sheet,
            Shuffle(rows, list(self.rows.values()), source.header_row + 2),
            Shuffle(columns, [*kept, *[None] * (len(added) - ahead)], ahead=ahead),
        )

    def edited_cells(self) -> Iterator[tuple[int, int]]:
        """The table's rows and columns whose cells differ from what was read."""
        source = self.source
        read_at = {index: source.index_by_column[old - 1] if old else None for index, old in self.columns.items()}
        in_place = all(index == at for index, at in read_at.items())
        for number, old in self.rows.items():
            cells, was = self.table.rows[number].cells, source.cells_by_row[old - 1] if old else None
            if not (in_place and cells is was):
                for index, at in read_at.items():
                    if cells[index] != (was[at] if was and at is not None else None):
                        yield number, index

    def edited_headings(self) -> Iterator[int]:
        source = self.source
        for index, old in self.columns.items():
            if old is None or source.headings[source.index_by_column[old - 1]].name != self.table.headings[index].name:
                yield index
