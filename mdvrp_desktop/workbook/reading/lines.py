"""Wide tables that come as one row for each value: order lines, lists of terms, and lists of legs."""

from collections.abc import Iterator
from itertools import pairwise, product
from string import digits
from typing import NamedTuple

from mdvrp_desktop.names import NameIndex, bare, bare_set, fold, quoted, trimmed
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import objection, raw_text
from mdvrp_desktop.tables.cells.term_lists import split_terms
from mdvrp_desktop.tables.cells.units import unit_named
from mdvrp_desktop.tables.faults import Fault, WorkbookError
from mdvrp_desktop.tables.limits import MOST_CELLS
from mdvrp_desktop.tables.table import Bad, Cell, Heading, Row, Table
from mdvrp_desktop.workbook.grids import Raw
from mdvrp_desktop.workbook.reading.assembly import assembled
from mdvrp_desktop.workbook.reading.body import Body
from mdvrp_desktop.workbook.reading.conventions import Conventions
from mdvrp_desktop.workbook.reading.layout import Known, is_blank, meaningful_columns
from mdvrp_desktop.workbook.reading.totals import is_total_label

_UNIT_HEADINGS = bare_set("unit, uom, unit of measure, birim, ölçü birimi")


class _Line(NamedTuple):
    row: int
    item: str | None
    value: Cell


def table_from_lines(body: Body, conventions: Conventions, known: Known) -> Table:
    layout, spec = body.layout, body.layout.spec
    keys, items = _keys(body), _Spellings(known.of(spec.across))
    owners = _Spellings(known.nodes)
    first_rows: dict[Cell, int] = {}
    values: dict[Cell, dict[str, Cell]] = {}
    lines = _term_lines(body, known) if spec is schema.ALLOWANCES else _value_lines(body, conventions, known)
    for line in lines:
        key = keys[line.row]
        owner = key if isinstance(key, Bad) else owners.first(raw_text(key)) or None
        first_rows.setdefault(owner, line.row)
        cells = values.setdefault(owner, {})
        if line.item is not None:
            item = items.first(line.item)
            cells[item] = _combined(body, cells.get(item), line)
    if len(values) * len(items.names) > MOST_CELLS:
        raise WorkbookError(f"The lines in “{layout.grid.name}” make a table of more than {MOST_CELLS:,} cells.")
    item_at = layout.position(meaningful_columns(spec)[1].name)
    headings = [Heading(spec.columns[0].name, layout.position(spec.columns[0].name))]
    headings += [Heading(name, item_at) for name in items.names]
    names = items.names
    rows = [Row((owner, *map(cells.get, names)), first_rows[owner]) for owner, cells in values.items()]
    return assembled(layout, headings, rows, reshaped=True)


class _Spellings:
    """Gives every way of typing a name as the way that came first."""

    def __init__(self, known: NameIndex) -> None:
        self._known = known
        self._first: dict[tuple[bool, str], str] = {}

    def first(self, text: str) -> str:
        id_ = self._known.find(text)
        return self._first.setdefault((id_ is None, id_ or fold(text)), trimmed(text))

    @property
    def names(self) -> list[str]:
        return list(self._first.values())


def _keys(body: Body) -> dict[int, Raw]:
    """A report names the customer only on its first line. Then no two lines in a row name the same one."""
    layout = body.layout
    position = layout.position(layout.spec.columns[0].name)
    keys = dict(zip(body.rows, body.cells(position) or [""] * len(body.rows), strict=True))
    blanks = [row for row, key in keys.items() if is_blank(key)]
    repeats = any(key == following and not is_blank(key) for key, following in pairwise(keys.values()))
    if position is not None and blanks and not repeats:
        name = layout.spec.columns[0].name.lower()
        message = f"Lines without a {name} are taken for the {name} above. If that is wrong, fill them in."
        layout.remark("warning", message, blanks[0], position)
        for above, row in pairwise(keys):
            keys[row] = keys[above] if is_blank(keys[row]) else keys[row]
    return keys


def _term_lines(body: Body, known: Known) -> Iterator[_Line]:
    """From the column of terms, and from any others that are numbered with it: Term 1, Term 2."""
    layout = body.layout
    first = layout.position(meaningful_columns(layout.spec)[1].name) or 0
    stems = [bare(title).strip(digits) for title in layout.titles]
    positions = [at for at, stem in enumerate(stems) if at == first or (stem and stem == stems[first])]
    for (row, cells), position in product(body.rows.items(), positions):
        yield _Line(row, None, None)
        if isinstance(raw := cells[position], Bad):
            layout.remark("error", raw.reason, row, position)
        elif fold(raw_text(raw)).strip("-"):
            yield from (_Line(row, term, True) for term in split_terms(raw_text(raw), known.terms))


def _value_lines(body: Body, conventions: Conventions, known: Known) -> Iterator[_Line]:
    layout = body.layout
    _, item_column, value_column = meaningful_columns(layout.spec)
    item_at, value_at = layout.position(item_column.name), layout.position(value_column.name)
    assert value_at is not None
    parse = conventions.parser(body, value_at, value_column, layout.units.get(value_at))
    unit_at = next((at for at, title in enumerate(layout.titles) if bare(title) in _UNIT_HEADINGS), None)
    units: dict[str, str] = {}
    for row, cells in body.rows.items():
        item = layout.titles[value_at] or value_column.name if item_at is None else cells[item_at]
        value = parse(cells[value_at])
        if reason := objection(value, value_column):
            value = Bad(raw_text(cells[value_at]), reason, layout.address(row, value_at))
        if isinstance(item, Bad) or (is_blank(item) and value is not None):
            missing = f"This line has no {item_column.name}. Fill it in, or delete the line, in the file."
            layout.remark("error", item.reason if isinstance(item, Bad) else missing, row, item_at or 0)
        elif not is_blank(item) and not is_total_label(name := raw_text(item), known.of(layout.spec.across)):
            unit = "" if unit_at is None else unit_named(raw_text(cells[unit_at])) or fold(raw_text(cells[unit_at]))
            if unit and units.setdefault(fold(name), unit) != unit:
                reason = f"{quoted(name)} is in {unit} here, and in {units[fold(name)]} above. Use one unit for it."
                value = Bad(raw_text(cells[value_at]), reason, layout.address(row, unit_at or 0))
            yield _Line(row, name, value)


def _combined(body: Body, earlier: Cell, line: _Line) -> Cell:
    """Quantities add up. Two different costs or distances cannot both be right."""
    layout, value = body.layout, line.value
    if earlier is None or value is None:
        return value if earlier is None else earlier
    if isinstance(earlier, Bad) and isinstance(value, Bad):
        layout.remarks.append(Fault("error", value.reason, layout.grid.name, value.cell, layout.spec.name))
    if isinstance(earlier, Bad) or isinstance(value, Bad):
        return earlier if isinstance(earlier, Bad) else value
    if layout.spec in (schema.DEMANDS, schema.CAPACITIES) and isinstance(earlier, float) and isinstance(value, float):
        return earlier + value
    if earlier == value or layout.spec.wide is None:
        return value
    reason = f"An earlier line gives {raw_text(earlier)} for the same pair, and this one {raw_text(value)}. Keep one."
    return Bad(
        f"{raw_text(earlier)} or {raw_text(value)}",
        reason,
        layout.address(line.row, layout.position(layout.spec.wide.name) or 0),
    )
