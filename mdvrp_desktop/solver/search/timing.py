"""Time windows in constant time a move, by joining spans of visits (Vidal, Crainic, Gendreau and Prins, 2013)."""

from mdvrp_desktop.solver.compiled import inline, step
from mdvrp_desktop.solver.instance import Floats
from mdvrp_desktop.solver.search.layout import Model, Record, Records, State

Span = tuple[float, float, float, float]
"""Hours, lateness, and the earliest and latest start that achieve them."""
_UP_TO, _FROM = 0, 4


@inline
def _join(first: Span, driving: float, second: Span) -> Span:
    hours, lateness, earliest, latest = first
    next_hours, next_lateness, next_earliest, next_latest = second
    reach = hours - lateness + driving
    waiting = max(next_earliest - reach - latest, 0.0)
    late = max(earliest + reach - next_latest, 0.0)
    return (
        hours + driving + waiting + next_hours,
        lateness + late + next_lateness,
        max(next_earliest - reach, earliest) - waiting,
        min(next_latest - reach, latest) + late,
    )


@inline
def _leaving_after(route: Span, ready: float) -> tuple[float, float]:
    """The hours and lateness of a whole route whose goods are not ready at once."""
    hours, lateness, _, latest = route
    return hours, lateness + max(ready - latest, 0.0)


@inline
def _span_of(place: Record) -> Span:
    return place.service, 0.0, place.opens, place.closes


@inline
def _read(times: Floats, visit: int, at: int) -> Span:
    return times[visit, at], times[visit, at + 1], times[visit, at + 2], times[visit, at + 3]


@inline
def _write(times: Floats, visit: int, at: int, span: Span) -> None:
    times[visit, at], times[visit, at + 1], times[visit, at + 2], times[visit, at + 3] = span


@step
def time_route(
    visits: Records, times: Floats, places: Records, durations: Floats, scale: float, home: int, ready: float
) -> tuple[float, float]:
    """Store the spans of a route's visits, and return its hours and lateness."""
    depot = visits[home].place
    outward = back = _span_of(places[depot])
    _write(times, home, _UP_TO, outward)
    _write(times, home, _FROM, back)
    ahead, behind, last, first = visits[home].next, visits[home].previous, depot, depot
    while ahead != home:
        outward = _join(outward, durations[last, ahead] * scale, _span_of(places[ahead]))
        back = _join(_span_of(places[behind]), durations[behind, first] * scale, back)
        _write(times, ahead, _UP_TO, outward)
        _write(times, behind, _FROM, back)
        last, first, ahead, behind = ahead, behind, visits[ahead].next, visits[behind].previous
    whole = _join(outward, durations[last, depot] * scale, _span_of(places[depot]))
    return _leaving_after(whole, ready)


@step
def time_around(
    visits: Records, times: Floats, places: Records, durations: Floats, scale: float, home: int, job: int, ready: float
) -> tuple[float, float]:
    """As `time_route`, where only the job is new: the spans up to earlier visits, and from later ones, still hold."""
    before, after = visits[job].previous, visits[job].next
    span, last, visit = _read(times, before, _UP_TO), visits[before].place, job
    while visit != home:
        span = _join(span, durations[last, visit] * scale, _span_of(places[visit]))
        _write(times, visit, _UP_TO, span)
        last, visit = visit, visits[visit].next
    depot = visits[home].place
    whole = _join(span, durations[last, depot] * scale, _span_of(places[depot]))
    span, first, visit = _read(times, after, _FROM), visits[after].place, job
    while visit != home:
        span = _join(_span_of(places[visit]), durations[visit, first] * scale, span)
        _write(times, visit, _FROM, span)
        first, visit = visit, visits[visit].previous
    return _leaving_after(whole, ready)


@inline
def time_with(model: Model, state: State, route: Record, job: int, after: int) -> tuple[float, float]:
    """The route's hours and lateness if the job followed the visit `after`."""
    following, scale = state.visits[after].next, model.traits.hours_scale
    start, end = state.visits[after].place, state.visits[following].place
    inward, onward = model.durations[start, job] * scale, model.durations[job, end] * scale
    if not model.traits.windows:
        return route.hours + inward + onward - model.durations[start, end] * scale + model.places[job].service, 0.0
    head = _join(_read(state.times, after, _UP_TO), inward, _span_of(model.places[job]))
    whole = _join(head, onward, _read(state.times, following, _FROM))
    return _leaving_after(whole, max(route.ready, model.jobs[job].ready))


@inline
def time_alone(model: Model, job: int, place: int) -> tuple[float, float]:
    """The hours and lateness of a route to this job only."""
    depot, scale = _span_of(model.places[place]), model.traits.hours_scale
    head = _join(depot, model.durations[place, job] * scale, _span_of(model.places[job]))
    whole = _join(head, model.durations[job, place] * scale, depot)
    return _leaving_after(whole, model.jobs[job].ready)
