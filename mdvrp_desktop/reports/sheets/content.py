"""The parts that a printed sheet is made of. Lengths are in points."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.domain.evaluation import TruckReport
from mdvrp_desktop.domain.revisions import SheetKey
from mdvrp_desktop.domain.wording import amount, date_text
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.facts import Fact
from mdvrp_desktop.reports.table import Row, Table, Value, cell_text, clock_time

Style = Literal["title", "section", "figure", "body", "strong", "muted", "label", "heading", "tiny", "caption"]


class Line(NamedTuple):
    text: str
    style: Style = "body"
    lead: str = ""
    """Stands before the text, lined up with the other leads of its column."""
    lead_style: Style = "label"


Cell = Sequence[Line]


@dataclass(frozen=True)
class GridColumn:
    heading: str
    role: Literal["text", "figure", "tag", "signature", "tick"] = "text"
    """Text columns share what the others leave. Figures stand to the right. The last two are filled in by hand."""


@dataclass(frozen=True)
class GridRow:
    cells: Sequence[Cell]
    note: str = ""
    """Runs under the row."""
    shaded: bool = False
    """A total, or the depot among the stops: nothing to sign or tick."""
    name: str = ""
    """Repeated where the row runs on to another page."""
    items: Sequence["GridRow"] = ()
    """Stand under it, each with a box to tick, like the orders of a stop."""
    heading: str = ""
    """Stands above it and the rows after it, like a day."""
    across: Line | None = None
    """Runs across the columns after the tags, in a slim row with nothing to sign."""


@dataclass(frozen=True)
class Grid:
    title: str
    columns: Sequence[GridColumn]
    rows: Sequence[GridRow]
    padding: float = 2.0
    like: str = ""
    """The grids of a sheet that have the same word here line their columns up."""


@dataclass(frozen=True)
class Figures:
    facts: Sequence[Fact]
    across: int


@dataclass(frozen=True)
class Sentences:
    lines: Sequence[Line]
    title: str = ""


@dataclass(frozen=True)
class WithMap:
    """Blocks with a map to their right: of one truck's trips, or of the whole plan."""

    blocks: Sequence["Block"]
    truck: TruckReport | None
    share: float
    """Of the page's width, for the map."""
    height: float


Block = Grid | Figures | Sentences | WithMap


@dataclass(frozen=True)
class Sheet:
    """Starts on a new page, and its pages are numbered by themselves, as it is handed over by itself."""

    kind: str
    title: str
    blocks: Sequence[Block]
    key: SheetKey | None = None
    """By which its revision is known."""
    whole: bool = True
    """It leaves out no truck."""


def plain(text: str, style: Style = "body") -> Cell:
    return [Line(text, style)]


def goods_cell(quantities: Mapping[str, float]) -> Cell:
    return [Line(product, lead=amount(units), lead_style="strong") for product, units in quantities.items()]


def term_cell(cells: Mapping[str, Value]) -> Cell:
    return [Line(str(cells["term"]), "strong", lead=tr("Term"))] if cells.get("term") else []


def open_cell(hours: Value) -> Cell:
    """A line for each run of days."""
    return [Line(part, lead=" " if at else tr("Open")) for at, part in enumerate(str(hours or "").split("; ")) if part]


def sailing_cell(cells: Mapping[str, Value], buyer: bool = True) -> Cell:
    if not cells.get("sailing"):
        return []
    sailing = tr("{sailing} to {destination}").format(sailing=cells["sailing"], destination=cells["destination"])
    return [Line(sailing, "strong", tr("Sailing")), Line(str(cells["customer"]) if buyer else "", lead=tr("Buyer"))]


def times_cell(
    cells: Mapping[str, Value], labels: Mapping[str, str], settings: Settings, weekday: bool = False
) -> Cell:
    """A line for each of the labelled keys that has a time. Those not to be missed are in bold."""
    lines = []
    for key, label in labels.items():
        hours = cells.get(key)
        if isinstance(hours, int | float):
            clock = None if key == "waiting" else clock_time(hours, settings)
            form = "%a %d %b %H:%M" if weekday else "%d %b %H:%M"
            if clock and key in ("ready", "not_before") and clock.hour == clock.minute == 0:
                form = form.removesuffix(" %H:%M")  # it was given as a day
            text = date_text(clock, form) if clock else cell_text(hours, "duration", settings)
            lines.append(Line(text, "strong" if key in ("closes", "due", "cut_off") else "body", lead=tr(label)))
    return lines


def signatures(*roles: str) -> Figures:
    return Figures([Fact(role, "") for role in roles], across=len(roles))


def grid_of(table: Table, settings: Settings) -> Grid:
    def row_of(row: Row, total: bool = False) -> GridRow:
        style: Style = "strong" if row.marked else "body"
        return GridRow([plain(cell_text(row[c], c.kind, settings), style) for c in table.columns], shaded=total)

    columns = [GridColumn(column.heading, "figure" if column.numeric else "text") for column in table.columns]
    total = table.total
    return Grid(table.title, columns, [*map(row_of, table.rows), *([row_of(total, True)] if total else [])], 1.0)
