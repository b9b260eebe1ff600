"""The columns that a table has for products, and the numbers in them."""

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, fold, quoted, trimmed
from mdvrp_desktop.tables.building.records import Checked, Record
from mdvrp_desktop.tables.cells.units import without_unit

_SURELY_IN_RANGE = 1e9  # most cells need no closer look, and there may be a million


def product_columns(checked: Checked, known: NameIndex) -> dict[str, int]:
    columns: dict[str, int] = {}
    for position, heading in enumerate(checked.table.across, len(checked.table.spec.columns)):
        name = known.find(heading) or next(iter(known.by_id(without_unit(heading))), trimmed(heading))
        if not name:
            checked.note("error", tr("This column has no heading. Type its product's name."), None, position)
        elif name in columns:
            message = tr("{name} has two columns. Merge them, or rename one.")
            checked.note("error", message.format(name=quoted(heading)), None, position)
        else:
            columns[name] = position
    alike: dict[str, str] = {}
    for name, position in columns.items():
        if (first := alike.setdefault(fold(name), name)) != name:
            message = tr("{name} looks like {other}, and is kept apart from it. If they are one, merge them.")
            checked.note("warning", message.format(name=quoted(name), other=quoted(first)), None, position)
    return columns


def amounts_in(record: Record, columns: dict[str, int]) -> dict[str, float]:
    """Those above 0."""
    checked, amounts = record.checked, {}
    cells = checked.table.rows[record.row].cells
    for name, position in columns.items():
        cell = cells[position]
        if cell is not None and not (type(cell) is float and 0 <= cell <= _SURELY_IN_RANGE):
            cell = checked.cell(record.row, position)
        if isinstance(cell, float) and cell:
            amounts[name] = cell
    return amounts
