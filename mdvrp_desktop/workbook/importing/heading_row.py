"""Finds the headings of a sheet whose kind is not known yet."""

from mdvrp_desktop.tables import schema
from mdvrp_desktop.workbook.grids import Grid, Raw
from mdvrp_desktop.workbook.importing.contents import Contents, contents_of, is_date
from mdvrp_desktop.workbook.importing.matching import SURE, fits_of, is_other_matter
from mdvrp_desktop.workbook.reading.layout import filled_rows, is_blank, is_numeric, texts

NO_HEADINGS = -1
ROWS_SEARCHED = 30
_COLUMNS_SEARCHED = 60
_USUAL = (schema.DEMANDS, schema.NODES, schema.VEHICLES)


def titles_at(grid: Grid, header_row: int) -> tuple[str, ...]:
    """With what merged cells put above them: “Ship-to” across “Name” and “City”."""
    if not 0 <= header_row < len(grid.rows):
        return ("",) * grid.width
    titles = texts(grid.rows[header_row])
    above = texts(grid.rows[header_row - 1]) if header_row else []
    is_upper_line = sum(map(bool, above)) > 1
    for top, left, bottom, right in grid.merges if is_upper_line else ():
        if top == header_row - 1 and left < grid.width:
            for column in range(left, left + 1 if bottom > top else min(right + 1, grid.width)):
                titles[column] = f"{above[left]} {titles[column]}".strip()
    return tuple(" ".join(title.split()) for title in titles)


def find_heading_row(grid: Grid) -> int:
    """The first of the rows with the most headings that are known, or else with the most words."""
    rows = list(filled_rows(grid, most=ROWS_SEARCHED))
    widest = max((sum(map(bool, titles_at(grid, row))) for row in rows), default=0)
    full = [row for row in rows if 2 * sum(map(bool, titles_at(grid, row))) > widest]
    if not full:
        return NO_HEADINGS
    best = max(rows, key=lambda row: (_known_count(titles_at(grid, row)), row == full[0]))
    if _known_count(titles_at(grid, best)) < 2:
        best = full[0]
    return NO_HEADINGS if _is_data(grid, best) and _is_data(grid, full[0]) else best


def _known_count(titles: tuple[str, ...]) -> int:
    return sum(map(_is_known, set(titles[:_COLUMNS_SEARCHED])))


def _is_known(title: str) -> bool:
    if not title or sum(map(str.isdigit, title)) > 2:
        return False
    return is_other_matter(title) or any(fit.score >= SURE for spec in _USUAL for fit in fits_of(title, spec).values())


def _is_data(grid: Grid, row: int) -> bool:
    """It has figures where the rows below have them, and no heading."""
    pairs = [
        (raw, below) for raw, below in zip(grid.rows[row], contents_of(grid, row), strict=True) if not is_blank(raw)
    ]
    pairs = pairs[:_COLUMNS_SEARCHED]
    if any(isinstance(raw, str) and _is_heading(raw, below) for raw, below in pairs):
        return False
    figures = [_is_figure(raw) for raw, below in pairs if below.numbers + below.dates > 0.7 or not below.cells]
    return all(figures) if figures else any(Contents([raw]).towns for raw, _ in pairs)


def _is_heading(text: str, below: Contents) -> bool:
    """“Depot” may be a row's type, and “Pallet” its unit."""
    return _is_known(text) and below.types < 0.5 and below.units < 0.5 and below.share(lambda raw: raw == text) < 0.2


def _is_figure(raw: Raw) -> bool:
    return is_numeric(raw) or is_date(raw)
