"""Distances, Roads and Durations together: every leg that a plan may need has to be known."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from mdvrp_desktop.domain.entities import Place, Settings
from mdvrp_desktop.domain.travel import Road, Travel, build_travel
from mdvrp_desktop.domain.wording import amount, listed
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.names import NameIndex, fold, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.fallbacks import report_fallbacks
from mdvrp_desktop.tables.building.huge_legs import least_stand_in
from mdvrp_desktop.tables.building.matrices import Placed, place_matrix
from mdvrp_desktop.tables.building.nodes import Nodes, ambiguity
from mdvrp_desktop.tables.building.records import Checked, Record
from mdvrp_desktop.tables.faults import Cause, Fault, has_errors
from mdvrp_desktop.tables.limits import MOST_NODES


def read_travel(
    checked: Mapping[str, Checked], nodes: Nodes, customers: Sequence[str], settings: Settings
) -> Travel | None:
    needed = [id_ for id_, node in nodes.by_id.items() if node.is_depot] + list(customers)
    distances = place_matrix(checked[schema.DISTANCES.name], nodes, needed)
    durations = place_matrix(checked[schema.DURATIONS.name], nodes, needed)
    roads = _roads(checked[schema.ROADS.name], nodes, needed)
    if len(nodes.by_id) > MOST_NODES:
        return None
    travel = _travel(
        tuple(Place(node.id, x=node.x, y=node.y) for node in nodes.by_id.values()),
        nodes.geographic,
        Settings(
            detour_factor=settings.detour_factor,
            by_roads=settings.by_roads,
            road_factor=settings.road_factor,
            speed_kmh=settings.speed_kmh,
        ),
        distances,
        roads,
        durations,
    )
    _report_unknown(travel, nodes, needed, checked[schema.DISTANCES.name], distances)
    _report_road_parts(checked[schema.ROADS.name], travel, nodes, needed)
    report_fallbacks(travel, nodes, needed)
    if distances or roads:
        _report_left_out(checked[(schema.DISTANCES if distances else schema.ROADS).name], travel, nodes, needed)
    return travel


@lru_cache(maxsize=1)  # most edits leave the positions and the distances alone
def _travel(
    nodes: tuple[Place, ...],
    geographic: bool,
    settings: Settings,
    distances: Placed | None,
    roads: tuple[Road, ...],
    durations: Placed | None,
) -> Travel:
    km, hours = (placed.in_node_order() if placed else None for placed in (distances, durations))
    return build_travel(nodes, geographic, settings, km, roads, hours)


def _roads(checked: Checked, nodes: Nodes, needed: Sequence[str]) -> tuple[Road, ...]:
    roads, records = [], []
    junctions: dict[str, tuple[Record, str]] = {}

    def end(record: Record, column: str) -> str:
        text = record.text(column)
        found = nodes.index.candidates(text)
        if len(found) > 1:
            record.error(column, ambiguity(text, found))
        if found or not text:
            return found[0] if found else ""
        first, first_column = junctions.setdefault(fold(text), (record, column))
        return first.text(first_column)

    for record in checked.records():
        start, finish, km = end(record, "From"), end(record, "To"), record.optional("Km")
        if start and finish and km is not None:
            roads.append(Road(start, finish, km, bool(record.cells["One way"])))
            records.append(record)
    least = least_stand_in(np.array([road.km for road in roads]), "km")
    for road, record in zip(roads, records, strict=True):
        if least is not None and road.km >= least:
            record.warn("Km", tr("This huge number is read as a real road. If it stands for no road, delete the row."))
    ends = Counter(name for road in roads for name in (road.start, road.end))
    off_road = [id_ for id_ in needed if id_ not in ends]
    unreached = NameIndex(off_road, {id_: nodes.by_id[id_].name for id_ in off_road})
    for record, column in junctions.values():
        text = record.text(column)
        # A junction that leads nowhere is of no use, and so is likely a misspelt node.
        if hint := (nodes.index if ends[text] == 1 else unreached).suggestion(text):
            message = tr("{name} is not in Nodes, and is taken for a junction.")
            record.warn(column, message.format(name=quoted(text)) + hint)
    return tuple(roads)


def _report_unknown(
    travel: Travel, nodes: Nodes, needed: Sequence[str], matrix: Checked, placed: Placed | None
) -> None:
    if travel.unknown is None or (placed and placed.numbers.faulty and has_errors(_own_faults(matrix))):
        return
    order = {id_: position for position, id_ in enumerate(nodes.by_id)}
    at = [order[id_] for id_ in needed]
    unknown = travel.unknown[np.ix_(at, at)]
    depots = [position for position, id_ in enumerate(needed) if nodes.by_id[id_].is_depot]
    unknown[np.ix_(depots, depots)] = False  # no truck drives from one depot to another
    counts, labels = unknown.sum(axis=1), Counter(node.label for node in nodes.by_id.values())
    for position in np.argsort(-counts, kind="stable").tolist():
        node, record = nodes.by_id[needed[position]], nodes.records[needed[position]]
        others = np.flatnonzero(unknown[position])
        is_absent = placed is None or max(placed.rows[at[position]], placed.columns[at[position]]) < 0
        if node.x is not None or not (others.size or (is_absent and counts[position])):
            continue
        unknown[:, position] = False
        if any(map(record.is_typed, ("Latitude", "Longitude", "X", "Y"))):
            continue  # its faulty position has been reported
        if is_absent:
            axis = "Latitude" if nodes.geographic or not record.checked.table.is_used(schema.NODES.index("X")) else "X"
            one = tr(
                "{name} has no coordinates and no distances. "
                "Type its coordinates, locate it by its town's name, or add it to Distances or Roads."
            )
            many = tr(
                "{count} places have no coordinates and no distances ({names}). "
                "Type their coordinates, locate them by their towns' names, or add them to Distances or Roads."
            )
            subject = node.label if labels[node.label] == 1 else f"{node.label} ({node.id})"
            record.error(axis, one.format(name=quoted(node.label)), Cause(many, subject))
            continue
        assert placed is not None
        names = listed([nodes.by_id[needed[other]].label for other in others.tolist()])
        row, column = placed.rows[at[position]], placed.columns[at[others[0]]]
        message = tr("Nothing gives the distance from {name} to {names}.").format(name=quoted(node.label), names=names)
        remedy = tr("Type the km or “no road”, or give the nodes coordinates.")
        matrix.note("error", f"{message} {remedy}", row if row >= 0 else None, column + 1, Cause("unknown legs"))


def _own_faults(checked: Checked) -> list[Fault]:
    return [fault for fault in checked.faults if fault.table == checked.table.name]


def _report_road_parts(checked: Checked, travel: Travel, nodes: Nodes, needed: Sequence[str]) -> None:
    wanted = set(needed)
    parts = [
        names for part in travel.road_parts if (names := [nodes.by_id[id_].label for id_ in part if id_ in wanted])
    ]
    for names in parts[1:]:
        message = tr(
            "No road joins {names} to {others}. Legs between them come from Distances or "
            "the coordinates, and without those cannot be driven. Add the missing road if there is one."
        )
        checked.note("warning", message.format(names=listed(names), others=listed(parts[0], most=3)), None, 0)


def _report_left_out(checked: Checked, travel: Travel, nodes: Nodes, needed: Sequence[str]) -> None:
    wanted = set(needed)
    is_needed = np.array([id_ in wanted for id_ in nodes.by_id], dtype=np.bool_)
    all_estimated = (travel.estimated & is_needed).sum(axis=1) >= max(1, len(wanted) - 1)
    names = [node.label for node, alone in zip(nodes.by_id.values(), all_estimated & is_needed, strict=True) if alone]
    if names:
        message = trn(
            "There is nothing here for {count} node ({names}). "
            "Its legs are estimated from coordinates, until you add them.",
            "There is nothing here for {count} nodes ({names}). "
            "Their legs are estimated from coordinates, until you add them.",
            len(names),
        )
        checked.note("warning", message.format(count=amount(len(names)), names=listed(names)), None, 0)
