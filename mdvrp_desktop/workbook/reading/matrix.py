"""Finds a matrix in its sheet: the row and the column that carry the same labels."""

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
        message = "Each leg is read from its row to its column. If the rows are the destinations, transpose the table."
        layout.remark("warning", message, row, column)
    above = [text for at in rows if at < row for text in texts(grid.rows[at]) if text]
    if spec.wide and (unit := unit_in([layout.titles[column], *above[:5], grid.name], spec.wide)):
        layout.units = dict.fromkeys(layout.across, unit)
    return layout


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
