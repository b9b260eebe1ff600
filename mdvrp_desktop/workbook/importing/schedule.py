"""A forwarder's schedule as rows of Sailings."""

from collections import Counter
from datetime import datetime
from itertools import count

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import fold, quoted, trimmed
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.schema import SAILINGS
from mdvrp_desktop.tables.table import Cell, Table
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.workbook.importing.fields import VOYAGE
from mdvrp_desktop.workbook.importing.matching import words_of
from mdvrp_desktop.workbook.importing.request import Sheet
from mdvrp_desktop.workbook.importing.review import Account


def whole_schedule(table: Table, sheet: Sheet, account: Account) -> Table:
    """One ship has a row for each pair of ports, and each row needs an ID of its own."""
    _remark_on_columns(sheet, account)
    voyage = sheet.mapping.position(VOYAGE)
    voyages = ["" if voyage is None else _text(sheet.grid.rows[row.source or 0][voyage]) for row in table.rows]
    ids = [f"{_text(id_)} {number}".strip() for id_, number in zip(table.values("ID"), voyages, strict=True)]
    ends = zip(table.values("Port"), table.values("Destination"), strict=True)
    legs = [f"{_text(port)}–{_text(destination)}" for port, destination in ends]
    days = [f"{cell:%Y-%m-%d}" if isinstance(cell, datetime) else "" for cell in table.values("Cut-off")]
    # Without a ship's name, next week's row must not pass for this week's.
    ids = [id_ or f"{leg} {day}".strip() for id_, leg, day in zip(ids, legs, days, strict=True)]
    for marks in (legs, days):
        uses = Counter(map(fold, ids))
        ids = [
            f"{id_} {mark}" if uses[fold(id_)] > 1 and mark not in id_ else id_
            for id_, mark in zip(ids, marks, strict=True)
        ]
    taken: set[str] = set()
    changes: dict[tuple[int, int], Cell] = {}
    for row, id_ in enumerate(ids):
        names = (f"{id_} ({number})" if number > 1 else id_ for number in count(1))
        changes[row, SAILINGS.index("ID")] = name = next(name for name in names if fold(name) not in taken)
        taken.add(fold(name))
    return table.with_cells(changes)


def _remark_on_columns(sheet: Sheet, account: Account) -> None:
    mapping = sheet.mapping
    if mapping.corrected or mapping.remembered:
        return
    for column in ("Freight per unit", "Port charges per unit"):
        at = mapping.position(column)
        if at is not None and not words_of(mapping.titles[at]) & {"unit", "pallet"}:
            message = tr("{heading} is taken for {column}. If it is charged once for an order, change its meaning.")
            account.warn(message.format(heading=quoted(mapping.titles[at]), column=local_word(column)))
    if not mapping.has("Cut-off"):
        account.warn(tr("No column is taken for the Cut-off, so these sailings take goods at any time. Choose one."))


def _text(raw: object) -> str:
    return trimmed(raw_text(raw))
