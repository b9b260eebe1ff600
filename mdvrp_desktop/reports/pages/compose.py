"""From a plan to its pages."""

from collections.abc import Sequence

from mdvrp_desktop.domain.evaluation import TruckReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.revisions import SheetKey
from mdvrp_desktop.domain.rewording import reworded
from mdvrp_desktop.language import language, speaking, tr
from mdvrp_desktop.reports import facts, summaries
from mdvrp_desktop.reports.days import period
from mdvrp_desktop.reports.options import PrintError, PrintOptions, Watch
from mdvrp_desktop.reports.pages.blocks import BlockLayout
from mdvrp_desktop.reports.pages.board import BoardMaker
from mdvrp_desktop.reports.pages.flow import paginate
from mdvrp_desktop.reports.pages.frame import Frame
from mdvrp_desktop.reports.pages.issuing import Issuing
from mdvrp_desktop.reports.pages.marks import Page
from mdvrp_desktop.reports.pages.route_map import MapMaker
from mdvrp_desktop.reports.pages.typeface import Typeface
from mdvrp_desktop.reports.sheets.bookings import booking_lists
from mdvrp_desktop.reports.sheets.content import Sentences, Sheet, plain
from mdvrp_desktop.reports.sheets.haulier import haulier_lists
from mdvrp_desktop.reports.sheets.loading import loading_lists
from mdvrp_desktop.reports.sheets.overview import overviews
from mdvrp_desktop.reports.sheets.truck import truck_sheet
from mdvrp_desktop.reports.sheets.truck_week import week_sheet
from mdvrp_desktop.reports.sheets.withdrawn import withdrawal


def compose(problem: Problem, result: Result, options: PrintOptions, watch: Watch) -> list[Page]:
    """The overview, the board, the loading lists, the truck sheets, the haulier's list, then the booking list."""
    own = language()
    with speaking(options.language or own):
        pages = _compose(problem, result if language() == own else reworded(problem, result), options, watch)
    if not pages:
        raise PrintError(_why_nothing(options, bool(result.evaluation.trucks) and options.trucks != frozenset()))
    return pages


def _compose(problem: Problem, result: Result, options: PrintOptions, watch: Watch) -> list[Page]:
    issuing = Issuing(problem, result, options.revisions)
    press = _Press(problem, result, options, issuing)

    def wanted(key: SheetKey | None) -> bool:
        return not options.only_changed or issuing.has_changed(key)

    chosen = options.trucks
    trucks = [each for each in result.evaluation.trucks if chosen is None or chosen & {t.index for t in each.trips}]
    trips = [trip for truck in trucks for trip in truck.trips]
    sheets = list(loading_lists(problem, result, trips)) if options.loading_lists else []
    if options.truck_sheets:
        sheet_of = week_sheet if summaries.has_week(problem, result) else truck_sheet
        sheets += [sheet_of(problem, result, truck, options.show_costs) for truck in trucks]
    if options.haulier_list:
        sheets += haulier_lists(problem, result, options.show_costs)
    if options.booking_list:
        sheets += booking_lists(problem, result)
    sheets, pages = [sheet for sheet in sheets if wanted(sheet.key)], []
    if options.only_changed and (withdrawn := issuing.withdrawn()):
        pages += press.pages(withdrawal(problem, withdrawn))
    if options.overview and wanted(SheetKey("overview")):
        pages += _overview_pages(press, problem, result)
    if options.board and trucks and summaries.has_days(problem, result) and wanted(SheetKey("board")):
        pages += _board_pages(problem, result, trucks, options, issuing)
    for done, sheet in enumerate(sheets):
        watch.step(done, len(sheets))
        pages += press.pages(sheet)
    return pages


def _why_nothing(options: PrintOptions, any_truck: bool) -> str:
    if options.only_changed:
        return tr("There is nothing to print: none of these sheets has changed.")
    if not (options.loading_lists or options.truck_sheets):
        if options.haulier_list:
            return tr("There is nothing to print: no order of this plan goes by haulier.")
        if options.booking_list:
            return tr("There is nothing to print: no order of this plan takes a sailing.")
        if options.board and any_truck:
            return tr("There is nothing to print: the board needs times, and several trips, Hours or drivers' hours.")
    return tr("There is nothing to print. Choose the overview, or a part with at least one truck.")


def _board_pages(
    problem: Problem, result: Result, trucks: Sequence[TruckReport], options: PrintOptions, issuing: Issuing
) -> list[Page]:
    typeface = Typeface()
    frame = Frame(options, issuing, facts.warnings(result), typeface, landscape=True)
    board = BoardMaker(problem, trucks, typeface, frame.width)
    title = period(board.start, board.end, problem.settings)
    if len(trucks) < (planned := len(result.evaluation.trucks)):
        title = tr("{dates} · {some} of {count} trucks").format(dates=title, some=len(trucks), count=planned)
    sheet = Sheet(tr("Week board"), title, (), SheetKey("board"), len(trucks) == planned)
    bodies = board.bodies(frame.room)
    return [frame.page(sheet, body, number, len(bodies)) for number, body in enumerate(bodies, start=1)]


class _Press:
    def __init__(self, problem: Problem, result: Result, options: PrintOptions, issuing: Issuing) -> None:
        typeface = Typeface()
        self._frame = Frame(options, issuing, facts.warnings(result), typeface)
        self._layout = BlockLayout(typeface, MapMaker(problem, result.evaluation, typeface, options.trip_colours))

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
