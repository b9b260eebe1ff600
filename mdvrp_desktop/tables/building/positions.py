"""The nodes' coordinates, and the signs that latitude and longitude have changed places."""

from collections.abc import Mapping, Sequence
from math import dist
from statistics import median

from mdvrp_desktop.domain.entities import Place
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.geo.town_search import search_exactly
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import quoted
from mdvrp_desktop.tables.building.records import Record
from mdvrp_desktop.tables.faults import Cause
from mdvrp_desktop.tables.turkish import local_word

_GLOBE, _PLANE = ("Longitude", "Latitude"), ("X", "Y")
_LEAST_SPREAD = 0.5  # degrees
_NEAR_TOWN = 0.4  # degrees
_OUTLYING = 4.0  # spreads from the middle


def choose_axes(records: Sequence[Record]) -> tuple[str, str]:
    """The columns of x and y: the pair that places more nodes."""
    on_globe, on_plane = ([r for r in records if any(map(r.is_typed, axes))] for axes in (_GLOBE, _PLANE))
    axes, other = (_PLANE, _GLOBE) if len(on_plane) > len(on_globe) else (_GLOBE, _PLANE)
    names = listed([local_word(axis) for axis in sorted(axes)])
    unused = on_globe if axes is _PLANE else on_plane
    for record in unused:
        if not any(map(record.is_typed, axes)):
            message = tr("The other nodes have {columns}. Give all nodes the same kind of position.")
            record.error(other[0], message.format(columns=names))
    if unused and all(any(map(record.is_typed, axes)) for record in unused):
        unused[0].warn(
            other[0], tr("{columns} are used, and these are not. Clear one of the pairs.").format(columns=names)
        )
    return axes


def position_of(record: Record, axes: tuple[str, str]) -> tuple[float, float] | tuple[None, None]:
    for axis, other in (axes, axes[::-1]):
        if record.is_typed(other) and not record.is_typed(axis):
            message = tr("{column} is missing, and {other} is given. Fill in both, or clear both.")
            record.error(axis, message.format(column=local_word(axis), other=local_word(other)))
    x, y = map(record.optional, axes)
    if axes is _GLOBE and x is not None and y is None and abs(x) <= 90:
        table = record.checked.table
        typed = table.cell(record.row, table.spec.index("Latitude"))
        if isinstance(typed, float) and abs(typed) <= 180:
            record.warn("Longitude", tr("Latitude and Longitude look swapped. Exchange them."))
    return (None, None) if x is None or y is None else (x, y)


def flag_swapped(nodes: Mapping[str, Place], records: Mapping[str, Record]) -> None:
    """A node that would be at its town, or among the rest, the other way round."""
    points = {id_: (node.x, node.y) for id_, node in nodes.items() if node.x is not None and node.y is not None}
    middle = [median(point[axis] for point in points.values()) for axis in (0, 1)]
    spread = [
        max(_LEAST_SPREAD, median(abs(point[axis] - middle[axis]) for point in points.values())) for axis in (0, 1)
    ]

    def remoteness(x: float, y: float) -> float:
        return max(abs(x - middle[0]) / spread[0], abs(y - middle[1]) / spread[1])

    for id_, (x, y) in points.items():
        name, towns = quoted(nodes[id_].label), search_exactly(nodes[id_].name).candidates
        if any(dist((x, y), (town.longitude, town.latitude)) < _NEAR_TOWN for town in towns):
            continue
        if any(dist((y, x), (town.longitude, town.latitude)) < _NEAR_TOWN for town in towns):
            message = tr(
                "Latitude and Longitude look swapped: the other way round, this is where {name} is. Exchange them."
            )
        elif x == y == 0 and remoteness(x, y) > _OUTLYING:
            message = tr("{name} is at 0, 0, in the Atlantic. Type its position, or clear both cells.")
        elif abs(x) <= 90 and remoteness(x, y) > max(_OUTLYING, 2 * remoteness(y, x)):
            message = tr(
                "{name} is far from the other nodes: Latitude and Longitude look swapped. If so, exchange them."
            )
        else:
            continue
        records[id_].warn(
            "Latitude", message.format(name=name), Cause("no position" if x == y == 0 else "swapped axes")
        )
