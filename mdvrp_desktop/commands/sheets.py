"""`mdvrp sheets`."""

from argparse import Namespace
from collections.abc import Sequence

from mdvrp_desktop.commands.console import NO_PLAN, SUCCESS, Refusal, tell
from mdvrp_desktop.commands.reading import open_valid
from mdvrp_desktop.domain.evaluation import TripReport
from mdvrp_desktop.domain.wording import amount, listed
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.names import fold
from mdvrp_desktop.reports import facts
from mdvrp_desktop.reports.options import PrintError, PrintOptions
from mdvrp_desktop.workbook.saving.atomic import check_writable


def run(options: Namespace) -> int:
    if options.output.suffix.lower() != ".pdf":
        message = tr("The sheets are a PDF. Give a name such as {name}.pdf.")
        raise Refusal(message.format(name=options.output.stem or "sheets"))
    opened, problem = open_valid(options.workbook)
    if (result := opened.result) is None:
        message = tr("{file} holds no plan. Make one first with mdvrp solve and its option -o.")
        raise Refusal(message.format(file=options.workbook.name))

    def wanted(part: str) -> bool:
        return not options.part or part in options.part

    choices = PrintOptions(
        overview=wanted("overview"),
        loading_lists=wanted("loading"),
        truck_sheets=wanted("trucks"),
        haulier_list=wanted("haulier"),
        board=wanted("board"),
        booking_list=wanted("bookings"),
        trucks=_chosen(result.evaluation.trips, options.truck) if options.truck else None,
        paper=options.paper,
        show_costs=options.costs,
        company=options.company,
        logo=options.logo,
        title=options.workbook.stem,
        language=options.language,
        revisions=opened.origin.revisions,
        only_changed=options.changed,
    )
    try:
        from mdvrp_desktop.reports.pdf import write_pdf  # loads Qt, which may lack a system library
    except ImportError as error:
        raise Refusal(tr("Printing needs Qt, which could not be loaded ({error}).").format(error=error)) from error
    try:
        check_writable(options.output)
        pages = write_pdf(options.output, problem, result, choices)
    except (PrintError, OSError) as error:
        raise Refusal(str(error)) from error
    for warning in facts.warnings(result):
        tell(tr("warning: {sentence}").format(sentence=warning))
    saved = trn("Saved {file}, {count} page", "Saved {file}, {count} pages", pages)
    tell(saved.format(file=options.output, count=amount(pages)))
    return SUCCESS if result.evaluation.valid and result.evaluation.complete else NO_PLAN


def _chosen(trips: Sequence[TripReport], names: Sequence[str]) -> frozenset[int]:
    chosen = set()
    for name in names:
        found = {r.index for r in trips if fold(name) in (fold(r.truck), fold(r.trip.vehicle))}
        if not found:
            known = listed(list(dict.fromkeys(trip.truck for trip in trips)), most=20)
            raise Refusal(tr("The plan has no truck {name}. Its trucks are {trucks}.").format(name=name, trucks=known))
        chosen |= found
    return frozenset(chosen)
