"""The Nodes table, and the cells of other tables that name a node."""

from dataclasses import dataclass

from mdvrp_desktop.domain.entities import Place
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, fold, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.moments import Clock
from mdvrp_desktop.tables.building.positions import choose_axes, flag_swapped, position_of
from mdvrp_desktop.tables.building.records import Checked, Record, Unique
from mdvrp_desktop.tables.cells.words import ANY_NODE
from mdvrp_desktop.tables.faults import Cause
from mdvrp_desktop.tables.limits import count_refusal


@dataclass(frozen=True)
class Nodes:
    by_id: dict[str, Place]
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
            one = tr("{name} is not in Nodes.").format(name=quoted(text))
            hint = self.index.suggestion(text) or " " + tr("Add it there, or correct the ID.")
            many = tr("{count} names are not in Nodes ({names}). Add them there, or correct the IDs.")
            record.error(column, one + hint, Cause(many, text))
        return None


def read_nodes(checked: Checked, clock: Clock) -> Nodes:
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
        opens, closes = clock.window(record, "Opens", "Closes")
        nodes[id_] = Place(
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
        if nodes[id_].is_depot and nodes[id_].service_hours:
            message = tr(
                "Service (min) is not counted at a depot. To allow for loading, make the depot's Opens that much later."
            )
            record.warn("Service (min)", message)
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
            message = tr(
                "{name} looks like a duplicate of {other}, and is kept apart from it. If they are one, delete a row."
            )
            record.warn("ID", message.format(name=quoted(id_), other=quoted(other)), Cause("lookalike IDs"))
