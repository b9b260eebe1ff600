"""Finds a matrix in its sheet: the row and the column that carry the same labels."""

from dataclasses import replace

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import bare, bare_set, fold
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.columns import TableSpec
from mdvrp_desktop.tables.headings import match_heading, unit_in
from mdvrp_desktop.workbook.grids import Grid, Raw
from mdvrp_desktop.workbook.reading.layout import ACROSS, Known, Layout, filled_rows, is_blank, is_numeric, texts

_HEADER_ROWS_TRIED = 12
_LABEL_COLUMNS_TRIED = 4
_DESTINATION_FIRST = bare_set("to from, destination origin, nereye nereden, varış çıkış")


def matrix_layout(grid: Grid, spec: TableSpec, known: Known, header_row: int | None = None) -> Layout | None:
    rows = list(filled_rows(grid, most=_HEADER_ROWS_TRIED))
    corner = _corner(grid, spec, known, rows, rows if header_row is None else [header_row])
    if header_row is None and (one_sided := _labelled_on_one_side(grid, spec, known, rows, is_last_resort=not corner)):
        return one_sided
    if corner is None:
        return None
    row, column = corner
    layout = Layout(spec, grid, row, texts(grid.rows[row]), {column: spec.columns[0].name})
    places = {_identity(cells[column], known) for cells in grid.rows[row + 1 :]} | set(map(fold, known.nodes.ids))
    for position, title in enumerate(layout.titles):
        is_place = _identity(title, known) in places
        if title and position != column and (is_place or (position > column and _holds_numbers(layout, position))):
            layout.meanings[position] = ACROSS
    if bare(layout.titles[column]) in _DESTINATION_FIRST:
        message = tr(
            "Each leg is read from its row to its column. If the rows are the destinations, transpose the table."
        )
        layout.remark("warning", message, row, column)
    _take_unit(layout, rows, layout.titles[column])
    return layout


def _take_unit(layout: Layout, rows: list[int], corner: str = "") -> None:
    grid, last = layout.grid, layout.header_row + (not corner and layout.reshaped)
    above = [text for at in rows if at < last for text in texts(grid.rows[at]) if text and not is_numeric(text)]
    if layout.spec.wide and (unit := unit_in([corner, *above[:5], grid.name], layout.spec.wide)):
        layout.units = dict.fromkeys(layout.across, unit)


def _labelled_on_one_side(
    grid: Grid, spec: TableSpec, known: Known, rows: list[int], is_last_resort: bool
) -> Layout | None:
    """A square of numbers under, or beside, the nodes' names. The other side is in the same order."""
    first = next(
        (at for at in rows if sum(map(bool, texts(grid.rows[at]))) > 1 or _starts_with_node(grid, at, known)), None
    )
    if first is None:
        return None
    filled = list(filled_rows(grid, first, most=len(grid.rows)))
    layout = _labelled_on_top(grid, spec, known, filled) or _labelled_on_left(grid, spec, known, filled)
    if layout is None:
        return None
    squares = zip((at for at in filled if at > layout.header_row), layout.across, strict=True)
    if not all(raw_text(layout.grid.rows[row][column]).strip("-–—x0., ") == "" for row, column in squares):
        if not is_last_resort:
            return None
        message = tr("This matrix is labelled on one side, and the other is taken to be in the same order. Label both.")
        layout.remark("warning", message, first, layout.across[0])
    _take_unit(layout, rows)
    return layout


def _starts_with_node(grid: Grid, row: int, known: Known) -> bool:
    return next(filter(None, texts(grid.rows[row]))) in known.nodes


