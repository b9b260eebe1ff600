"""A split order whose quantities have changed keeps its loads, and the last of them take the difference."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.orders import Load, Order, breaks_a_unit, cut_adds_up
from mdvrp_desktop.domain.plan import Pickup, Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.splitting import Cut, remainder


def with_cuts_adjusted(problem: Problem, plan: Plan, gone: Collection[Load]) -> Plan:
    """`gone` loads have left their depot, so they change only if less is ordered than they hold."""
    for order in (problem.order_by_id.get(id_) for id_ in plan.cuts):
        if order and not cut_adds_up(order, cut := plan.cuts[order.id]):
            closed = {load.part - 1 for load in gone if load.order == order.id}
            cut = _adjusted(order, _substituted(order, cut), closed)
            if closed or not breaks_a_unit(order, cut):
                plan = _with_cut(plan, order.id, cut)
    return plan


def _substituted(order: Order, cut: Cut) -> Cut:
    """Where just as much of one product has taken the place of another, as after renaming it."""
    difference = remainder(order, cut)
    old = {name for goods in cut for name in goods} - order.quantities.keys()
    new = [name for name in difference if not any(name in goods for goods in cut)]
    if len(old) != 1 or len(new) != 1:
        return cut
    renamed = tuple({new[0] if name in old else name: units for name, units in goods.items()} for goods in cut)
    return cut if new[0] in remainder(order, renamed) else renamed


def _adjusted(order: Order, cut: Cut, closed: Collection[int]) -> Cut:
    """Each load keeps its position, even if it is now empty. One more follows them, in case all are closed."""
    loads = [{name: units for name, units in goods.items() if name in order.quantities} for goods in cut]
    turns = sorted(range(len(loads)), key=lambda at: (at in closed, not loads[at], -at))
    further: dict[str, float] = {}
    for name, units in remainder(order, loads).items():
        if units > 0:
            goods = further if turns[0] in closed else loads[turns[0]]
            goods[name] = goods.get(name, 0.0) + units
        for goods in (loads[at] for at in turns if name in loads[at]) if units < 0 else ():
            taken = min(goods[name], -units)
            goods[name], units = round(goods[name] - taken, 9), units + taken
    return tuple({name: units for name, units in goods.items() if units > 0} for goods in (*loads, further))


def _with_cut(plan: Plan, order: str, cut: Cut) -> Plan:
    """Empty loads go, and a load that is left alone is the whole order."""
    kept = [at for at, goods in enumerate(cut) if goods]
    names = {Load(order, at + 1): Load(order, part if len(kept) > 1 else 0) for part, at in enumerate(kept, start=1)}
    empty = [load for load in plan.loads_of(order) if load not in names]
    cuts = {id_: each for id_, each in plan.cuts.items() if id_ != order}
    loaded = {names.get(load, load): facts for load, facts in plan.dispatch.loaded.items() if load not in empty}
    return replace(
        _renumbered(edits.leave_unserved(plan, *empty), names),
        cuts=cuts | ({order: tuple(cut[at] for at in kept)} if len(kept) > 1 else {}),
        dispatch=replace(plan.dispatch, loaded=loaded),
    )


def _renumbered(plan: Plan, names: Mapping[Load, Load]) -> Plan:
    trips = tuple(replace(trip, loads=tuple(names.get(load, load) for load in trip.loads)) for trip in plan.trips)
    collections, by_carrier = (
        tuple(Pickup(names.get(each.load, each.load), each.depot) for each in pickups)
        for pickups in (plan.collections, plan.by_carrier)
    )
    return replace(plan, trips=trips, collections=collections, by_carrier=by_carrier)
