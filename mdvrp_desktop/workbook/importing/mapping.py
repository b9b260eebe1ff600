"""What a sheet is taken for: its kind, its headings' row and its columns' meanings."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cache
from typing import Self

from mdvrp_desktop.language import TURKISH, language
from mdvrp_desktop.names import trimmed
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.tables.columns import Entity, TableSpec
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.workbook.grids import Grid
from mdvrp_desktop.workbook.importing.contents import is_ended, is_raised
from mdvrp_desktop.workbook.importing.fields import CANCELLED, STATUS, fields_of
from mdvrp_desktop.workbook.reading.layout import ACROSS, Layout, filled_rows, texts

IGNORE = ""
"""As a column's meaning, and as a sheet's kind."""
DEPOTS, CUSTOMERS, PORTS = "Depots", "Customers", "Ports"
ROLES = {DEPOTS: schema.DEPOT, CUSTOMERS: schema.CUSTOMER, PORTS: schema.PORT}
KINDS: dict[str, TableSpec] = {
    schema.DEMANDS.name: schema.DEMANDS,
    **dict.fromkeys(ROLES, schema.NODES),
    **{spec.name: spec for spec in schema.SCHEMA if spec is not schema.IMPORT_COLUMNS},
}
PLAN, LEAVE_OUT = "Plan", "Leave out"
_TYPE = schema.NODES.columns[schema.NODES.index("Type")]
VALUE_CHOICES = {"Type": _TYPE.choices, STATUS: (PLAN, LEAVE_OUT), CANCELLED: (PLAN, LEAVE_OUT)}
"""The meanings whose codes the planner can translate."""
_OTHER_UNITS = {"h": ("min", "s"), "min": ("h", "s"), "km": ("m", "mi"), "kg": ("t",)}


class Action(StrEnum):
    ADD = "add"
    """Rows that are there already are updated."""
    REPLACE = "replace"
    KEEP = "keep"
    """Nothing that the workbook has is changed."""


@dataclass(frozen=True)
class ImportMapping:
    kind: str
    """One of KINDS, or IGNORE."""
    header_row: int
    """From 0; -1 where the sheet has no headings."""
    titles: tuple[str, ...]
    meanings: tuple[str, ...]
    """For each of the sheet's columns, one of `meanings_for(kind)`."""
    values: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """By a meaning and one of the file's own codes: the one of VALUE_CHOICES that the planner takes it for."""
    action: Action | None = None
    """None leaves it to the import."""
    add_missing_places: bool | None = None
    decimal: str | None = None
    """The file's decimal mark, where its own numbers do not settle it."""
    day_first: bool | None = None
    role_is_guessed: bool = False
    """Nothing in the sheet tells depots from customers."""
    remembered: str = ""
    """The name of the sheet from which it is remembered."""
    corrected: bool = False

    @property
    def spec(self) -> TableSpec:
        return KINDS[self.kind]

    @property
    def fields(self) -> dict[int, str]:
        """By the sheet's column, for those that are used."""
        options = meaning_options(self.spec) if self.kind else {}
        return {column: options[meaning][0] for column, meaning in enumerate(self.meanings) if meaning != IGNORE}

    @property
    def names_places(self) -> bool:
        """Of tables other than orders and places. The ends of roads may be junctions."""
        if not self.kind or self.spec in (schema.ROADS, schema.DEMANDS):
            return False
        return any(column.refers and column.refers.family is Entity.NODE for column in self.spec.columns)

    def was_for(self, grid: Grid) -> bool:
        return grid.name in self.remembered

    def position(self, name: str) -> int | None:
        return next((column for column, found in self.fields.items() if found == name), None)

    def has(self, *names: str) -> bool:
        return not set(names).isdisjoint(self.fields.values())

    def with_meaning(self, column: int, meaning: str) -> Self:
        """A meaning that only one column can have is taken from any other."""
        options = meaning_options(self.spec)
        name = options[meaning][0]
        meanings = [IGNORE if name != ACROSS and options[other][0] == name else other for other in self.meanings]
        meanings[column] = meaning
        return replace(self, meanings=tuple(meanings))

    def with_value(self, meaning: str, text: str, choice: str) -> Self:
        return replace(self, values={**self.values, (meaning, text): choice})

    def layout(self, grid: Grid) -> Layout:
        options = meaning_options(self.spec)
        units = {column: unit for column, meaning in enumerate(self.meanings) if (unit := options[meaning][1])}
        return Layout(_with_fields(self.spec), grid, self.header_row, list(self.titles), self.fields, units)


