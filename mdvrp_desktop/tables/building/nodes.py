"""The Nodes table, and the cells of other tables that name a node."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from mdvrp_desktop.domain.entities import Place, Window
from mdvrp_desktop.domain.wording import either
from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.names import NameIndex, fold, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.moments import Clock
from mdvrp_desktop.tables.building.positions import choose_axes, flag_swapped, position_of
from mdvrp_desktop.tables.building.records import Checked, Record, Unique
from mdvrp_desktop.tables.cells.hours import ALWAYS, read_hours, weekly_windows, without
from mdvrp_desktop.tables.cells.words import ANY_NODE
from mdvrp_desktop.tables.faults import Cause
from mdvrp_desktop.tables.limits import count_refusal
from mdvrp_desktop.tables.turkish import local_word

_STANDING = (schema.ALLOWANCES, schema.TERMS, schema.EXPORT_COSTS, schema.PINS)
"""The tables whose rows for a customer outlast its orders."""
_OTHER_KIND = {
    (schema.DEPOT, schema.CUSTOMER): for_tr(
        "{name} is a depot, not a customer. Name a customer here, or change its Type in Nodes."
    ),
    (schema.DEPOT, schema.PORT): for_tr(
        "{name} is a depot, not a port. Name a port here, or change its Type in Nodes."
    ),
    (schema.CUSTOMER, schema.DEPOT): for_tr(
        "{name} is a customer, not a depot. Name a depot here, or change its Type in Nodes."
    ),
    (schema.PORT, schema.DEPOT): for_tr(
        "{name} is a port, not a depot. Name a depot here, or change its Type in Nodes."
    ),
}
"""By what a node is, and what the cell asks for."""


@dataclass(frozen=True)
class Nodes:
    by_id: dict[str, Place]
    records: dict[str, Record]
    index: NameIndex
    geographic: bool
    buyers: NameIndex = field(default_factory=NameIndex)
    """The buyers abroad that are no places."""
    has_sailings: bool = False
    """Then a name that is no place may be a buyer abroad who has no order this week."""

    def label(self, customer: str) -> str:
        return self.by_id[customer].label if customer in self.by_id else customer

    def _fits(self, id_: str, column: str) -> bool:
        """A port may have orders of its own, and a customer's yard may be where a train leaves."""
        type_ = self.records[id_].cells["Type"]
        return type_ is None or (type_ == schema.DEPOT) == (column == schema.DEPOT)

    def is_other_kind(self, record: Record, column: str) -> bool:
        """A table may list all the nodes, and leave blank those that it is not about."""
        found = self.index.candidates(record.text(column))
        return bool(found) and not any(self._fits(id_, column) for id_ in found)

    def means_any(self, record: Record, column: str) -> bool:
        """Whether the cell is blank, or says in a word such as “all” what a blank would."""
        text = record.text(column)
        return not text or (fold(text) in ANY_NODE and text not in self.index and text not in self.buyers)

    def resolve(self, record: Record, column: str) -> str | None:
        """The ID of the customer, depot or port in this cell, as the column asks; None if it is blank or faulty."""
        text, wanted = record.text(column), column
        if not text or not self.by_id:  # without nodes, every cell would be a fault
            return None
        found = self.index.candidates(text)
        fitting = [id_ for id_ in found if self._fits(id_, wanted)]
        fitting = [id_ for id_ in fitting if self.records[id_].cells["Type"] == wanted] or fitting
        if len(fitting) == 1:
            return fitting[0]
        if not found and wanted == schema.CUSTOMER and (buyer := self.buyers.find(text)):
            return buyer
        if fitting:
            record.error(column, ambiguity(text, fitting))
        elif found:
            message = _OTHER_KIND[str(self.records[found[0]].cells["Type"]), wanted]
            record.error(column, tr(message).format(name=quoted(text)))
        elif wanted == schema.CUSTOMER and self.has_sailings and record.checked.table.spec in _STANDING:
            self._remark_on_idle_row(record, text)
        else:
            one = tr("{name} is not in Nodes.").format(name=quoted(text))
            hint = self.index.suggestion(text) or self.buyers.suggestion(text)
            hint = hint or " " + tr("Add it there, or correct the ID.")
            many = tr("{count} names are not in Nodes ({names}). Add them there, or correct the IDs.")
            record.error(column, one + hint, Cause(many, text))
        return None

    def _remark_on_idle_row(self, record: Record, text: str) -> None:
        """A misspelling in Allowances shows anyway, since the real customer then lacks its row."""
        if record.checked.table.spec is not schema.ALLOWANCES:
            one = tr("{name} is not in Nodes and has no export order, so this row has no effect.")
            many = tr(
                "{count} names are not in Nodes and have no export order ({names}), so their rows have no effect."
            )
            hint = self.buyers.suggestion(text) or self.index.suggestion(text)
            record.warn("Customer", one.format(name=quoted(text)) + hint, Cause(many, text))


