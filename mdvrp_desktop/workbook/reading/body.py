"""The rows of a table, without the totals, notes and repeated headings that stand among them."""

from dataclasses import dataclass
from functools import cache
from itertools import islice

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import parse_cell, raw_text
from mdvrp_desktop.tables.columns import Entity, Kind
from mdvrp_desktop.tables.faults import Cause
from mdvrp_desktop.tables.table import Bad
from mdvrp_desktop.workbook.grids import Raw
from mdvrp_desktop.workbook.reading.layout import Known, Layout, filled_rows, is_blank, is_numeric, texts
from mdvrp_desktop.workbook.reading.totals import is_sum, is_total_label, mentions_total


@dataclass
class Body:
    layout: Layout
    rows: dict[int, list[Raw]]
    """By the sheet's row."""

    def cells(self, position: int | None) -> list[Raw]:
        return [] if position is None else [row[position] for row in self.rows.values()]


def read_body(layout: Layout, known: Known) -> Body:
    grid, positions = layout.grid, sorted(layout.meanings)
    key = layout.position(layout.spec.columns[0].name)
    names = known.of(layout.spec.columns[0].refers)
    body = Body(layout, {})
    banners = {merge.top for merge in grid.merges if key is not None and merge.left <= key < merge.right}
    last_note, totals = None, {}
    for at, row in _unmerged(layout, key).items():
        if row.count("") == len(row) or all(is_blank(row[position]) for position in positions):
            continue
        if _repeats_headings(layout, row, key):
            continue
        if key is not None and not known.vouches(layout.spec, row[key]) and _is_total(body, at, row, key, names):
            totals[at] = row
            continue
        follows_gap = at - 1 > layout.header_row and all(map(is_blank, grid.rows[at - 1]))
        if (note := _note(layout, row, names, at in banners or follows_gap or last_note == at - 1)) is not None:
            message = tr("{text} was taken for a note. If it is not, fill in its row in the file.")
            layout.remark(
                "warning", message.format(text=quoted(raw_text(row[note]))), at, note, Cause(f"{grid.name} notes")
            )
            last_note = at
        elif body.rows or not _is_second_heading(layout, row, key, known):
            body.rows[at] = row
    _remark_on_doubtful_totals(body, totals, key)
    _remark_on_overlong_lines(body)
    return body


def _unmerged(layout: Layout, key: int | None) -> dict[int, list[Raw]]:
    """A merged cell counts for each cell that it covers. One that spans the key and more is a banner."""
    grid = layout.grid
    rows = dict(enumerate(grid.rows[layout.header_row + 1 :], layout.header_row + 1))
    is_filled = cache(lambda at: not all(map(is_blank, grid.rows[at])))
    for top, left, bottom, right in grid.merges:
        if top not in rows or left >= grid.width or is_blank(value := grid.rows[top][left]):
            continue
        right = left if key is not None and left <= key <= right else min(right, grid.width - 1)
        for at in range(top, min(bottom + 1, len(grid.rows))):
            # A record that is two rows high has nothing of its own in the second.
            if at == top or is_filled(at):
                is_quantity = layout.is_lines and left not in (key, layout.position("Order")) and is_numeric(value)
                if at == top or not is_quantity:
                    if rows[at] is grid.rows[at]:
                        rows[at] = rows[at].copy()
                    rows[at][left : right + 1] = [value] * (right - left + 1)
    return rows


def _repeats_headings(layout: Layout, row: list[Raw], key: int | None) -> bool:
    if key is None or layout.header_row < 0 or raw_text(row[key]) != layout.titles[key]:
        return False
    return len(layout.meanings) > 1 and all(raw_text(row[at]) == layout.titles[at] for at in layout.meanings)