def meanings_for(kind: str) -> list[str]:
    """What a column can mean, IGNORE first."""
    return list(meaning_options(KINDS[kind])) if kind else [IGNORE]


@cache
def meaning_options(spec: TableSpec) -> dict[str, tuple[str, str | None]]:
    """Each meaning's field, and the unit that the file's numbers are in if it is another."""
    named = [(column.name, column) for column in fields_of(spec)] + ([(ACROSS, spec.wide)] if spec.wide else [])
    options: dict[str, tuple[str, str | None]] = {IGNORE: (IGNORE, None)} | {name: (name, None) for name, _ in named}
    for name, column in named:
        for unit in _OTHER_UNITS.get(column.unit, ()) if column.least == 0 else ():
            options[f"{name.partition(' (')[0]} (in {unit})"] = (name, unit)
    return options


def meaning_of(spec: TableSpec, name: str, unit: str | None) -> str:
    return next((meaning for meaning, option in meaning_options(spec).items() if option == (name, unit)), name)


def meaning_title(kind: str, meaning: str, code: str | None = None) -> str:
    """One of `meanings_for(kind)` in this language, or by default in the planner's."""
    code, spec = code or language(), KINDS[kind]
    name, unit = meaning_options(spec)[meaning]
    title = next((column.title_in(code) for column in fields_of(spec) if column.name == name), local_word(name, code))
    if unit is None:
        return title
    return f"{title.partition(' (')[0]} ({local_word(unit, code)} olarak)" if code == TURKISH else meaning


def sample_rows(grid: Grid, mapping: ImportMapping, count: int = 20) -> list[list[str]]:
    """The first rows below the headings, as the file has them."""
    return [texts(grid.rows[row]) for row in filled_rows(grid, mapping.header_row + 1, count)]


def choice_values(grid: Grid, mapping: ImportMapping) -> dict[tuple[str, str], str]:
    """Each code in a column such as Type or Status, with the choice that it will be read as."""
    values: dict[tuple[str, str], str] = {}
    for position, name in mapping.fields.items():
        if name in VALUE_CHOICES and mapping.spec in (schema.NODES, schema.DEMANDS):
            column = texts([row[position] for row in grid.rows[mapping.header_row + 1 :]])
            cells = [trimmed(text) for text in column if text and text != mapping.titles[position]]
            ends = is_ended if name == STATUS else is_raised
            guesses = _types(cells) if name == "Type" else {text: LEAVE_OUT if ends(text) else PLAN for text in cells}
            values |= {(name, text): mapping.values.get((name, text), choice) for text, choice in guesses.items()}
    return values


def _types(cells: list[str]) -> dict[str, str]:
    """Unknown codes are customers, except that a file without a depot is taken to start with it."""
    known = {text: parse_cell(text, _TYPE) for text in dict.fromkeys(cells)}
    values = {text: cell if isinstance(cell, str) else schema.CUSTOMER for text, cell in known.items()}
    starts_with_rare_code = cells and not isinstance(known[cells[0]], str) and 2 * cells.count(cells[0]) < len(cells)
    if starts_with_rare_code and schema.DEPOT not in values.values():
        values[cells[0]] = schema.DEPOT
    return values


@cache
def _with_fields(spec: TableSpec) -> TableSpec:
    """For the reader's parsers, a table that has every field as a column."""
    return replace(spec, columns=fields_of(spec), across=None) if spec in (schema.NODES, schema.DEMANDS) else spec
