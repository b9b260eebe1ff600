"""What an update needs of a saved plan, as rows: what it told its drivers, and what has been loaded."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from math import isfinite
from typing import cast, get_args

from mdvrp_desktop.domain.handout import Handout, Told
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Dispatch, Loaded, Truck
from mdvrp_desktop.domain.revisions import Issue, Revisions, SheetKey, SheetKind

MARKS = {"Updated at", "Loaded", "Out of service", "Keeps its name", "Told from", "Told name", "Told sheet", "Told"}
"""What the rows of a dispatch and of a handout begin with."""

Texts = Sequence[Sequence[str]]
"""Rows that are padded with empty text. The readers raise ValueError for a damaged one."""


def dispatch_rows(dispatch: Dispatch) -> Iterator[Sequence[object]]:
    yield from (["Updated at", repr(moment)] for moment in dispatch.moments)
    for load, (truck, depot, loading, place, handover, next_depot) in dispatch.loaded.items():
        yield ["Loaded", *load, *truck, depot, repr(loading), place, repr(handover), next_depot or None]
    yield from (["Out of service", *truck] for truck in sorted(dispatch.out_of_service))
    yield from (["Keeps its name", *truck, name] for truck, name in dispatch.names.items())


def read_dispatch(rows: Texts) -> Dispatch:
    return Dispatch(
        tuple(sorted(_hours(row[0]) for row in _marked(rows, "Updated at"))),
        {
            _load(row): Loaded(_truck(row[2:]), row[4], _hours(row[5]), row[6], _hours(row[7]), row[8])
            for row in _marked(rows, "Loaded")
        },
        frozenset(map(_truck, _marked(rows, "Out of service"))),
        {_truck(row): row[2] for row in _marked(rows, "Keeps its name")},
    )


def handout_rows(handout: Handout) -> Iterator[list[object]]:
    yield ["Told from", handout.plan_start.isoformat() if handout.plan_start else None]
    yield from (["Told name", *truck, name] for truck, name in handout.names.items())
    yield from (["Told sheet", *_key_cells(key), digest] for key, digest in handout.sheets.items())
    for load, told in handout.loads.items():
        times = [told.place, repr(told.loading), repr(told.handover)] if told.place else []
        yield ["Told", *load, repr(told.units), told.goods, *times]


def read_handout(rows: Texts) -> Handout | None:
    """None for a plan of format 1."""
    if (start := next(_marked(rows, "Told from"), None)) is None:
        return None
    return Handout(
        {
            _load(row): Told(_hours(row[2]), row[3], row[4], _hours(row[5] or "0"), _hours(row[6] or "0"))
            for row in _marked(rows, "Told")
        },
        {_truck(row): row[2] for row in _marked(rows, "Told name")},
        {_key(row): row[3] for row in _marked(rows, "Told sheet")},
        datetime.fromisoformat(start[0]) if start[0] else None,
    )


def revision_rows(revisions: Revisions) -> Iterator[list[object]]:
    for key, (digest, revision, printed) in revisions.issues.items():
        yield ["Revision", *_key_cells(key), digest or None, revision, "printed" if printed else None]


def read_revisions(rows: Texts) -> Revisions:
    return Revisions({_key(row): Issue(row[3], int(row[4]), bool(row[5])) for row in _marked(rows, "Revision")})


def _marked(rows: Texts, mark: str) -> Iterator[Sequence[str]]:
    return (row[1:] for row in rows if row[0] == mark)


def _key_cells(key: SheetKey) -> list[object]:
    return [key.kind, key.name or None, key.day]


def _key(row: Sequence[str]) -> SheetKey:
    if row[0] not in get_args(SheetKind):
        raise ValueError(row[0])
    return SheetKey(cast(SheetKind, row[0]), row[1], int(row[2]) if row[2] else None)


def _load(row: Sequence[str]) -> Load:
    return Load(row[0], int(row[1]))


def _truck(row: Sequence[str]) -> Truck:
    return Truck(row[0], int(row[1]))


def _hours(text: str) -> float:
    if not isfinite(value := float(text)):
        raise ValueError(text)
    return value
