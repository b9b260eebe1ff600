"""The page that heads the changed sheets, where some that are out have no successor."""

from collections.abc import Sequence

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.revisions import SheetKey
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.days import day_name
from mdvrp_desktop.reports.sheets.content import Line, Sentences, Sheet


def withdrawal(problem: Problem, keys: Sequence[SheetKey]) -> Sheet:
    about = Line(tr("The plan no longer has these sheets. Take them back from whoever holds them."), "muted")
    names = [Line(_name(problem, key), "strong") for key in keys]
    return Sheet(tr("Withdrawn"), tr("Sheets to take back"), [Sentences([about, *names])])


def _name(problem: Problem, key: SheetKey) -> str:
    depot, day = problem.label(key.name), "" if key.day is None else day_name(key.day, problem.settings, brief=True)
    parts = {
        "overview": [tr("Overview")],
        "board": [tr("Week board")],
        "loading": [tr("Loading list"), depot, day],
        "fetched": [tr("Loading list"), tr("{depot} · to be fetched").format(depot=depot)],
        "truck": [tr("Route sheet"), key.name],
        "haulier": [tr("Haulier's list")],
        "bookings": [tr("Booking list")],
    }
    return " · ".join(filter(None, parts[key.kind]))
