"""The scenarios' plans as rows of Plan data.

Each is the rows of a `StoredPlan` packed into text, so that no part of one can be read as the workbook's own plan.
"""

import json
from collections.abc import Iterator, Mapping

from mdvrp_desktop.names import fold
from mdvrp_desktop.tables.scenarios import scenarios
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.workbook.saving.stored_plan import Rows, StoredPlan, as_text

ScenarioPlans = Mapping[str, StoredPlan]
"""By the scenario's name. A blank one is the current inputs, with which the others were compared."""

_MARK = "Scenario result"
_PIECE = 8000


def still_wanted(plans: ScenarioPlans, tables: Tables) -> ScenarioPlans:
    """Without those of scenarios that the tables no longer have."""
    names = {fold(scenario.name) for scenario in scenarios(tables)} if plans else set()
    kept = {name: plan for name, plan in plans.items() if not name or fold(name) in names}
    return kept if names else {}


def scenario_rows(plans: ScenarioPlans) -> Iterator[list[str]]:
    for name, plan in plans.items():
        text = json.dumps(plan.to_rows(), separators=(",", ":"))
        yield from ([_MARK, name, text[at : at + _PIECE]] for at in range(0, len(text), _PIECE))


def read_scenario_plans(rows: Rows) -> tuple[ScenarioPlans, list[str]]:
    """Also the names of those that are damaged."""
    pieces: dict[str, list[str]] = {}
    for row in rows:
        if row and row[0] == _MARK:
            _, name, piece = map(as_text, (*row, "", "")[:3])
            pieces.setdefault(name, []).append(piece)
    plans = {name: plan for name, texts in pieces.items() if (plan := _unpacked("".join(texts)))}
    return plans, [name for name in pieces if name not in plans]


def _unpacked(text: str) -> StoredPlan | None:
    try:
        return StoredPlan.from_rows(json.loads(text))
    except (ValueError, TypeError, RecursionError):
        return None