def ambiguity(text: str, ids: Sequence[str]) -> str:
    return tr("{name} could be {names}. Type the ID.").format(name=quoted(text), names=either(ids))


def read_nodes(checked: Checked, clock: Clock, in_format_1: bool) -> Nodes:
    records: dict[str, Record] = {}
    unique = Unique("ID", tr("Give each node its own ID."))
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
            loading_hours=_loading_minutes(record, in_format_1) / 60,
            weekly_hours=_weekly_hours(record) if clock.start else (),
            is_port=record.cells["Type"] == schema.PORT,
        )
    if clock.start is None and not clock.start_is_faulty:
        _remark_on_missing_start(every)
    geographic = axes[0] == "Longitude" and any(node.x is not None for node in nodes.values())
    if geographic:
        flag_swapped(nodes, records)
    if refusal := count_refusal(nodes=len(nodes)):
        checked.note("error", refusal)
    if nodes and all(record.cells["Type"] in (schema.CUSTOMER, schema.PORT) for record in every):
        checked.note(
            "error",
            tr("There is no depot. Set the Type of at least one node to Depot."),
            None,
            schema.NODES.index("Type"),
        )
    return Nodes(nodes, records, NameIndex(nodes, {id_: node.name for id_, node in nodes.items()}), geographic)


def _loading_minutes(record: Record, in_format_1: bool) -> float:
    """A depot's Service stands in for a blank Loading."""
    loading, service = record.number("Loading (min)"), record.number("Service (min)")
    if record.cells["Type"] != schema.DEPOT:
        if loading and record.cells["Type"]:
            message = tr("Loading (min) counts only at a depot. For the time spent here, fill in Service (min).")
            record.warn("Loading (min)", message)
        return 0.0
    if service and in_format_1:
        message = tr("Service (min) is not counted at a depot. To allow for loading, move it to Loading (min).")
        record.warn("Service (min)", message)
    elif service and not record.is_typed("Loading (min)"):
        message = tr("A depot's Service (min) is read as its loading time. Move it to Loading (min), or type 0 there.")
        record.warn("Service (min)", message)
        return service
    elif service and service != loading:
        record.warn("Service (min)", tr("Service (min) is not counted at a depot, as Loading (min) is. Clear it."))
    return loading


def _weekly_hours(record: Record) -> tuple[Window, ...]:
    days = read_hours(text) if (text := record.text("Hours")) else ALWAYS
    if text := record.text("Lunch break"):
        days = without(days, read_hours(text))
        if not any(days):
            record.error("Lunch break", tr("This break leaves no time open. Correct it, or the Hours."))
    return weekly_windows(days)


def _remark_on_missing_start(records: Sequence[Record]) -> None:
    columns = ("Hours", "Lunch break")
    typed = ((record, column) for column in columns for record in records if record.text(column))
    for record, column in islice(typed, 1):
        message = tr("The plan does not keep to {column}, because it has no Plan start. Add one in Settings.")
        record.warn(column, message.format(column=local_word(column)))


def flag_lookalikes(records: dict[str, Record]) -> None:
    first: dict[str, str] = {}
    for id_, record in records.items():
        if (other := first.setdefault(fold(id_), id_)) != id_:
            message = tr(
                "{name} looks like a duplicate of {other}, and is kept apart from it. If they are one, delete a row."
            )
            record.warn("ID", message.format(name=quoted(id_), other=quoted(other)), Cause("lookalike IDs"))