def _is_total(body: Body, number: int, row: list[Raw], key: int, names: NameIndex) -> bool:
    layout = body.layout
    if raw_text(row[key]) in names or layout.spec in (schema.SCENARIOS, schema.LOCKED_ROUTES, schema.LOCKED_LOADS):
        return False
    type_ = layout.position("Type")
    if type_ is not None and isinstance(parse_cell(row[type_], layout.column(type_)), str):
        return False
    labels = texts(row) if is_blank(row[key]) else [raw_text(row[key])]
    if any(is_total_label(label, names) for label in labels[:50]):
        # A table that defines its own names may have one such name, if there is nothing for it to be the total of.
        is_alone = not body.rows and next(filled_rows(layout.grid, number + 1), None) is None
        return not (is_alone and layout.spec.columns[0].defines)
    if not is_blank(row[key]) and not mentions_total(labels[0]):
        return False
    order = layout.position("Order")
    if is_blank(row[key]) and order is not None and not is_blank(row[order]):
        figures = [at for at in layout.meanings if at != order and not is_blank(row[at])]
        return mentions_total(raw_text(row[order])) and all(is_numeric(row[at]) for at in figures)
    if layout.is_lines and any(
        not is_blank(row[at]) for at in layout.meanings if at != key and not is_numeric(row[at])
    ):
        return False
    numbers = [at for at in layout.meanings if at != key and is_numeric(row[at])]
    return len(body.rows) > 1 and bool(numbers) and all(is_sum(row[at], body.cells(at)) for at in numbers)


def _remark_on_doubtful_totals(body: Body, totals: dict[int, list[Raw]], key: int | None) -> None:
    """No other table tells whether Total is the name of a truck or a product. Figures that add up do."""
    layout, entity = body.layout, body.layout.spec.columns[0].defines
    if key is None or entity is None or entity is Entity.NODE:
        return
    for number, row in totals.items():
        figures = [at for at in layout.meanings if at != key and is_numeric(row[at])]
        if figures and not is_blank(row[key]) and not any(is_sum(row[at], body.cells(at)) for at in figures):
            message = tr(
                "{name} is left out as a total, though it is not the sum of the others. "
                "If it is a real {kind}, rename it."
            )
            layout.remark("warning", message.format(name=quoted(raw_text(row[key])), kind=entity.noun), number, key)


def _note(layout: Layout, row: list[Raw], names: NameIndex, stands_apart: bool) -> int | None:
    """The column of a footnote or a subheading, in a table whose rows need more than a name."""
    spec = layout.spec
    if spec.wide is None and sum(column.required for column in spec.columns) < 2:
        return None
    filled = list(islice((at for at in sorted(layout.meanings) if not is_blank(row[at])), 3))
    text = row[filled[0]]
    if len(filled) > 1 and layout.position("Order") in filled:
        return None
    if not isinstance(text, str) or is_numeric(text) or any(raw_text(row[at]) in names for at in filled):
        return None
    if len(filled) > 1:  # Printed on | 5 March
        has_values = any(is_numeric(row[at]) or _is_word_of(layout, at, row[at]) for at in filled[1:])
        return filled[0] if stands_apart and len(filled) == 2 and not has_values else None
    # An unknown customer without quantities changes nothing, but a truck without a capacity has to be reported.
    is_sentence = text.startswith(("#", "*", "(")) or len(text.split()) > (2 if spec.wide else 5) or ": " in text
    type_ = layout.position("Type")
    is_subheading = type_ is not None and len(text) > 1 and _is_word_of(layout, type_, text)
    return filled[0] if stands_apart or is_sentence or is_subheading else None


def _is_word_of(layout: Layout, position: int, raw: Raw) -> bool:
    column = layout.column(position)
    return column.kind is not Kind.TEXT and not isinstance(parse_cell(raw, column), Bad)


def _is_second_heading(layout: Layout, row: list[Raw], key: int | None, known: Known) -> bool:
    """A matrix may have the nodes' names in a row below their IDs."""
    if not layout.spec.is_matrix or key is None or raw_text(row[key]) in known.nodes:
        return False
    return bool(layout.across) and not any(is_blank(row[at]) or is_numeric(row[at]) for at in layout.across)


def _remark_on_overlong_lines(body: Body) -> None:
    """In a CSV file, an unquoted separator inside a value moves every later value into the wrong column."""
    layout, counts = body.layout, body.layout.grid.field_counts
    width = counts[layout.header_row] if counts and layout.header_row >= 0 else layout.grid.width
    for at in body.rows:
        if counts and counts[at] > width and not all(map(is_blank, layout.grid.rows[at][width:])):
            message = tr(
                "This line has {count} values and the headings have {width}, so its values may be in the wrong "
                "columns. In the file, put quotation marks round any value that holds the separator."
            ).format(count=counts[at], width=width)
            layout.remark("error", message, at, width, Cause(f"{layout.grid.name} overlong lines"))
