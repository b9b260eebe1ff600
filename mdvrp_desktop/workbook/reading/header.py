"""Finds a table's headings among titles, notes and blank rows."""

from collections.abc import Sequence

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.tables.cells.term_lists import is_term, split_terms
from mdvrp_desktop.tables.cells.units import unit_named
from mdvrp_desktop.tables.columns import Column, TableSpec
from mdvrp_desktop.tables.faults import column_letters
from mdvrp_desktop.tables.headings import Match, match_heading
from mdvrp_desktop.tables.table import Bad
from mdvrp_desktop.workbook.grids import Grid
from mdvrp_desktop.workbook.reading.coordinates import find_pair_column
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
from mdvrp_desktop.workbook.reading.order_columns import detail_meanings
from mdvrp_desktop.workbook.reading.windows import find_window_column


def find_layout(grid: Grid, spec: TableSpec, known: Known) -> Layout | None:
    """None where nothing in the sheet looks like this table."""
    if spec.wide is None:
        layout = _by_headings(grid, spec, known)
        return _settings_without_headings(grid, layout) if spec is schema.SETTINGS else layout
    layout = _by_headings(grid, spec, known)
    if layout and has_lines(layout):
        return layout
    if spec.is_matrix:
        return matrix_layout(grid, spec, known)
    if layout is None or layout.position(spec.columns[0].name) is None or _keys_are_unknown(layout, known):
        layout = _by_keys(grid, spec, known) or _transposed(grid, spec, known) or layout
    return layout and as_wide(layout, known)


def layout_at(grid: Grid, spec: TableSpec, header_row: int, version: int = schema.FORMAT_VERSION) -> Layout:
    """With the meanings that the headings in this row tell."""
    titles = texts(grid.rows[header_row]) if 0 <= header_row < len(grid.rows) else [""] * grid.width
    layout = _matched(Layout(spec, grid, header_row, titles, version=version))
    find_pair_column(layout)
    find_window_column(layout)
    return layout


def _by_headings(grid: Grid, spec: TableSpec, known: Known) -> Layout | None:
    layouts = [_with_second_line(layout_at(grid, spec, row, known.version)) for row in filled_rows(grid)]
    best = max(layouts, key=_score, default=None)
    if best is None or not best.meanings:
        return None
    # Where the key's heading stands in two rows running, the upper is a title or a group of headings.
    key = best.position(spec.columns[0].name)
    lower = next((layout for layout in layouts if layout.header_row > best.header_row), None)
    if spec.wide and key is not None and lower and lower.titles[key] == best.titles[key] not in known.nodes:
        return lower
    return best


def _score(layout: Layout) -> tuple[int, ...]:
    """A title such as “Customer: all” may match too, but has fewer headings beside it, and stands earlier."""
    has_key = layout.position(layout.spec.columns[0].name) is not None
    if layout.spec.wide is None:
        return (len(layout.meanings), has_key)
    words = sum(bool(title) and not is_numeric(title) for title in layout.titles[:50])
    return (has_key, words, len(layout.meanings))


def _matched(layout: Layout) -> Layout:
    columns = meaningful_columns(layout.spec, layout.version)
    best: dict[Column, tuple[int, Match]] = {}
    for position, title in enumerate(layout.titles):
        match = match_heading(title, columns) if title else None
        if match is None:
            continue
        rival_position, rival = best.setdefault(match.column, (position, match))
        if match.rank < rival.rank:
            best[match.column] = (position, match)
        elif match.rank == rival.rank and _differ(layout, position, rival_position):
            message = tr("Columns {one} and {other} are both {column}. Delete or rename one of them in the file.")
            one, other = column_letters(rival_position), column_letters(position)
            message = message.format(one=one, other=other, column=match.column.title)
            layout.remark("error", message, layout.header_row, position)
    layout.meanings = {position: match.column.name for position, match in best.values()}
    layout.units = {position: match.unit for position, match in best.values() if match.unit}
    return layout


def _differ(layout: Layout, column: int, other: int) -> bool:
    rows = layout.grid.rows[layout.header_row + 1 :]
    return any(row[column] != row[other] and not is_blank(row[column]) for row in rows)


def _with_second_line(layout: Layout) -> Layout:
    """Headings may take two rows: “Position” merged above “Latitude” and “Longitude”, or units below the names."""
    grid, spec, below = layout.grid, layout.spec, layout.header_row + 1
    key = layout.position(spec.columns[0].name)
    if key is None or below >= len(grid.rows) or not is_blank(grid.rows[below][key]):
        return layout
    lower = texts(grid.rows[below])
    group, titles = "", []
    for upper, sub in zip(layout.titles, lower, strict=True):
        group = upper or group
        titles.append(_joined(group, sub, spec) if sub else upper)
    joined = _matched(Layout(spec, grid, below, titles, version=layout.version))
    if spec.wide is None:
        is_heading = len(joined.meanings) > len(layout.meanings) or all(map(_is_unit, filter(None, lower)))
    else:
        spanned = any(sub and not upper for upper, sub in zip(layout.titles, lower, strict=True))
        is_heading = spanned or all(
            _is_unit(sub) or isinstance(parse_cell(sub, spec.wide), Bad) for sub in lower if sub
        )
    return joined if is_heading and any(lower) else layout


