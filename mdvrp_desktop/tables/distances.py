"""What the planner can do about estimated legs: choose roads, calibrate, and write the legs into Distances."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.road_estimates import FEWEST_COMPARED, Comparison, compare
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.geo.roads.ground import covers
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.names import NameIndex
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.matrices import place_matrix
from mdvrp_desktop.tables.building.nodes import Nodes
from mdvrp_desktop.tables.building.records import Checked
from mdvrp_desktop.tables.schema.settings import BY_ROADS, BY_STRAIGHT_LINE, ESTIMATE_BY, ROAD_FACTOR
from mdvrp_desktop.tables.table import Row, Table, Tables

MOST_WRITTEN = 3000
"""A larger matrix would not open again."""


class TooManyLegsError(Exception):
    """The message is for the planner."""


def places_in_use(problem: Problem) -> list[int]:
    """An export order goes to a port, and not to its customer."""
    wanted = {order.customer for order in problem.orders if not order.destination}
    wanted |= {sailing.port for sailing in problem.sailings}
    return [at for at, place in enumerate(problem.places) if place.is_depot or place.id in wanted]


def relies_on_estimates(problem: Problem) -> bool:
    used = places_in_use(problem)
    customers = [at for at in used if not problem.places[at].is_depot]
    return problem.geographic and bool(np.take(problem.travel.estimated[used].any(axis=0), customers).any())


def could_use_roads(problem: Problem) -> bool:
    places = (problem.places[at] for at in places_in_use(problem))
    covered = sum(place.x is not None and place.y is not None and covers(place.x, place.y) for place in places)
    return not problem.settings.by_roads and covered > 1 and relies_on_estimates(problem)


def with_roads(tables: Tables, on: bool = True) -> Tables:
    return tables.with_setting(ESTIMATE_BY, BY_ROADS if on else BY_STRAIGHT_LINE)


def comparison_of(problem: Problem) -> Comparison | None:
    travel = problem.travel
    return compare(problem.places, problem.settings, travel.km, travel.estimated) if problem.geographic else None


def calibrated(tables: Tables, problem: Problem, comparison: Comparison) -> Tables:
    return tables.with_setting(ROAD_FACTOR if problem.settings.by_roads else "Detour factor", comparison.factor)


def comparison_headline(comparison: Comparison) -> str:
    count, percent = comparison.legs, amount(100 * abs(comparison.ratio - 1), 1)
    if comparison.ratio >= 1:
        sentence = trn(
            "Your {count} distance is {percent}% longer than its estimate.",
            "Your {count} distances are typically {percent}% longer than their estimates.",
            count,
        )
    else:
        sentence = trn(
            "Your {count} distance is {percent}% shorter than its estimate.",
            "Your {count} distances are typically {percent}% shorter than their estimates.",
            count,
        )
    return sentence.format(count=amount(count), percent=percent)


def comparison_sentences(problem: Problem, comparison: Comparison | None) -> list[str]:
    if comparison is None:
        return [tr("There is nothing to compare. Type a few real km in Distances, between places with coordinates.")]
    start, end, estimate = comparison.worst
    worst = tr("The worst fit is {start} to {end}: yours is {real} km, and the estimate {estimate} km.").format(
        start=problem.places[start].label,
        end=problem.places[end].label,
        real=amount(float(problem.travel.km[start, end]), 1),
        estimate=amount(estimate, 1),
    )
    if comparison.is_worth_calibrating:
        verdict = tr("The estimates are {error}% off on average. Calibrated, they would be {after}% off on these legs.")
    elif not comparison.is_plausible:
        verdict = tr("That is too far off to calibrate on. Check the coordinates, and that Distances is in km.")
    elif comparison.legs < FEWEST_COMPARED:
        verdict = tr("Calibrating needs at least {fewest} of your distances.")
    else:
        verdict = tr("The estimates are {error}% off on average, and calibrating would gain little.")
    error, after = amount(100 * comparison.error, 1), amount(100 * comparison.error_after, 1)
    return [comparison_headline(comparison), verdict.format(error=error, after=after, fewest=FEWEST_COMPARED), worst]


def with_legs_written(tables: Tables, problem: Problem) -> tuple[Tables, int]:
    """Fills every blank of Distances between places in use, and counts them. No leg changes, nor any typed figure."""
    used, table = places_in_use(problem), tables[schema.DISTANCES]
    by_id = {place.id: place for place in problem.places}
    nodes = Nodes(by_id, {}, NameIndex(by_id, {id_: place.name for id_, place in by_id.items()}), problem.geographic)
    ids = [problem.places[at].id for at in used]
    placed = place_matrix(Checked(table, []), nodes, ids)
    if placed is None:  # Labels with no figures say nothing, and may not be the nodes'.
        table = table.with_rows([]).without_column(*range(1, len(table.headings)))
    rows, new_rows = _own_lines(placed.rows if placed else (), used, ids, len(table.rows))
    columns, new_columns = _own_lines(placed.columns if placed else (), used, ids, len(table.across))
    if max(len(table.rows) + len(new_rows), len(table.across) + len(new_columns)) > MOST_WRITTEN:
        message = tr("Distances can hold {most} places, which is too few here. Type only the legs that you know.")
        raise TooManyLegsError(message.format(most=amount(MOST_WRITTEN)))
    known = placed.numbers.values if placed else np.zeros((0, 0))
    known = np.pad(known, ((0, len(new_rows)), (0, len(new_columns))), constant_values=np.nan)
    blank = np.isnan(known[np.ix_(rows, columns)])
    if problem.travel.unknown is not None:
        blank &= ~problem.travel.unknown[np.ix_(used, used)]
    count = int(blank.sum() - blank.trace())
    if not count:
        return tables, 0
    table = table.with_columns_added(new_columns).with_rows_inserted(len(table.rows), [[id_] for id_ in new_rows])
    return tables.with_tables(_filled(table, rows, columns, problem.travel.km[np.ix_(used, used)], blank)), count


def _own_lines(found: Sequence[int], used: list[int], ids: list[str], size: int) -> tuple[list[int], list[str]]:
    """A row or column for each place in use, and the labels of new ones: for those that lack one, or share it."""
    sharers, lines, added = Counter(found), [], list[str]()
    for at, id_ in zip(used, ids, strict=True):
        if found and found[at] >= 0 and sharers[found[at]] == 1:
            lines.append(found[at])
        else:
            lines.append(size + len(added))
            added.append(id_)
    return lines, added


def _filled(table: Table, rows: list[int], columns: list[int], km: np.ndarray, blank: np.ndarray) -> Table:
    edited = list(table.rows)
    for row, legs, blanks in zip(rows, km, blank, strict=True):
        cells = np.array(edited[row].cells, dtype=object)
        cells[np.array(columns)[blanks] + 1] = legs[blanks].tolist()
        edited[row] = Row(tuple(cells.tolist()), edited[row].source)
    return table.with_rows(edited)
