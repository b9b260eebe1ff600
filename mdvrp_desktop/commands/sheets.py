"""`mdvrp sheets`."""

from argparse import Namespace
from collections.abc import Sequence

from mdvrp_desktop.commands.console import NO_PLAN, SUCCESS, Refusal, tell
from mdvrp_desktop.commands.reading import open_valid
from mdvrp_desktop.domain.evaluation import RouteReport
from mdvrp_desktop.domain.wording import counted, listed
from mdvrp_desktop.reports import facts
from mdvrp_desktop.reports.options import PrintError, PrintOptions
from mdvrp_desktop.workbook.saving.atomic import check_writable


def run(options: Namespace) -> int:
    if options.output.suffix.lower() != ".pdf":
        raise Refusal(f"The sheets are a PDF. Give a name such as {options.output.stem or 'sheets'}.pdf.")
    opened, problem = open_valid(options.workbook)
    if (result := opened.result) is None:
        raise Refusal(f"{options.workbook.name} holds no plan. Make one first with mdvrp solve and its option -o.")
    parts = options.part or ("overview", "loading", "trucks")
    choices = PrintOptions(
        overview="overview" in parts,
        loading_lists="loading" in parts,
        truck_sheets="trucks" in parts,
        trucks=_chosen(result.evaluation.routes, options.truck) if options.truck else None,
        paper=options.paper,
        show_costs=options.costs,
        company=options.company,
        logo=options.logo,
        title=options.workbook.stem,
    )
    try:
        from mdvrp_desktop.reports.pdf import write_pdf  # loads Qt, which may lack a system library
    except ImportError as error:
        raise Refusal(f"Printing needs Qt, which could not be loaded ({error}).") from error
    try:
        check_writable(options.output)
        pages = write_pdf(options.output, problem, result, choices)
    except (PrintError, OSError) as error:
        raise Refusal(str(error)) from error
    for warning in facts.warnings(result):
        tell(f"warning: {warning}")
    tell(f"Saved {options.output}, {counted(pages, 'page')}")
    return SUCCESS if result.evaluation.valid and result.evaluation.complete else NO_PLAN


def _chosen(routes: Sequence[RouteReport], names: Sequence[str]) -> frozenset[int]:
    chosen = set()
    for name in names:
        found = {r.index for r in routes if name.casefold() in (r.truck.casefold(), r.route.vehicle.casefold())}
        if not found:
            raise Refusal(f"The plan has no truck {name}. Its trucks are {listed([r.truck for r in routes], most=20)}.")
        chosen |= found
    return frozenset(chosen)
