"""Says how the kilometres of a plan's legs were found."""

from collections.abc import Sequence
from itertools import pairwise

from mdvrp_desktop.domain.evaluation import TripReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import amount, listed
from mdvrp_desktop.geo.roads.legs import Way
from mdvrp_desktop.geo.roads.lines import CREDIT
from mdvrp_desktop.language import for_tr, tr, trn

_WORDS = {Way.STRAIGHT: "straight line", Way.ROAD: "roads", Way.LOCAL: "local", Way.WATER: "across water"}
_ONE_LEG = {
    None: for_tr("{start} to {end}: {km}, from your own table"),
    Way.STRAIGHT: for_tr("{start} to {end}: {km}, estimated by the straight line"),
    Way.ROAD: for_tr("{start} to {end}: {km}, estimated along main roads"),
    Way.LOCAL: for_tr("{start} to {end}: {km}, estimated for local roads"),
    Way.WATER: for_tr("{start} to {end}: {km}, estimated with a sea crossing"),
}
_FALLBACKS = {
    Way.WATER: for_tr("With an assumed sea crossing, and no wait for a ferry: {legs}."),
    Way.STRAIGHT: for_tr("Off the road network, and so by the straight line: {legs}."),
}


def way_of(problem: Problem, start: str, end: str) -> Way | None:
    """None for a leg that the planner gave."""
    travel, leg = problem.travel, (problem.index[start], problem.index[end])
    if not travel.estimated[leg]:
        return None
    return Way.STRAIGHT if travel.ways is None else Way(travel.ways[leg])


def leg_sources(problem: Problem, trip: TripReport) -> list[str]:
    """For programs: a word for each leg."""
    ways = (way_of(problem, *leg) for leg in pairwise(trip.path))
    return ["given" if way is None else _WORDS[way] for way in ways]


def leg_sentence(problem: Problem, start: str, end: str, km: str) -> str:
    sentence = tr(_ONE_LEG[way_of(problem, start, end)])
    return sentence.format(start=problem.label(start), end=problem.label(end), km=km)


def fallback_notes(problem: Problem, trips: Sequence[TripReport]) -> list[str]:
    if problem.travel.ways is None:
        return []
    legs: dict[Way | None, list[str]] = {}
    for start, end in dict.fromkeys(leg for trip in trips for leg in pairwise(trip.path)):
        if (way := way_of(problem, start, end)) in _FALLBACKS:
            legs.setdefault(way, []).append(f"{problem.label(start)} – {problem.label(end)}")
    return [tr(text).format(legs=listed(legs[way], most=6)) for way, text in _FALLBACKS.items() if way in legs]


def estimate_note(estimated: int, legs: int) -> str:
    if not estimated:
        return ""
    if estimated == legs:
        sentence = trn(
            "Its {legs} leg is estimated from coordinates, not measured on the road.",
            "All {legs} legs are estimated from coordinates, not measured on the road.",
            legs,
        )
    else:
        sentence = trn(
            "{count} of {legs} legs is estimated from coordinates, not measured on the road.",
            "{count} of {legs} legs are estimated from coordinates, not measured on the road.",
            estimated,
        )
    return sentence.format(count=amount(estimated), legs=amount(legs))


def distance_note(problem: Problem, trips: Sequence[TripReport]) -> str:
    """Empty if the planner gave every leg."""
    estimated, legs = sum(trip.estimated_legs for trip in trips), sum(len(trip.path) - 1 for trip in trips)
    if problem.travel.ways is None or not estimated:
        return estimate_note(estimated, legs)
    if estimated == legs:
        sentence = tr("The km are estimated from a map of main roads, which knows no truck limits or traffic.")
    else:
        sentence = trn(
            "{count} of {legs} legs is estimated from a map of main roads, which knows no truck limits or traffic.",
            "{count} of {legs} legs are estimated from a map of main roads, which knows no truck limits or traffic.",
            estimated,
        )
    counts = sentence.format(count=amount(estimated), legs=amount(legs))
    return " ".join([counts, *fallback_notes(problem, trips), f"{tr(CREDIT)}."])
