"""Guesses what a sheet holds. Bolder than the reader, because the planner sees the guess and can correct it."""

import re
from dataclasses import replace

from mdvrp_desktop.names import bare, closest, fold, plain
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.tables.columns import Entity, Kind, TableSpec
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.tables.references import index_of
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.workbook.grids import Grid, Raw
from mdvrp_desktop.workbook.importing.mapping import IGNORE, ImportMapping, meaning_options
from mdvrp_desktop.workbook.importing.memory import MappingMemory, heading_keys, titles_at
from mdvrp_desktop.workbook.reading.body import read_body
from mdvrp_desktop.workbook.reading.extras import drop_extra_columns
from mdvrp_desktop.workbook.reading.header import as_wide, find_layout, has_lines, layout_at
from mdvrp_desktop.workbook.reading.layout import (
    ACROSS,
    Known,
    Layout,
    filled_rows,
    is_blank,
    is_numeric,
    meaningful_columns,
    texts,
)
from mdvrp_desktop.workbook.reading.matrix import matrix_layout
from mdvrp_desktop.workbook.reading.sheets import sheets_nearly_for, spec_named

_GUESSED = (
    schema.NODES, schema.DEMANDS, schema.VEHICLES, schema.CAPACITIES, schema.PRODUCTS, schema.TERMS,
    schema.ALLOWANCES, schema.ROADS, schema.EXPORT_COSTS, schema.SETTINGS,
)  # fmt: skip
_DEMAND_WORD = re.compile(r"(?<![a-z])(?:dem|demand|qty|quantity|talep|miktar)(?![a-z])")
_MINUTES_IN_DAY = 1440
_LEAST_FIXED_COST = 50


def guess_mapping(
    grid: Grid,
    tables: Tables,
    table: str | None = None,
    header_row: int | None = None,
    memory: MappingMemory | None = None,
) -> ImportMapping:
    """`table` and `header_row` are what the planner has chosen so far."""
    old, row = (memory.recall(grid, table, header_row) if memory else None) or (None, header_row)
    known = known_names(tables)
    name = old.table if old else table
    layout = _layout(grid, schema.SPECS[name] if name else _guess_table(grid, known), known, row)
    names = {option: meaning for meaning, option in meaning_options(layout.spec).items()}
    found = [(layout.meanings.get(column, IGNORE), layout.units.get(column)) for column in range(grid.width)]
    mapping = ImportMapping(
        layout.spec.name,
        layout.header_row,
        tuple(layout.titles),
        tuple(names.get(option, option[0]) for option in found),
        add_missing_nodes=layout.spec is not schema.NODES and not known.nodes.ids,
    )
    return _as_remembered(mapping, old) if old else mapping


def known_names(tables: Tables) -> Known:
    return Known(index_of(tables, Entity.NODE), index_of(tables, Entity.PRODUCT), index_of(tables, Entity.TERM))


def _as_remembered(guess: ImportMapping, old: ImportMapping) -> ImportMapping:
    """Columns that are new keep their guess, unless a remembered column has that meaning."""
    meanings = dict(zip(heading_keys(old.titles), old.meanings, strict=True))
    for column, key in enumerate(heading_keys(guess.titles)):
        if key in meanings:
            guess = guess.with_meaning(column, meanings.pop(key))
        elif guess.meanings[column].startswith(ACROSS):
            guess = guess.with_meaning(column, next((m for m in old.meanings if m.startswith(ACROSS)), IGNORE))
    add = old.add_missing_nodes or guess.add_missing_nodes  # Last time, Nodes may not have been empty.
    return replace(
        old, header_row=guess.header_row, titles=guess.titles, meanings=guess.meanings, add_missing_nodes=add
    )


def _guess_table(grid: Grid, known: Known) -> TableSpec:
    if spec := spec_named(grid.name):
        return spec
    top = Grid(grid.name, grid.rows[:200])
    if (matrix := matrix_layout(top, schema.DISTANCES, known)) and _is_square(matrix, known):
        return schema.DURATIONS if re.search("time|duration|sure", plain(grid.name)) else schema.DISTANCES
    return max(
        _GUESSED, key=lambda spec: _fit(find_layout(top, spec, known), known) + bool(sheets_nearly_for(spec, [grid]))
    )


def _is_square(layout: Layout, known: Known) -> bool:
    side = {fold(text) for text in texts([row[min(layout.meanings)] for row in layout.grid.rows])}
    tops = [layout.titles[column] for column in layout.across[:100]]
    return len(tops) > 1 and len({title for title in tops if fold(title) in side or title in known.nodes}) > 0.7 * len(
        tops
    )


