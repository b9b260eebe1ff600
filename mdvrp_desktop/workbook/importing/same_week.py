"""An export that comes again while its week is running, with some orders more and some fewer."""

from collections.abc import Iterable

from mdvrp_desktop.names import fold
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.table import Table, Tables
from mdvrp_desktop.workbook.importing.review import Review


def repeats_orders(before: Tables, review: Review) -> bool:
    """Most of the export's orders are in the workbook already, under the same number and customer."""
    brought = _brought(review)
    return 2 * len(brought.keys() & _numbers([before[schema.DEMANDS]])) > len(brought)


def absent_orders(before: Tables, review: Review) -> list[str]:
    """Those that the export lacks. Only the planner knows whether they are cancelled, delivered or typed in."""
    brought = _brought(review)
    return [number for key, number in _numbers([before[schema.DEMANDS]]).items() if brought and key not in brought]


def _brought(review: Review) -> dict[str, str]:
    return _numbers(each.table for each in review.accounts if each.table and each.table.spec is schema.DEMANDS)


def _numbers(tables: Iterable[Table]) -> dict[str, str]:
    numbers = (raw_text(cell).strip() for table in tables for cell in table.values("Order"))
    return {fold(number): number for number in numbers if number}
