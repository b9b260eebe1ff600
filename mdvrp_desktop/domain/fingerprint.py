"""A digest of a problem, by which a saved plan is known to be current."""

import hashlib
from collections.abc import Iterable
from dataclasses import astuple, fields
from typing import Any

import numpy as np

from mdvrp_desktop.domain.orders import Cuts
from mdvrp_desktop.domain.problem import ByProduct, Problem
from mdvrp_desktop.domain.terms import COLLECTED_TERM

_PLACE = ("id", "is_depot", "service_hours", "opens", "closes")
_VEHICLE = ("id", "capacity", "count", "depot", "fixed_cost", "cost_per_km", "max_km", "max_hours", "max_kg")
_ORDER = ("id", "customer", "quantities", "offers")
_WITHOUT_BEARING = ("name", "x", "y", "approximate", "address", "note", "numbered", "is_port")


def fingerprint(problem: Problem, format_1_cuts: Cuts | None = None) -> str:
    """Changes with any input that bears on a plan's cost or validity. Names, notes and locks do not.

    Format 1 counted the cuts among the inputs: given them, this is the digest that it saved. Numbers are rounded,
    because spreadsheets keep 15 digits.
    """
    order = sorted(range(len(problem.places)), key=lambda index: problem.places[index].id)
    cargo = problem.all_cargo(format_1_cuts or {}).values()
    facts: list[object] = [
        [[getattr(problem.places[index], name) for name in _PLACE] for index in order],
        sorted(([getattr(vehicle, name) for name in _VEHICLE] for vehicle in problem.vehicles), key=lambda row: row[0]),
        sorted((each.load, sorted(each.quantities.items()), each.space, each.kg) for each in cargo),
        _nonzero(problem.stock) if problem.stock is not None else None,
        _nonzero(problem.holding),
        sorted((each.id, offer.term, offer.net) for each in problem.orders for offer in each.offers),
        problem.travel.speed_kmh,
        *sorted(_additions(problem), key=repr),
    ]
    if format_1_cuts is None:
        facts += [problem.settings.split_oversize, *sorted(_sizes_in_splits(problem))]
    digest = hashlib.sha256(repr(_rounded(facts)).encode("utf-8", "backslashreplace"))
    columns = np.array(order, dtype=np.intp)
    for matrix in (problem.travel.km, problem.travel.durations):
        for row in order if matrix is not None else ():
            assert matrix is not None
            digest.update(matrix[row, columns].astype(np.float32).tobytes())
    return digest.hexdigest()[:24]


def _additions(problem: Problem) -> Iterable[tuple[object, ...]]:
    """What format 1 lacked, where it is used. So a field that is added leaves the digests of saved plans alone."""
    for records, counted in ((problem.places, _PLACE), (problem.vehicles, _VEHICLE), (problem.orders, _ORDER)):
        yield from _unusual_fields(records, (*counted, *_WITHOUT_BEARING))
    for order in problem.orders:
        if order.customer != order.id:
            yield order.id, "customer", order.customer
        yield from ((order.id, "collected", o.term) for o in order.offers if o.collected != (o.term == COLLECTED_TERM))
        if order.destination:
            yield from ((order.id, "pays", o.term, o.pays_port, o.pays_freight) for o in order.offers)
    wanted = {order.destination for order in problem.orders}
    yield from (astuple(sailing) for sailing in problem.sailings if sailing.destination in wanted)
    if problem.settings.safety_margin:
        yield "safety_margin", problem.settings.safety_margin
    if (start := problem.settings.plan_start) and any(place.weekly_hours for place in problem.places):
        yield "plan_start", start.weekday(), start.time().isoformat()


def _sizes_in_splits(problem: Problem) -> set[tuple[str, float, float]]:
    """An order's own size does not tell how large its parts are, where it mixes products."""
    mixed = (order for order in problem.orders if len(order.quantities) > 1 and problem.may_split(order))
    names = {name for order in mixed for name in order.quantities}
    return {(product.name, product.space, product.kg) for product in problem.products if product.name in names}


def _unusual_fields(records: tuple[Any, ...], skipped: tuple[str, ...]) -> Iterable[tuple[object, ...]]:
    for field in fields(records[0]) if records else ():
        if field.name not in skipped:
            values = ((record.id, getattr(record, field.name)) for record in records)
            yield from ((id_, field.name, value) for id_, value in values if value != field.default)


def _nonzero(table: ByProduct) -> Iterable[tuple[str, str, float]]:
    return sorted((depot, name, value) for depot, row in table.items() for name, value in row.items() if value)


def _rounded(value: object) -> object:
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    return f"{value:.10g}" if isinstance(value, int | float) else value
