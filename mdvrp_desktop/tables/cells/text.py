"""From a table's cell back to text, or to a value for a sheet."""

from datetime import datetime, time
from math import inf, isfinite

from mdvrp_desktop.language import TURKISH, language
from mdvrp_desktop.tables.cells.conventions import Locale
from mdvrp_desktop.tables.cells.hours import hours_in
from mdvrp_desktop.tables.cells.numbers import written_number
from mdvrp_desktop.tables.columns import Column, Kind
from mdvrp_desktop.tables.schema import SETTING_VALUES, YES
from mdvrp_desktop.tables.table import Bad, Cell
from mdvrp_desktop.tables.turkish import local_word

_UNKNOWN = Locale()


def raw_text(raw: object) -> str:
    """Any value as text: the number 7 is "7"."""
    match raw:
        case str():
            return raw
        case None:
            return ""
        case Bad():
            return raw.text
        case bool():
            return str(raw).upper()
        case float():
            return str(int(raw)) if raw.is_integer() and abs(raw) < 1e17 else f"{raw:.15g}"
        case datetime():
            return f"{raw.date()} {raw_text(raw.time())}"
        case time():
            return raw.isoformat("seconds" if raw.second else "minutes")
    return str(raw)


def file_value(cell: Cell, column: Column, code: str | None = None) -> str | float | bool | datetime | time | None:
    """What to write in a sheet, so that it is read as the same cell. By default its words are the planner's."""
    if isinstance(cell, str) and cell in column.choices:
        return local_word(cell, code)
    if isinstance(cell, str) and column.kind is Kind.HOURS:
        return hours_in(cell, code or language())
    if isinstance(cell, Bad):
        return cell.text
    if isinstance(cell, bool) and column.kind is Kind.TICK:
        return None if not cell else local_word(YES, code) if column in SETTING_VALUES.values() else "x"
    if isinstance(cell, float) and not isfinite(cell):
        return local_word(column.infinity, code) if cell == inf and column.infinity else str(cell)
    return cell


def cell_text(cell: Cell, column: Column, locale: Locale = _UNKNOWN) -> str:
    """For editing and copying: `parse_cell` reads it back in the same locale."""
    value = file_value(cell, column)
    if isinstance(value, datetime) and language() == TURKISH and locale.day_first and locale.decimal == ",":
        return f"{value.day:02d}.{value.month:02d}.{value.year:04d} {raw_text(value.time())}"
    text = raw_text(value)
    if not isinstance(value, float):
        return text
    if locale.decimal is None and (written := written_number(text)) and written.is_ambiguous:
        text += "0"
    unit = f" {local_word('h')}" if column.kind is Kind.MOMENT and "." in text else ""  # 8.15 could be a time of day
    return text.replace(".", locale.decimal or ".") + unit