def _is_unit(text: str) -> bool:
    return unit_named(text.strip("()[] ")) is not None or text.strip("()[] ") in ("-", "–")


def _joined(group: str, sub: str, spec: TableSpec) -> str:
    columns = meaningful_columns(spec)
    if _is_unit(sub) and (match_heading(group, columns) or not match_heading(sub, columns)):
        return group if spec.wide else f"{group} ({sub.strip('()[] ')})"
    if spec.wide is not None:
        return sub
    return next((title for title in (f"{group} {sub}", sub) if match_heading(title, columns)), f"{group} {sub}")


def has_lines(layout: Layout) -> bool:
    spec = layout.spec
    columns = meaningful_columns(spec)
    if layout.position(columns[0].name) is None or spec is schema.WHO_PAYS or spec.wide is None:
        return False
    rows = [layout.grid.rows[row] for row in filled_rows(layout.grid, layout.header_row + 1)]
    item = layout.position(columns[1].name)
    if item is None:
        return False
    if spec is schema.ALLOWANCES:
        return any(isinstance(parse_cell(row[item], spec.wide), Bad) for row in rows)
    if layout.is_lines:
        return True
    # With a column of product names, the only column of numbers is the quantity, whatever it is called.
    numeric = [at for at, title in enumerate(layout.titles) if title and any(is_numeric(row[at]) for row in rows)]
    numeric = [at for at in numeric if at not in layout.meanings]
    if spec.is_matrix or item in numeric or all(is_blank(row[item]) or is_numeric(row[item]) for row in rows):
        return False
    if len(numeric) == 1:
        layout.meanings[numeric[0]] = spec.wide.name
    else:
        message = tr("These lines have no column headed {column}. Give that heading to the column that holds it.")
        layout.remark("error", message.format(column=spec.wide.title), layout.header_row, item)
    return True


def _keys_are_unknown(layout: Layout, known: Known) -> bool:
    """As where the corner says “Depot” and the depots run along the top."""
    key, index = layout.position(layout.spec.columns[0].name), known.of(layout.spec.columns[0].refers)
    rows = list(filled_rows(layout.grid, layout.header_row + 1))
    return key is not None and bool(rows) and not any(texts(layout.grid.rows[row])[key] in index for row in rows)


def _by_keys(grid: Grid, spec: TableSpec, known: Known) -> Layout | None:
    """Where the first column's heading is blank or unusual, the table is where the nodes' IDs stand."""
    index = known.of(spec.columns[0].refers)
    rows = {row: texts(grid.rows[row]) for row in filled_rows(grid)}
    columns = [column for column in range(min(grid.width, 100)) if any(cells[column] for cells in rows.values())]
    for column in columns[:2]:
        first = next((row for row, cells in rows.items() if cells[column] in index), None)
        above = [row for row, cells in rows.items() if first is not None and row < first and any(cells[column + 1 :])]
        below = [cells[column] for row, cells in rows.items() if above and row > above[-1] and cells[column]]
        if below and 2 * sum(name in index for name in below) > len(below):
            layout = layout_at(grid, spec, above[-1], known.version)
            details = {at: name for at, name in layout.meanings.items() if name != spec.columns[0].name}
            layout.meanings, layout.remarks = details | {column: spec.columns[0].name}, []
            return layout
    return None


def _transposed(grid: Grid, spec: TableSpec, known: Known) -> Layout | None:
    layout = _by_keys(Grid(grid.name, [list(column) for column in zip(*grid.rows, strict=True)]), spec, known)
    if layout:
        layout.transposed = True
    return layout


def as_wide(layout: Layout, known: Known) -> Layout:
    spec = layout.spec
    key = layout.position(spec.columns[0].name)
    details = detail_meanings(layout, known)
    layout.meanings = details | ({} if key is None else {key: spec.columns[0].name})
    layout.units = {position: unit for position, unit in layout.units.items() if position in details}
    others = [position for position, title in enumerate(layout.titles) if title and position not in layout.meanings]
    if spec is schema.ALLOWANCES and spec.wide and (listing := _term_list_column(layout, others, known)) is not None:
        layout.meanings[listing] = spec.wide.name
    elif key is not None:
        layout.meanings |= dict.fromkeys(others, ACROSS)
    return layout


def _term_list_column(layout: Layout, columns: Sequence[int], known: Known) -> int | None:
    """A column of cells such as FOB/CFR, under any heading but a term's."""
    rows = [texts(layout.grid.rows[row]) for row in filled_rows(layout.grid, layout.header_row + 1)]
    if any(is_term(layout.titles[column], known.terms) for column in columns):
        return None
    for column in columns:
        if any(is_term(term, known.terms) for row in rows for term in split_terms(row[column], known.terms)):
            return column
    return None


def _settings_without_headings(grid: Grid, layout: Layout | None) -> Layout | None:
    if layout and len(layout.meanings) == len(schema.SETTINGS.columns):
        return layout
    for row in filled_rows(grid):
        for column, text in enumerate(texts(grid.rows[row])[:-1]):
            if text and match_heading(text, tuple(schema.SETTING_VALUES.values())):
                return Layout(schema.SETTINGS, grid, -1, [""] * grid.width, {column: "Setting", column + 1: "Value"})
    return layout
