"""The planner's own columns are welcome, but one that was meant to bear on the plan must not be passed over unseen."""

import re
from collections.abc import Iterator
from datetime import datetime, time

from mdvrp_desktop.names import bare, bare_set, closest, plain, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.columns import Kind, TableSpec
from mdvrp_desktop.tables.faults import column_letters
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.workbook.grids import Raw
from mdvrp_desktop.workbook.reading.body import Body
from mdvrp_desktop.workbook.reading.layout import Known, is_blank, is_numeric

_TIME_WORDS = re.compile(r"cut.?off|deadline|window|\bopen|\bclos|\bdue\b|hours|kapanis|acilis|saat|termin\b")
_CLOCK = re.compile(r"\b[0-9]{1,2}:[0-5][0-9]\b")
_CANCELLED = bare_set("cancelled, canceled, void, deleted, on hold, iptal, iptal edildi, silindi")


def remark_on_unused_columns(body: Body, known: Known) -> None:
    """For a table with fixed columns."""
    layout = body.layout
    for position, title, cells in _unused(body):
        if hint := _hint(body, title, cells, known):
            layout.remark("warning", f"The column {quoted(title)} is not used. {hint}", layout.header_row, position)


def remark_on_order_details(body: Body, has_allowances: bool) -> None:
    """For Demands, where an export has columns that tell how the quantities are meant."""
    layout = body.layout
    quantity = layout.position("Quantity")
    for position, title, cells in _unused(body):
        cancelled = [at for at, row in body.rows.items() if _is_cancelled(row[position])]
        if cancelled:
            message = (
                f"This row says {quoted(body.rows[cancelled[0]][position])}, and is planned like the others. "
                "Delete the rows that are not to be shipped."
            )
            layout.remark("warning", message, cancelled[0], position)
        elif layout.is_lines and not has_allowances and _is_heading_of(title, schema.ALLOWANCES):
            message = f"The column {quoted(title)} is not used. {_belongs_in(schema.ALLOWANCES)}"
            layout.remark("warning", message, layout.header_row, position)
        elif quantity is not None and bare(layout.titles[quantity]) == "amount" and all(map(is_numeric, cells)):
            message = (
                f"{quoted(layout.titles[quantity])} is read as the quantity. If it is money, and the quantity is in "
                f"another column such as {column_letters(position)}, head that one Quantity."
            )
            layout.remark("warning", message, layout.header_row, quantity)
            quantity = None


def _unused(body: Body) -> Iterator[tuple[int, str, list[Raw]]]:
    """Each column that has a heading and no meaning, with its filled cells."""
    for position, title in enumerate(body.layout.titles):
        is_unused = title and position not in body.layout.meanings
        if is_unused and (cells := [raw for raw in body.cells(position) if not is_blank(raw)]):
            yield position, title, cells


def _hint(body: Body, title: str, cells: list[Raw], known: Known) -> str | None:
    layout = body.layout
    absent = [column for column in layout.spec.columns if layout.position(column.name) is None]
    names = {name: column for column in absent for name in (column.name, *column.aliases.split(","))}
    if layout.spec is schema.NODES:
        for spec in (schema.ALLOWANCES, schema.DEMANDS):
            if _is_heading_of(title, spec):
                return _belongs_in(spec)
    if near := closest(title, names, cutoff=0.8):
        return f"If it is {names[near].name}, give it that heading."
    if layout.spec is schema.NODES:
        is_timing = any(map(_has_clock, cells)) or _TIME_WORDS.search(plain(title))
        return (
            "If it limits the visit, put it in Opens or Closes, with date and time in one cell." if is_timing else None
        )
    if any(column.kind is Kind.NUMBER for column in absent) and any(map(is_numeric, cells)):
        return f"If it should be, head it as one of: {', '.join(column.name for column in absent)}."
    wanted = [column.name for column in absent if column.refers and known.of(column.refers) is known.nodes]
    if wanted and all(raw_text(raw) in known.nodes for raw in cells):
        return f"If it is {wanted[0]}, give it that heading."
    return None


def _is_heading_of(title: str, spec: TableSpec) -> bool:
    return spec.wide is not None and match_heading(title, [spec.wide]) is not None


def _belongs_in(spec: TableSpec) -> str:
    return f"It belongs in {spec.name}: Import can bring it there."


def _has_clock(raw: Raw) -> bool:
    if isinstance(raw, datetime):
        return raw.time() != time()
    return isinstance(raw, time) or (isinstance(raw, str) and _CLOCK.search(raw) is not None)


def _is_cancelled(raw: Raw) -> bool:
    return isinstance(raw, str) and bare(raw[:20]) in _CANCELLED
