"""Names the places whose legs the road network cannot give in full."""

from collections.abc import Sequence

import numpy as np

from mdvrp_desktop.domain.travel import Travel
from mdvrp_desktop.geo.roads.legs import Way, is_on_network
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.nodes import Nodes
from mdvrp_desktop.tables.faults import Cause


def report_fallbacks(travel: Travel, nodes: Nodes, needed: Sequence[str]) -> None:
    if travel.ways is None or not needed or not ((travel.ways == Way.STRAIGHT) | (travel.ways == Way.WATER)).any():
        return
    order = {id_: position for position, id_ in enumerate(nodes.by_id)}
    at = np.array([order[id_] for id_ in needed])
    ways, estimated = travel.ways[np.ix_(at, at)], travel.estimated[np.ix_(at, at)]
    home = int(np.isin(ways, (Way.ROAD, Way.LOCAL)).sum(axis=1).argmax())
    for row, id_ in enumerate(needed):
        node, record = nodes.by_id[id_], nodes.records[id_]
        if node.x is None or node.y is None:
            continue
        if (estimated[row] & (ways[row] == Way.STRAIGHT)).any() and not is_on_network(node.x, node.y):
            one = tr(
                "{name} is off the road network, so its legs are the straight line times the Detour factor. "
                "Check its coordinates, or type its real km in Distances."
            )
            many = tr(
                "{count} places are off the road network ({names}), so their legs are the straight line times the "
                "Detour factor. Check their coordinates, or type their real km in Distances."
            )
        elif ways[row, home] == Way.WATER and (estimated[row] & (ways[row] == Way.WATER)).any():
            one = tr(
                "{name} is across water. Its legs assume a short crossing, driven like a road, with no wait for a "
                "ferry. Type the real figures in Distances and Durations."
            )
            many = tr(
                "{count} places are across water ({names}). Their legs assume a short crossing, driven like a road, "
                "with no wait for a ferry. Type the real figures in Distances and Durations."
            )
        else:
            continue
        column = schema.NODES.index("Latitude")
        record.checked.note("warning", one.format(name=quoted(node.label)), record.row, column, Cause(many, node.label))