def _labelled_on_top(grid: Grid, spec: TableSpec, known: Known, filled: list[int]) -> Layout | None:
    top, *below = filled
    titles = texts(grid.rows[top])
    columns = [at for at, title in enumerate(titles) if title]
    if len(columns) != len(below) or not _are_nodes([titles[at] for at in columns], known):
        return None
    if any(not is_blank(raw) for row in below for raw in grid.rows[row][: columns[0]]):
        return None
    # The labels go to the right, so that every cell keeps its address.
    labels = {row: titles[column] for row, column in zip(below, columns, strict=True)}
    widened = replace(grid, rows=[[*row, labels.get(at, "")] for at, row in enumerate(grid.rows)], field_counts=())
    meanings = {grid.width: spec.columns[0].name} | dict.fromkeys(columns, ACROSS)
    return Layout(spec, widened, top, [*titles, ""], meanings, reshaped=True)


def _labelled_on_left(grid: Grid, spec: TableSpec, known: Known, filled: list[int]) -> Layout | None:
    left = next(at for at, raw in enumerate(grid.rows[filled[0]]) if not is_blank(raw))
    labels, end = [raw_text(grid.rows[row][left]) for row in filled], left + 1 + len(filled)
    if end > grid.width or not _are_nodes(labels, known):
        return None
    if any(not is_blank(raw) for row in filled for raw in grid.rows[row][end:]):
        return None
    titles = [*[""] * (left + 1), *labels, *[""] * (grid.width - end)]
    meanings = {left: spec.columns[0].name} | dict.fromkeys(range(left + 1, end), ACROSS)
    return Layout(spec, replace(grid, field_counts=()), filled[0] - 1, titles, meanings, reshaped=True)


def _are_nodes(labels: list[str], known: Known) -> bool:
    """A matrix may list other places too, but not at its start, where a corner would be."""
    is_distinct = len(set(labels)) == len(labels) > 1 and all(labels)
    return is_distinct and labels[0] in known.nodes and 2 * sum(label in known.nodes for label in labels) > len(labels)


def _corner(grid: Grid, spec: TableSpec, known: Known, rows: list[int], tried: list[int]) -> tuple[int, int] | None:
    """Of two columns of labels, such as plate numbers and names, the one that reads like the headings wins."""
    used = [column for column in range(grid.width) if any(not is_blank(grid.rows[row][column]) for row in rows)]
    edges = {at: _labels([row[at] for row in grid.rows], known) for at in [*used[:_LABEL_COLUMNS_TRIED], *used[-1:]]}
    nodes = set(map(fold, known.nodes.ids))
    scores = {}
    for row in tried:
        headings = _labels(grid.rows[row], known)
        for column, edge in edges.items():
            above = [
                label for label in (headings[:column] if column == used[-1] else headings[column + 1 :]) if label[0]
            ]
            beside = [label for label in edge[row + 1 :] if label[0]]
            top, side = ({identity for identity, _ in labels} for labels in (above, beside))
            corner = grid.rows[row][column]
            is_named = match_heading(raw_text(corner), spec.columns) is not None
            # A symmetric matrix without labels has the same numbers along both edges, and a 0 in the corner.
            is_labelled = 2 * len(top & (side | nodes)) >= max(1, len(above) - 1) and (corner != 0 or top <= nodes)
            if (is_labelled and side & (top | nodes)) or (is_named and column == used[0]):
                shared = len(top & side) + len(set(above) & set(beside))
                scores[row, column] = (shared + len(top & nodes) + len(side & nodes), is_named)
    return max(scores, key=scores.__getitem__, default=None)


def _labels(cells: list[Raw], known: Known) -> list[tuple[str, str]]:
    """What each cell means, and how it says so."""
    return [(_identity(raw, known), fold(raw_text(raw))) for raw in cells]


def _identity(raw: Raw, known: Known) -> str:
    """The same for a node's ID and its name."""
    text = raw_text(raw)
    return fold(known.nodes.find(text) or text)


def _holds_numbers(layout: Layout, column: int) -> bool:
    cells = [row[column] for row in layout.grid.rows[layout.header_row + 1 :] if not is_blank(row[column])]
    return not cells or any(map(is_numeric, cells))
