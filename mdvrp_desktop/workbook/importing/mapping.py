"""What the planner says of a sheet in another layout: its table, its headings' row and its columns' meanings."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Self

from mdvrp_desktop.names import trimmed
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.tables.columns import Column, Entity, Kind, TableSpec
from mdvrp_desktop.tables.schema import ROADS, SPECS
from mdvrp_desktop.workbook.grids import Grid
from mdvrp_desktop.workbook.reading.layout import ACROSS, Layout, filled_rows, meaningful_columns, texts

IGNORE = ""
_OTHER_UNITS = {"h": ("min", "s"), "min": ("h", "s"), "km": ("m", "mi"), "kg": ("t",)}
_MOST_CHOICE_VALUES = 50


@dataclass(frozen=True)
class ImportMapping:
    table: str
    header_row: int
    """From 0; -1 where the sheet has no headings."""
    titles: tuple[str, ...]
    meanings: tuple[str, ...]
    """For each of the sheet's columns, one of `meanings_for(table)`."""
    values: Mapping[str, str] = field(default_factory=dict)
    """The choice that each of the file's own codes stands for, as in a Type column."""
    add_missing_nodes: bool = False
    """Add a row to Nodes for each customer, depot or matrix label that it lacks."""
    decimal: str | None = None
    """The file's decimal mark, where its own numbers do not settle it."""
    day_first: bool | None = None
    remembered: bool = False

    @property
    def spec(self) -> TableSpec:
        return SPECS[self.table]

    @property
    def place_columns(self) -> list[Column]:
        """Those that name nodes. The ends of roads are left out, since they may be junctions."""
        columns = () if self.spec is ROADS else self.spec.columns
        return [column for column in columns if column.refers and column.refers.family is Entity.NODE]

    def with_meaning(self, column: int, meaning: str) -> Self:
        """A meaning that only one column can have is taken from any other."""
        options = meaning_options(self.spec)
        name = options[meaning][0]
        meanings = [IGNORE if name != ACROSS and options[other][0] == name else other for other in self.meanings]
        meanings[column] = meaning
        return replace(self, meanings=tuple(meanings))

    def with_value(self, text: str, choice: str) -> Self:
        return replace(self, values={**self.values, text: choice})

    def layout(self, grid: Grid) -> Layout:
        options = meaning_options(self.spec)
        chosen = {column: options[meaning] for column, meaning in enumerate(self.meanings) if meaning != IGNORE}
        meanings = {column: name for column, (name, _) in chosen.items()}
        units = {column: unit for column, (_, unit) in chosen.items() if unit}
        return Layout(self.spec, grid, self.header_row, list(self.titles), meanings, units)


def meanings_for(table: str) -> list[str]:
    """What a column can mean, IGNORE first."""
    return list(meaning_options(SPECS[table]))


@cache
def meaning_options(spec: TableSpec) -> dict[str, tuple[str, str | None]]:
    """Each meaning's column, and the unit that the file's numbers are in if it is another."""
    named = [(column.name, column) for column in meaningful_columns(spec)] + (
        [(ACROSS, spec.wide)] if spec.wide else []
    )
    options: dict[str, tuple[str, str | None]] = {IGNORE: (IGNORE, None)} | {name: (name, None) for name, _ in named}
    for name, column in named:
        for unit in _OTHER_UNITS.get(column.unit, ()) if column.least == 0 else ():
            options[f"{name.partition(' (')[0]} (in {unit})"] = (name, unit)
    return options


def sample_rows(grid: Grid, mapping: ImportMapping, count: int = 20) -> list[list[str]]:
    """The first rows below the headings, as the file has them."""
    return [texts(grid.rows[row]) for row in filled_rows(grid, mapping.header_row + 1, count)]


def choice_column(mapping: ImportMapping) -> int | None:
    names = [column.name for column in mapping.spec.columns if column.kind is Kind.CHOICE]
    return next((position for position, meaning in enumerate(mapping.meanings) if meaning in names), None)


def choice_values(grid: Grid, mapping: ImportMapping) -> dict[str, str]:
    """Each text in the column of choices, such as Type, with the choice that it will be read as.

    Unknown codes are guessed: the last choice (Customer), except that a file without a depot is taken to start with it.
    """
    position = choice_column(mapping)
    if position is None:
        return {}
    column = mapping.layout(grid).column(position)
    cells = [trimmed(text) for text in texts([row[position] for row in grid.rows[mapping.header_row + 1 :]]) if text]
    known = {text: parse_cell(text, column) for text in list(dict.fromkeys(cells))[:_MOST_CHOICE_VALUES]}
    values = {text: cell if isinstance(cell, str) else column.choices[-1] for text, cell in known.items()}
    starts_with_rare_code = cells and not isinstance(known[cells[0]], str) and 2 * cells.count(cells[0]) < len(cells)
    if starts_with_rare_code and column.choices[0] not in values.values():
        values[cells[0]] = column.choices[0]
    return {text: mapping.values.get(text, choice) for text, choice in values.items()}
