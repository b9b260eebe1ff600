"""The `mdvrp` command: its arguments, and its promise never to end in a traceback."""

import argparse
import math
import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from mdvrp_desktop.commands.console import BAD_INPUT, INTERRUPTED, NO_PLAN, Refusal, fail, prepare_streams
from mdvrp_desktop.commands.languages import choose_language
from mdvrp_desktop.language import LANGUAGE_NAMES, tr
from mdvrp_desktop.names import capitalised

PARTS = ("overview", "board", "loading", "trucks", "haulier", "bookings")


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_streams()
    arguments = sys.argv[1:] if arguments is None else arguments
    as_json = "--json" in arguments
    try:
        choose_language(arguments)
        options = _parser().parse_args(arguments)
        module = "importing" if options.command == "import" else options.command
        status: int = import_module(f"mdvrp_desktop.commands.{module}").run(options)
    except Refusal as refusal:
        return fail(BAD_INPUT, refusal.faults, as_json)
    except KeyboardInterrupt:
        return fail(INTERRUPTED, [tr("Interrupted.")], as_json)
    except MemoryError:
        return fail(NO_PLAN, [tr("There is not enough memory. Close other programs, or plan fewer orders.")], as_json)
    except Exception as error:
        message = tr("Something unexpected went wrong ({kind}: {error}).")
        return fail(NO_PLAN, [message.format(kind=type(error).__name__, error=error)], as_json)
    return status


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        self.print_usage(sys.stderr)
        raise Refusal(message)


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> NoReturn:
        from importlib.metadata import version  # slow to import

        print(f"mdvrp {version('mdvrp-desktop')}")
        parser.exit()


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="mdvrp",
        description=tr("Plan export deliveries from a workbook. For the window, run mdvrp-desktop."),
        epilog=tr("Exit status: 0 if everyone is served, 1 if not, 2 if the input is faulty."),
    )
    parser.add_argument("--version", action=_Version, nargs=0, help=tr("show the version and exit"))
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str, file: str) -> Callable[..., object]:
        subparser = commands.add_parser(name, help=purpose, description=f"{capitalised(purpose)}.")
        subparser.add_argument("workbook", type=Path, metavar=file)
        return subparser.add_argument

    purpose = tr("make a workbook from exports in any layout, or bring them into one")
    add: Callable[..., object] = commands.add_parser(
        "import", help=purpose, description=f"{capitalised(purpose)}."
    ).add_argument
    add("files", type=Path, nargs="+", metavar="FILE")
    add("--into", type=Path, metavar="WORKBOOK", help=tr("add to this workbook's tables"))
    add("--new-week", action="store_true", help=tr("replace the orders of --into, and keep the rest"))
    add("--carry-over", action="store_true", help=tr("with --new-week, keep the orders that the saved plan leaves out"))
    add("-o", "--output", type=Path, metavar="OUT.xlsx", required=True, help=tr("the workbook to write"))

    add = command("solve", tr("find the cheapest plan"), "WORKBOOK")
    add(
        "-o",
        "--output",
        type=Path,
        metavar="OUT.xlsx",
        help=tr("save the inputs and the plan; else nothing is written"),
    )
    add("--time-limit", type=_seconds, metavar="S", help=tr("seconds; by default as in Settings, or to suit the size"))
    add("--seed", type=_whole(0), default=0, metavar="N", help=tr("of the search's random choices (default: 0)"))
    add("--workers", type=_whole(1), metavar="N", help=tr("the most cores to use"))
    add("--iterations", type=_whole(1), metavar="N", help=tr("of the search; with --workers 1, a run repeats exactly"))
    add(
        "--method", choices=("auto", "arc"), default="auto", help=tr("arc is the published formulation (default: auto)")
    )
    add("--keep", action="store_true", help=tr("start from the saved plan, and change as little as possible"))
    add("--now", metavar="TIME", help=tr("with --keep: what is loaded by then stays, and nothing new begins before"))
    several = partial(add, action="append", default=[], metavar="TRUCK")
    several("--out-of-service", dest="stopped", help=tr("with --keep: this truck gets nothing more; may be repeated"))
    several("--in-service", dest="mended", help=tr("with --keep: this truck may be used again; may be repeated"))
    add("--truck-sheets", action="store_true", help=tr("add a sheet for each truck to the saved workbook"))
    add("--json", action="store_true", help=tr("print the plan as one JSON object"))

    add = command("advise", tr("find the changes that would make a saved plan cheaper"), "SOLVED.xlsx")
    add("--time-limit", type=_seconds, metavar="S", help=tr("seconds in all; by default to suit the size"))
    add("--json", action="store_true", help=tr("print the advice as one JSON object"))

    add = command("check", tr("list what is wrong with the tables and any saved plan"), "WORKBOOK")
    add("--json", action="store_true", help=tr("print the report as one JSON object"))

    add = command("sheets", tr("print a saved plan's overview, loading lists and route sheets to a PDF"), "SOLVED.xlsx")
    add("-o", "--output", type=Path, metavar="OUT.pdf", required=True, help=tr("the file to write"))
    add("--part", action="append", choices=PARTS, help=tr("print only this part; may be repeated"))
    add("--truck", action="append", metavar="NAME", help=tr("print only this truck or kind of truck; may be repeated"))
    add("--changed", action="store_true", help=tr("print only the sheets that the last update changed"))
    add("--language", type=str.lower, choices=tuple(LANGUAGE_NAMES), help=tr("of the pages; by default the system's"))
    add("--paper", type=str.capitalize, choices=("A4", "Letter"), default="A4", help=tr("(default: A4)"))
    add("--company", default="", metavar="NAME", help=tr("for the head of each page"))
    add("--logo", type=Path, metavar="IMAGE", help=tr("for the head of each page"))
    add("--costs", action="store_true", help=tr("show costs on the drivers' sheets, and prices on the haulier's list"))

    add = command("distances", tr("write every leg in use into Distances, to be corrected there"), "WORKBOOK")
    add("-o", "--output", type=Path, metavar="OUT.xlsx", required=True, help=tr("the workbook to write"))
    add("--roads", action="store_true", help=tr("estimate by roads, whatever Settings says"))
    add("--calibrate", action="store_true", help=tr("first scale the estimates to the distances that are given"))

    add = command("template", tr("write an empty workbook with dropdowns and a short guide"), "OUT.xlsx")
    add("--force", action="store_true", help=tr("replace the file if it exists"))

    purpose = tr("compile the solver now, so that no solve waits for it")
    commands.add_parser("prepare", help=purpose, description=f"{capitalised(purpose)}.")
    return parser


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(tr("{text} is not a number of seconds above 0").format(text=text))


def _whole(least: int, most: int = 2**63 - 1) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and int(text) >= least):
            raise argparse.ArgumentTypeError(
                tr("{text} is not a whole number of {least} or more").format(text=text, least=least)
            )
        if int(text) > most:
            raise argparse.ArgumentTypeError(tr("{text} is too large").format(text=text))
        return int(text)

    return parse
