"""The manager's one page. Long tables are summed up. Faults that do not fit are listed in full in an annex."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from textwrap import shorten

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.revisions import SheetKey
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports import facts, summaries
from mdvrp_desktop.reports.leg_notes import distance_note
from mdvrp_desktop.reports.sheets.content import Block, Figures, Line, Sentences, Sheet, WithMap, grid_of
from mdvrp_desktop.reports.table import Column, Row, Table, Value

_LEVELS = ((40, 290), (40, 230), (24, 290), (24, 190), (16, 190), (10, 190), (7, 170), (5, 150), (3, 130), (2, 110))
"""The most rows in a table and the map's height, from roomy to tight."""
_CROWDED = 16
"""From here on, long names and sentences are shortened too."""
_SHORT_NAME = 40
_SHORT_SENTENCE = 240


def overviews(problem: Problem, result: Result) -> Iterator[tuple[Sheet, Sheet | None]]:
    """Ever tighter versions, each with its annex if it needs one. The first that fits a page is printed."""
    depots, terms = summaries.depot_summary(problem, result), summaries.term_summary(problem, result)
    trucks = summaries.truck_summary(problem, result)
    unserved = [problem.load_label(load, result.plan.cuts) for load in result.evaluation.missing]
    causes, broken = list(result.problems), facts.broken_limits(result)
    for most, map_height in _LEVELS:
        vehicles = trucks if len(trucks.rows) <= most else _by_vehicle(result, trucks)
        tables = [_cut(table, most, short_names=most <= _CROWDED) for table in (terms, depots, vehicles)]
        names = [listed(unserved, 3 * most)] if unserved else []
        points = {tr("Orders not served"): [*names, *causes], tr("Broken limits"): broken}
        brief = {title: _first(lines, most // 2 + 1, short=most <= _CROWDED) for title, lines in points.items()}
        shortened = brief != points or len(unserved) > 3 * most
        yield _overview(problem, result, tables, brief, map_height), _annex(problem, result) if shortened else None


def _overview(
    problem: Problem, result: Result, tables: Sequence[Table], points: dict[str, list[str]], map_height: float
) -> Sheet:
    evaluation, settings = result.evaluation, problem.settings
    terms, depots, vehicles = tables
    about = facts.plan_facts(problem, result)
    notes = f"{facts.gap_note(result)} {distance_note(problem, evaluation.trips)}".strip()
    beside = [summaries.cost_split(problem, result), terms.without({"units"})]
    blocks: list[Block] = [
        Sentences([Line(result.headline, "section"), *map(Line, result.assumes), Line(notes, "muted")]),
        Figures(about, across=len(about)),
        *(Sentences([*map(Line, lines)], title) for title, lines in points.items()),
        WithMap([grid_of(table, settings) for table in beside], None, share=0.62, height=map_height),
        grid_of(depots, settings),
        grid_of(vehicles, settings),
    ]
    return Sheet(tr("Overview"), facts.plan_dates(problem, result) or tr("Delivery plan"), blocks, SheetKey("overview"))


def _annex(problem: Problem, result: Result) -> Sheet:
    blocks: list[Block] = [
        grid_of(summaries.unserved_orders(problem, result), problem.settings),
        Sentences([*map(Line, result.problems)], tr("Why not everyone is served")),
        Sentences([*map(Line, facts.broken_limits(result))], tr("Broken limits")),
    ]
    return Sheet(tr("Annex to the overview"), tr("What needs attention"), blocks, SheetKey("overview"))


def _by_vehicle(result: Result, trucks: Table) -> Table:
    """A row for each kind of truck, in place of one for each truck."""
    groups = defaultdict(list)
    for row, report in zip(trucks.rows, result.evaluation.trucks, strict=True):
        groups[report.truck.vehicle].append(row)
    columns = [
        Column("truck", tr("Vehicle")),
        Column("trucks", tr("Trucks"), "count", summed=True),
        *trucks.columns[2:],
    ]
    rows = [
        Row(
            _sums(trucks, group)
            | {"truck": vehicle, "trucks": len(group), "fill": sum(_number(row, "fill") for row in group) / len(group)}
        )
        for vehicle, group in groups.items()
    ]
    named = (replace(column, title=tr("Mean fill")) if column.key == "fill" else column for column in columns)
    return Table(tr("Trucks by vehicle"), tuple(named), tuple(rows))


def _cut(table: Table, most: int, short_names: bool) -> Table:
    rows = table.rows
    if len(rows) > most:
        rest = rows[most - 1 :]
        rows = (
            *rows[: most - 1],
            Row(_sums(table, rest) | {table.columns[0].key: tr("{count} others").format(count=len(rest))}),
        )
    if short_names:
        rows = tuple(replace(row, cells={key: _short(value) for key, value in row.cells.items()}) for row in rows)
    return replace(table, rows=rows)


def _short(value: Value) -> Value:
    if not isinstance(value, str) or (len(value) <= _SHORT_NAME and "\n" not in value):
        return value
    return " ".join(value.split())[: _SHORT_NAME - 1] + "…"


def _first(sentences: list[str], most: int, short: bool) -> list[str]:
    shown = [shorten(text, _SHORT_SENTENCE, placeholder="…") if short else text for text in sentences[:most]]
    more = len(sentences) - most
    return shown + ([tr("{count} more (see the annex).").format(count=more)] if more > 0 else [])


def _sums(table: Table, rows: Sequence[Row]) -> dict[str, Value]:
    return {column.key: sum(_number(row, column.key) for row in rows) for column in table.columns if column.summed}


def _number(row: Row, key: str) -> float:
    return float(row.cells.get(key) or 0)
