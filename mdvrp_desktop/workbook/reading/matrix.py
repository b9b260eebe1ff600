"""Finds a matrix in its sheet: the row and the column that carry the same labels."""

from mdvrp_desktop.workbook.cells import raw_text
from mdvrp_desktop.workbook.columns import TableSpec
from mdvrp_desktop.workbook.grids import Grid, Raw
from mdvrp_desktop.workbook.names import fold
from mdvrp_desktop.workbook.reading.headings import match_heading, unit_in
from mdvrp_desktop.workbook.reading.layout import ACROSS, Known, Layout, filled_rows, is_blank, is_numeric, texts

_HEADER_ROWS_TRIED = 12
_LABEL_COLUMNS_TRIED = 4


def matrix_layout(grid: Grid, spec: TableSpec, known: Known, header_row: int | None = None) -> Layout | None:
    rows = list(filled_rows(grid, most=_HEADER_ROWS_TRIED))
    used = [column for column in range(grid.width) if any(not is_blank(grid.rows[row][column]) for row in rows)]
    labels = {at: [_identity(row[at], known) for row in grid.rows] for at in used[:_LABEL_COLUMNS_TRIED]}
    nodes = {fold(id_) for id_ in known.nodes.ids}
    scores = {}
    for row in rows if header_row is None else [header_row]:
        tops = [_identity(raw, known) for raw in grid.rows[row]]
        for column, sides in labels.items():
            top, side = set(tops[column + 1 :]) - {""}, set(sides[row + 1 :]) - {""}
            is_corner = match_heading(raw_text(grid.rows[row][column]), spec.columns) is not None
            is_labelled = 2 * len(top & (side | nodes)) >= max(1, sum(map(bool, tops[column + 1 :])) - 1)
            if (is_labelled and (top & side or side & nodes)) or (is_corner and column == used[0]):
                alike = len(_folded(grid.rows[row][column + 1 :]) & _folded([r[column] for r in grid.rows[row + 1 :]]))
                scores[row, column] = (len(top & side) + len(top & nodes) + len(side & nodes) + alike, is_corner)
    if not scores:
        return None
    row, column = max(scores, key=scores.__getitem__)
    layout = Layout(spec, grid, row, texts(grid.rows[row]), {column: spec.columns[0].name})
    places = set(labels[column][row + 1 :]) | nodes
    for position, title in enumerate(layout.titles[column + 1 :], column + 1):
        if title and (_identity(title, known) in places or _holds_numbers(layout, position)):
            layout.meanings[position] = ACROSS
    above = [text for at in rows if at < row for text in texts(grid.rows[at]) if text]
    if spec.wide and (unit := unit_in([layout.titles[column], *above[:5], grid.name], spec.wide)):
        layout.units = dict.fromkeys(layout.across, unit)
    return layout


def _identity(raw: Raw, known: Known) -> str:
    """The same for a node's ID and its name."""
    text = raw_text(raw)
    return fold(known.nodes.find(text) or text)


def _folded(cells: list[Raw]) -> set[str]:
    return {fold(raw_text(raw)) for raw in cells} - {""}


def _holds_numbers(layout: Layout, column: int) -> bool:
    cells = [row[column] for row in layout.grid.rows[layout.header_row + 1 :] if not is_blank(row[column])]
    return not cells or any(map(is_numeric, cells))
