"""The planner's own columns are welcome, but one that was meant to bear on the plan must not be passed over unseen."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import bare, bare_set, closest, plain, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.cells.hours import example_hours
from mdvrp_desktop.tables.columns import Kind, TableSpec
from mdvrp_desktop.tables.faults import Fault, column_letters
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.workbook.grids import Grid, Raw
from mdvrp_desktop.workbook.reading.body import Body
from mdvrp_desktop.workbook.reading.layout import Known, filled_rows, is_blank, is_numeric

_TIME_WORDS = re.compile(r"cut.?off|deadline|window|\bopen|\bclos|\bdue\b|hours|kapanis|acilis|saat|termin\b")
_CLOCK = re.compile(r"\b[0-9]{1,2}:[0-5][0-9]\b")
_RULE_WORDS = re.compile(
    r"\b(?:shifts?|breaks?|lunch|rests?|overtime|availab\w+|loading|reload\w*|turnaround|waiting|(?:working|opening"
    r"|business|driving|drivers?'?s?'?) (?:hours|time|days)|(?:start|end|finish|departure|return) "
    r"(?:time|depot|location)|(?:max\w*|min\w*) \w+|trips|returns?|one.way|per hour|hourly|speed|priority"
    r"|skills?|adr|hazard\w*|refrigerat\w+|tail.?lift|may split|destination|pick.?ups?"
    r"|(?:delivery|closed|working) days?|vardiya\w*|mola\w*|mesai\w*|ogle\w*|dinlenme|yukleme\w*|bekleme\w*"
    r"|calisma \w+|musait\w*|sefer sayisi|azami \w+|saatlik|hiz|oncelik|frigo\w*)\b"
)
_RULE_SHEETS = bare_set(
    "shifts, breaks, drivers, opening hours, hours, time windows, windows, holidays, restrictions, "
    "vardiyalar, molalar, çalışma saatleri, zaman pencereleri, seferler, kısıtlar"
)
_WHEN_ENTERED = re.compile(r"^(?:date|tarih)$|order date|creat|updat|enter|invoice|siparis tarihi|belge|fatura|kayit")
_CANCELLED = bare_set("cancelled, canceled, void, deleted, on hold, iptal, iptal edildi, silindi")


def remark_on_unused_columns(body: Body, known: Known) -> None:
    """For a table with fixed columns."""
    layout = body.layout
    for position, title, cells in _unused(body):
        if position not in layout.explained and (hint := _hint(body, title, cells, known)):
            _remark_unused(body, position, hint)


def unused_sheets(grids: Sequence[Grid]) -> list[Fault]:
    """Those whose names say that they hold rules."""
    message = tr("This sheet is not read, so the plan does not keep to it. Check the plan against it yourself.")
    return [
        Fault("warning", message, grid.name, table=schema.NODES.name)
        for grid in grids
        if bare(grid.name) in _RULE_SHEETS and len(list(filled_rows(grid, most=2))) == 2
    ]


def _remark_unused(body: Body, position: int, hint: str) -> None:
    message = tr("The column {name} is not used.").format(name=quoted(body.layout.titles[position]))
    body.layout.remark("warning", f"{message} {hint}", body.layout.header_row, position)


def _rule_hint(title: str, cells: list[Raw]) -> str | None:
    """For a column that plainly bears on the plan, and that the model has no place for."""
    words = plain(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", title[:100]))
    if _RULE_WORDS.search(words) or _TIME_WORDS.search(words) or any(map(_has_clock, cells)):
        return tr("The plan does not keep to it, so check the plan against it yourself.")
    return None


def remark_on_order_details(body: Body, has_allowances: bool) -> None:
    """For Demands, where an export has columns that tell how the quantities are meant."""
    layout = body.layout
    quantity = layout.position("Quantity")
    for position, title, cells in _unused(body):
        cancelled = [at for at, row in body.rows.items() if _is_cancelled(row[position])]
        if cancelled:
            message = tr(
                "This row says {text}, and is planned like the others. Delete the rows that are not to be shipped."
            )
            layout.remark(
                "warning", message.format(text=quoted(body.rows[cancelled[0]][position])), cancelled[0], position
            )
        elif position in layout.explained:
            continue
        elif (rival := match_heading(title, layout.spec.columns[1:])) and (
            at := layout.position(rival.column.name)
        ) is not None:
            if rival.column.kind is not Kind.TEXT and body.cells(at) != body.cells(position):
                hint = tr(
                    "{other} is read as {column}. If this one is meant, give it that heading, and rename the other."
                )
                _remark_unused(body, position, hint.format(other=quoted(layout.titles[at]), column=rival.column.title))
        elif layout.is_lines and not has_allowances and _is_heading_of(title, schema.ALLOWANCES):
            _remark_unused(body, position, _belongs_in(schema.ALLOWANCES))
        elif quantity is not None and bare(layout.titles[quantity]) == "amount" and all(map(is_numeric, cells)):
            message = tr(
                "{name} is read as the quantity. "
                "If it is money, and the quantity is in another column such as {letter}, head that one Quantity."
            )
            message = message.format(name=quoted(layout.titles[quantity]), letter=column_letters(position))
            layout.remark("warning", message, layout.header_row, quantity)
            quantity = None
        elif not _WHEN_ENTERED.search(plain(title)) and (rule := _order_hint(body, title, cells)):
            _remark_unused(body, position, rule)


def _order_hint(body: Body, title: str, cells: list[Raw]) -> str | None:
    layout = body.layout
    absent = [column for column in layout.spec.columns[1:] if layout.position(column.name) is None]
    names = {
        name: column
        for column in absent
        if column.kind is not Kind.TEXT
        for name in (column.name, *column.aliases.split(","))
    }
    if near := closest(title, names, cutoff=0.85):
        return tr("If it is {column}, give it that heading.").format(column=names[near].title)
    if names_a_moment(title) or any(isinstance(raw, date) for raw in cells):
        return tr("If it limits the order, head it Ready, Not before or Due.")
    return _rule_hint(title, cells)


def names_a_moment(title: str) -> bool:
    return re.search(r"\b(?:date|time|tarihi?|saati?)$", plain(title)) is not None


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
    rule = _rule_hint(title, cells) if layout.spec in (schema.NODES, schema.VEHICLES) else None
    if near := closest(title, names, cutoff=0.8):
        return tr("If it is {column}, give it that heading.").format(column=names[near].title)
    if layout.spec is schema.NODES:
        is_timing = any(map(_has_clock, cells)) or _TIME_WORDS.search(plain(title))
        if re.search(r"lunch|break|ogle|mola|days|gunler", plain(title)):
            return tr("The plan does not keep to it. Type it into Hours, as in {example}.").format(
                example=example_hours()
            )
        if is_timing and not _RULE_WORDS.search(plain(title)):
            return tr("If it limits the visit, put it in Opens or Closes, with date and time in one cell.")
        return rule
    if rule and not re.match(r"max|azami", plain(title)):
        return rule
    if any(column.kind is Kind.NUMBER for column in absent) and any(map(is_numeric, cells)):
        titles = ", ".join(column.title for column in absent if column.since == 1)
        return tr("If it should be, head it as one of: {columns}.").format(columns=titles)
    wanted = [column.title for column in absent if column.refers and known.of(column.refers) is known.nodes]
    if wanted and all(raw_text(raw) in known.nodes for raw in cells):
        return tr("If it is {column}, give it that heading.").format(column=wanted[0])
    return rule


def _is_heading_of(title: str, spec: TableSpec) -> bool:
    return spec.wide is not None and match_heading(title, [spec.wide]) is not None


def _belongs_in(spec: TableSpec) -> str:
    return tr("It belongs in {table}: Import can bring it there.").format(table=spec.title)


def _has_clock(raw: Raw) -> bool:
    if isinstance(raw, datetime):
        return raw.time() != time()
    return isinstance(raw, time | timedelta) or (isinstance(raw, str) and _CLOCK.search(raw) is not None)


def _is_cancelled(raw: Raw) -> bool:
    return isinstance(raw, str) and bare(raw[:20]) in _CANCELLED
