"""The annealing loop, and the search's entry point from Python."""

from math import inf, log

from mdvrp_desktop.solver.compiled import inline, kernel, step
from mdvrp_desktop.solver.instance import Ints
from mdvrp_desktop.solver.search.archive import keep_best, pool_route
from mdvrp_desktop.solver.search.chance import uniform
from mdvrp_desktop.solver.search.layout import COLLECTED, FORBIDDEN, REMOVED, Archive, Model, State
from mdvrp_desktop.solver.search.penalties import adapt_penalties, recount
from mdvrp_desktop.solver.search.recreate import recreate
from mdvrp_desktop.solver.search.reference import refer
from mdvrp_desktop.solver.search.reshape import refit_trucks, reshape
from mdvrp_desktop.solver.search.routes import begin, rewrite, set_aside, undo
from mdvrp_desktop.solver.search.ruin import choose_seed, ruin

_ADAPT_EVERY = 100


@step
def _record(model: Model, state: State, archive: Archive, all_routes: bool) -> None:
    totals = state.totals
    if totals.broken == 0 and (
        totals.unserved < totals.best_unserved
        or (totals.unserved == totals.best_unserved and totals.cost < totals.best_cost - 1e-7)
    ):
        keep_best(model, state, archive)
    if totals.cost < totals.best_cost + archive.pool_totals.reach and archive.pool_totals.reach > 0:
        for entry in range(totals.slots if all_routes else totals.saved_routes):
            pool_route(model, state, archive, entry if all_routes else state.saved_routes[entry].route)


@inline
def _collections_given_up(state: State) -> int:
    count = 0
    for entry in range(state.totals.saved_jobs):
        count += state.saved_jobs[entry].route == COLLECTED
    for entry in range(state.totals.removed):
        count -= state.visits[state.removed[entry]].route == COLLECTED
    return count


@inline
def _iterate(model: Model, state: State, archive: Archive, temperature: float) -> None:
    totals = state.totals
    cost, broken, unserved = totals.cost, totals.broken, totals.unserved
    drawn_worth = totals.drawn_worth
    threshold = cost - temperature * log(1.0 - uniform(totals))
    seed = choose_seed(model, state)
    begin(state)
    reshape(model, state, seed)
    finished = totals.cost < FORBIDDEN
    # Heat makes routes dearer and collections not, so routes would melt away before they have been put in order.
    zeal = model.traits.collections * model.tuning.zeal * temperature
    if finished:
        ruin(model, state, seed)
        # Refitting trucks, or closing a gap in the roads, can still lower the cost.
        leeway = inf if broken and model.traits.gaps else model.traits.refit_gain
        finished = recreate(model, state, threshold + leeway + zeal * totals.saved_jobs, zeal)
    if finished and model.traits.mixed:
        refit_trucks(model, state)
    credit = model.tuning.spare_credit * (drawn_worth - totals.drawn_worth)
    if finished and zeal:
        credit += zeal * _collections_given_up(state)
    if finished and totals.cost - credit < threshold:
        if abs(totals.cost - cost) > 1e-9:
            _record(model, state, archive, False)
    else:
        undo(model, state)
        totals.cost, totals.broken, totals.unserved = cost, broken, unserved


@inline
def _load(model: Model, state: State, archive: Archive, tours: Ints, collections: Ints) -> None:
    first = 0
    for index in range(len(tours)):
        rewrite(model, state, index, tours[index, 0], tours[index, 1], first, first + tours[index, 2])
        first += tours[index, 2]
    for index in range(len(collections)):
        set_aside(model, state, collections[index, 0], COLLECTED, collections[index, 1])
    begin(state)
    for job in range(model.traits.jobs):
        if state.visits[job].route == REMOVED:
            state.removed[state.totals.removed] = job
            state.totals.removed += 1
    # The search gives up a route more easily than it starts one.
    recreate(model, state, inf, 0.0 if len(tours) else inf)
    recount(model, state)
    _record(model, state, archive, True)


@kernel
def anneal(
    model: Model, state: State, archive: Archive, tours: Ints, collections: Ints, iterations: int, temperature: float
) -> None:
    """Iterate at one temperature. There is one kernel, because each would compile the whole search again.

    A blank state is first filled from `tours` (rows of fleet, depot and size, whose jobs stand in `state.sequence`)
    and `collections` (rows of job and depot), and the jobs that those leave out are inserted.
    """
    model_ref, state_ref, archive_ref = refer(model), refer(state), refer(archive)
    if state.totals.blank:
        state.totals.blank = False
        _load(model_ref, state_ref, archive_ref, tours, collections)
    for _ in range(iterations):
        _iterate(model_ref, state_ref, archive_ref, temperature)
        if state.totals.iteration % _ADAPT_EVERY == 0:
            adapt_penalties(model_ref, state_ref, archive_ref)
            _record(model_ref, state_ref, archive_ref, True)