def _fit(layout: Layout | None, known: Known) -> float:
    if layout is None:
        return -1
    spec = layout.spec
    lacking = sum(column.required and layout.position(column.name) is None for column in spec.columns)
    if spec.wide is None or layout.is_lines:
        return len(layout.meanings) - lacking + layout.is_lines / 2
    rows = [layout.grid.rows[row] for row in filled_rows(layout.grid, layout.header_row + 1)]
    cells = [parse_cell(row[at], spec.wide) for row in rows for at in layout.across if not is_blank(row[at])]
    suitable = sum(isinstance(cell, float | bool) for cell in cells) / max(len(cells), 1)
    is_familiar = any(layout.titles[at] in known.of(spec.across) for at in layout.across)
    key = layout.position(spec.columns[0].name)
    is_named = key is not None and bare(spec.columns[0].name)[:4] in bare(layout.titles[key])
    return 1.5 * suitable + is_familiar + is_named / 2 - lacking


def _layout(grid: Grid, spec: TableSpec, known: Known, header_row: int | None) -> Layout:
    layout = find_layout(grid, spec, known)
    if layout is None or layout.transposed or header_row not in (None, layout.header_row):
        row = _fullest_row(grid) if header_row is None else header_row
        layout = layout_at(grid, spec, row if row < len(grid.rows) else -1)
        if spec.is_matrix and not has_lines(layout) and 0 <= row < len(grid.rows):
            layout = matrix_layout(grid, spec, known, row) or layout
    _guess_near_headings(layout)
    _guess_key(layout)
    if spec.wide is None:
        _guess_by_values(layout)
    elif not spec.is_matrix and not has_lines(layout):
        _guess_across(as_wide(layout, known), known)
    elif layout.across:
        drop_extra_columns(read_body(layout, known), known)
    return layout


def _fullest_row(grid: Grid) -> int:
    """The first row with the most words in it."""
    rows = {row: titles_at(grid, row) for row in filled_rows(grid, most=20)}
    return max(rows, key=lambda row: sum(bool(text) and not is_numeric(text) for text in rows[row]), default=-1)


def _sample(layout: Layout, column: int) -> list[Raw]:
    cells = (row[column] for row in layout.grid.rows[layout.header_row + 1 : layout.header_row + 200])
    return [raw for raw in cells if not is_blank(raw)]


def _guess_near_headings(layout: Layout) -> None:
    """Headings that are misspelt, or that hold a known word: “Cust. code”, “GPS lat”."""
    for position, title in enumerate(layout.titles[:200]):
        free = [column for column in meaningful_columns(layout.spec) if layout.position(column.name) is None]
        if not title or position in layout.meanings or (layout.across and layout.spec.is_matrix):
            continue
        names = {name: column for column in free for name in (column.name, *column.aliases.split(",")) if name}
        by_word = (match_heading(word, free) for word in re.findall(r"[^\W_]{2,}", title))
        column = names[near] if (near := closest(title, names, 0.8)) else next((m.column for m in by_word if m), None)
        cells = _sample(layout, position)
        if (
            column
            and column.kind is not Kind.TICK
            and cells
            and (column.kind is not Kind.NUMBER or is_numeric(cells[0]))
        ):
            layout.meanings[position] = column.name


def _guess_key(layout: Layout) -> None:
    key = layout.spec.columns[0].name
    if layout.position(key) is None:
        free = (
            at for at in range(layout.grid.width) if layout.meanings.get(at, ACROSS) == ACROSS and _sample(layout, at)
        )
        position, name = next(free, None), layout.position("Name")
        if position is not None and (name is None or position < name):  # else the name serves as the ID
            layout.meanings[position] = key


def _guess_by_values(layout: Layout) -> None:
    times = [at for at, meaning in layout.meanings.items() if meaning in ("Opens", "Closes")]
    numbers = [raw for at in times for raw in _sample(layout, at) if isinstance(raw, float)]
    if numbers and _MINUTES_IN_DAY / 3 < max(numbers) <= _MINUTES_IN_DAY:
        layout.units = dict.fromkeys(times, "min") | layout.units
    for position, title in enumerate(layout.titles if layout.spec is schema.VEHICLES else ()):
        costs = [raw for raw in _sample(layout, position) if isinstance(raw, float)]
        if bare(title) in ("cost", "maliyet", "price", "fiyat") and costs:
            meaning = "Fixed cost" if min(costs) >= _LEAST_FIXED_COST else "Cost per km"
            layout.meanings.pop(position, None)
            if layout.position(meaning) is None:
                layout.meanings[position] = meaning


def _guess_across(layout: Layout, known: Known) -> None:
    """Leaves out what describes the node, and where some headings say “demand”, all the others."""
    demands = [at for at in layout.across if _DEMAND_WORD.search(plain(layout.titles[at]))]
    for position in layout.across:
        title = layout.titles[position]
        is_other = match_heading(title, schema.NODES.columns) or (demands and position not in demands)
        if is_other and title not in known.of(layout.spec.across):
            del layout.meanings[position]
    drop_extra_columns(read_body(layout, known), known)
