"""The Nodes table, and the cells of other tables that name a node."""

import re
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from math import inf

from mdvrp_desktop.domain.entities import Node, Settings
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.names import NameIndex, fold, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.positions import choose_axes, flag_swapped, position_of
from mdvrp_desktop.tables.building.records import Checked, Record, Unique
from mdvrp_desktop.tables.cells.parsing import since_midnight
from mdvrp_desktop.tables.cells.words import ANY_NODE
from mdvrp_desktop.tables.limits import count_refusal

_HOUR = timedelta(hours=1)
_FAR_HOURS = 24 * 366
_CLOCK_WITHOUT_COLON = re.compile(r"(?:[6-9]|1[0-9]|2[0-4])(?:00|15|30|45|59)")


@dataclass(frozen=True)
class Nodes:
    by_id: dict[str, Node]
    records: dict[str, Record]
    index: NameIndex
    geographic: bool

    def is_other_kind(self, record: Record, column: str) -> bool:
        """A table may list all the nodes, and leave blank those that it is not about."""
        found = self.index.candidates(record.text(column))
        return bool(found) and all(self.records[id_].cells["Type"] not in (column, None) for id_ in found)

    def means_any(self, record: Record, column: str) -> bool:
        """Whether the cell is blank, or says in a word such as “all” what a blank would."""
        text = record.text(column)
        return not text or (fold(text) in ANY_NODE and text not in self.index)

    def resolve(self, record: Record, column: str) -> str | None:
        """The ID of the customer or depot in this cell, as the column asks; None if it is blank or faulty."""
        text, wanted = record.text(column), column
        if not text or not self.by_id:  # without nodes, every cell would be a fault
            return None
        found = self.index.candidates(text)
        fitting = [id_ for id_ in found if self.records[id_].cells["Type"] in (wanted, None)]
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            record.error(column, f"{quoted(text)} could be {listed(fitting).replace(' and ', ' or ')}. Type the ID.")
        elif found:
            actual = str(self.records[found[0]].cells["Type"]).lower()
            remedy = f"Name a {wanted.lower()} here, or change its Type in Nodes."
            record.error(column, f"{quoted(text)} is a {actual}, not a {wanted.lower()}. {remedy}")
        else:
            hint = self.index.suggestion(text) or " Add it there, or correct the ID."
            record.error(column, f"{quoted(text)} is not in Nodes.{hint}")
        return None


def read_nodes(checked: Checked, settings: Settings, start_is_faulty: bool) -> Nodes:
    records: dict[str, Record] = {}
    unique = Unique("ID", "Give each node its own ID.")
    every = list(checked.records())
    for record in every:
        if (id_ := record.text("ID")) and unique.admits(record, id_):
            records[id_] = record
    flag_lookalikes(records)
    axes = choose_axes(every)
    nodes = {}
    for id_, record in records.items():
        x, y = position_of(record, axes)
        opens, closes = (0.0, inf) if start_is_faulty else _window(record, settings.plan_start)
        nodes[id_] = Node(
            id=id_,
            is_depot=record.cells["Type"] == schema.DEPOT,
            name=record.text("Name"),
            x=x,
            y=y,
            approximate=bool(record.cells["Approximate"]) and x is not None,
            address=record.text("Address"),
            note=record.text("Note"),
            service_hours=record.number("Service (min)") / 60,
            opens=opens,
            closes=closes,
        )
    geographic = axes[0] == "Longitude" and any(node.x is not None for node in nodes.values())
    if geographic:
        flag_swapped(nodes, records)
    if refusal := count_refusal(nodes=len(nodes)):
        checked.note("error", refusal)
    if nodes and all(record.cells["Type"] == schema.CUSTOMER for record in every):
        checked.note(
            "error", "There is no depot. Set the Type of at least one node to Depot.", None, schema.NODES.index("Type")
        )
    return Nodes(nodes, records, NameIndex(nodes, {id_: node.name for id_, node in nodes.items()}), geographic)


def flag_lookalikes(records: dict[str, Record]) -> None:
    first: dict[str, str] = {}
    for id_, record in records.items():
        if (other := first.setdefault(fold(id_), id_)) != id_:
            message = f"{quoted(id_)} looks like a duplicate of {quoted(other)}, and is kept apart from it."
            record.warn("ID", f"{message} If they are one, delete a row.")


def _window(record: Record, start: datetime | None) -> tuple[float, float]:
    opens, closes = _hours(record, "Opens", start), _hours(record, "Closes", start)
    moment, earliest = record.cells["Closes"], max(opens or 0.0, 0.0)
    # A spreadsheet holds a date alone as its midnight, and 00:00 is typed for the end of a day too.
    at_midnight = moment == time() or (isinstance(moment, datetime) and moment.time() == time())
    if at_midnight and closes is not None and closes <= earliest < closes + 24:
        record.warn(
            "Closes", "This is read as the end of that day, since its start is too early. To be sure, type 23:59."
        )
        return earliest, closes + 24
    if opens is not None and closes is not None and closes < opens:
        record.error(
            "Closes", "Closes is earlier than Opens. Correct it; for a later day, type the date with the time."
        )
    elif closes is not None and closes < 0:
        record.warn("Closes", "This is before the Plan start, so it cannot be met. Check the date, and the Plan start.")
    elif start and isinstance(moment, float) and _CLOCK_WITHOUT_COLON.fullmatch(digits := f"{moment:g}"):
        clock = f"{digits[:-2]}:{digits[-2:]}"
        record.warn("Closes", f"This is read as {digits} hours after the Plan start. For a time of day, type {clock}.")
    elif at_midnight:
        record.warn("Closes", "This is read as 00:00, when that day begins. If the whole day is meant, type 23:59.")
    return earliest, inf if closes is None else closes


def _hours(record: Record, column: str, start: datetime | None) -> float | None:
    moment = record.cells[column]
    if isinstance(moment, time):
        return (since_midnight(moment) - since_midnight(start.time() if start else time())) / _HOUR
    if not isinstance(moment, datetime):
        return record.optional(column)
    if start is None:
        record.error(column, "A date needs a Plan start. Add one in Settings, or type hours after the start here.")
    elif abs(hours := (moment - start) / _HOUR) > _FAR_HOURS:
        record.error(column, f"{moment:%d %B %Y} is more than a year from the Plan start. Correct one of them.")
    else:
        return hours
    return None
