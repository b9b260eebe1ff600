"""From a plan to its pages."""

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports import facts
from mdvrp_desktop.reports.options import PrintError, PrintOptions, Watch
from mdvrp_desktop.reports.pages.blocks import BlockLayout
from mdvrp_desktop.reports.pages.flow import paginate
from mdvrp_desktop.reports.pages.frame import Frame
from mdvrp_desktop.reports.pages.marks import Page
from mdvrp_desktop.reports.pages.route_map import MapMaker
from mdvrp_desktop.reports.pages.typeface import Typeface
from mdvrp_desktop.reports.sheets.content import Sentences, Sheet, plain
from mdvrp_desktop.reports.sheets.haulier import haulier_lists
from mdvrp_desktop.reports.sheets.loading import loading_lists
from mdvrp_desktop.reports.sheets.overview import overviews
from mdvrp_desktop.reports.sheets.truck import truck_sheet


def compose(problem: Problem, result: Result, options: PrintOptions, watch: Watch) -> list[Page]:
    """The overview, the loading lists, the truck sheets, then the haulier's list."""
    press = _Press(problem, result, options)
    trips = [trip for trip in result.evaluation.trips if options.trucks is None or trip.index in options.trucks]
    sheets = list(loading_lists(problem, result, trips)) if options.loading_lists else []
    if options.truck_sheets:
        sheets += [truck_sheet(problem, result, trip, options.show_costs) for trip in trips]
    if options.haulier_list:
        sheets += haulier_lists(problem, result, options.show_costs)
    pages = _overview_pages(press, problem, result) if options.overview else []
    for done, sheet in enumerate(sheets):
        watch.step(done, len(sheets))
        pages += press.pages(sheet)
    if not pages and options.haulier_list and not (options.loading_lists or options.truck_sheets):
        raise PrintError(tr("There is nothing to print: no order of this plan goes by haulier."))
    if not pages:
        raise PrintError(tr("There is nothing to print. Choose the overview, or a part with at least one truck."))
    return pages


class _Press:
    def __init__(self, problem: Problem, result: Result, options: PrintOptions) -> None:
        typeface = Typeface()
        self._frame = Frame(options, facts.warnings(result), typeface)
        self._layout = BlockLayout(typeface, MapMaker(problem, result.evaluation, typeface))

    def pages(self, sheet: Sheet) -> list[Page]:
        frame, blocks = self._frame, list(sheet.blocks)
        if frame.shortens(sheet.title):
            blocks.insert(1, Sentences(plain(sheet.title, "strong")))
        bodies = paginate(self._layout.chunks(blocks, frame.width), frame.room)
        return [frame.page(sheet, body, number, len(bodies)) for number, body in enumerate(bodies, start=1)]


def _overview_pages(press: _Press, problem: Problem, result: Result) -> list[Page]:
    for overview, annex in overviews(problem, result):  # noqa: B007
        pages = press.pages(overview)
        if len(pages) == 1:
            break
    return pages + (press.pages(annex) if annex else [])
