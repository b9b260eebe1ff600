"""From a table's cell back to text, or to a value for a sheet."""

from datetime import datetime, time
from math import inf, isfinite

from mdvrp_desktop.tables.cells.conventions import Locale
from mdvrp_desktop.tables.cells.numbers import written_number
from mdvrp_desktop.tables.columns import Column, Kind
from mdvrp_desktop.tables.schema import SETTING_VALUES
from mdvrp_desktop.tables.table import Bad, Cell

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


def file_value(cell: Cell, column: Column) -> str | float | bool | datetime | time | None:
    """What to write in a sheet, so that it is read as the same cell."""
    if isinstance(cell, Bad):
        return cell.text
    if isinstance(cell, bool) and column.kind is Kind.TICK:
        return None if not cell else "yes" if column in SETTING_VALUES.values() else "x"
    if isinstance(cell, float) and not isfinite(cell):
        return column.infinity if cell == inf and column.infinity else str(cell)
    return cell


def cell_text(cell: Cell, column: Column, locale: Locale = _UNKNOWN) -> str:
    """For editing and copying: `parse_cell` reads it back in the same locale."""
    value = file_value(cell, column)
    text = raw_text(value)
    if not isinstance(value, float):
        return text
    if locale.decimal is None and (written := written_number(text)) and written.is_ambiguous:
        text += "0"
    unit = " h" if column.kind is Kind.MOMENT and "." in text else ""  # 8.15 alone could be a time of day
    return text.replace(".", locale.decimal or ".") + unit
