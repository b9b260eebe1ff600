"""What a save needs to know of the file that the tables came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import cast

from mdvrp_desktop.domain.revisions import Revisions
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import Fault, address
from mdvrp_desktop.tables.table import Bad, Tables
from mdvrp_desktop.workbook.grids import Grid, Raw
from mdvrp_desktop.workbook.saving.record import LastValue, Record, content_digest, is_record, read_record
from mdvrp_desktop.workbook.saving.scenario_plans import ScenarioPlans
from mdvrp_desktop.workbook.saving.stored_plan import Rows, StoredPlan


@dataclass(frozen=True)
class OwnSheets:
    """The sheets that an earlier save added."""

    record_name: str = ""
    record_rows: Rows = ()
    record: Record = field(default_factory=Record)
    results: tuple[str, ...] = ()
    """The result sheets that are as they were written, and so may be replaced."""
    adopted: tuple[str, ...] = ()
    """Those that the planner has since written in. They are the planner's now."""

    @property
    def names(self) -> tuple[str, ...]:
        return (self.record_name, *self.results) if self.record_name else ()


@dataclass(frozen=True, eq=False)
class Origin:
    """Every save starts again from the file as it was opened, so the tables' places in it hold through undo too."""

    path: Path | None = None
    """The file last opened or saved."""
    stamp: str = ""
    """A digest of what `path` held then."""
    name: str = ""
    """The name of the file that was opened, to which the rest belongs."""
    content: bytes = field(default=b"", repr=False)
    tables: Tables = field(default_factory=Tables, repr=False)
    own_sheets: OwnSheets = field(default_factory=OwnSheets, repr=False)
    last_values: Sequence[LastValue] = ()
    unread_plan: StoredPlan | None = field(default=None, repr=False)
    """A plan that faulty inputs kept from being shown. It stays in the file until there is another."""
    told: frozenset[str] = frozenset()
    """The warnings that earlier saves have given."""
    scenario_plans: ScenarioPlans = field(default_factory=dict, repr=False)
    """Every save writes them again, for the scenarios that are still there."""
    revisions: Revisions = field(default_factory=Revisions, repr=False)
    """Of the sheets that have been printed."""

    def for_a_new_week(self) -> "Origin":
        return replace(self, unread_plan=None, scenario_plans={}, revisions=Revisions())


def find_own_sheets(grids: Sequence[Grid]) -> OwnSheets:
    records = [grid for grid in grids if is_record(grid.name, grid.rows)]
    if not records:
        return OwnSheets()
    grid = min(records, key=lambda grid: len(grid.name))  # a copy of the sheet has a longer name
    record = read_record(grid.rows)
    digests = dict(record.result_sheets)
    intact = {g.name: content_digest(g.rows) == digests[g.name] for g in grids if g.name in digests}
    results = tuple(name for name in intact if intact[name] and name != grid.name)
    return OwnSheets(grid.name, grid.rows, record, results, tuple(name for name in intact if not intact[name]))


def fill_last_values(grids: Sequence[Grid], record: Record) -> tuple[list[LastValue], list[Fault]]:
    """Put the remembered values into the formulas that no spreadsheet has calculated since, and say so."""
    used, warnings = [], []
    for grid in grids:
        noted = {last.cell: last for last in record.last_values if last.sheet == grid.name}
        cells = []
        for row, line in enumerate(grid.rows if noted else ()):
            for column, cell in enumerate(line):
                if isinstance(cell, Bad) and cell.text.startswith("=") and (last := noted.get(address(row, column))):
                    line[column] = cast(Raw, last.value)
                    used.append(last)
                    cells.append(last.cell)
        if cells:
            message = tr(
                "The values of the formulas in {cells} may be out of date, because cells that they read were "
                "edited here. Open the workbook in Excel and save it, or type the values in."
            )
            warnings.append(Fault("warning", message.format(cells=listed(cells)), grid.name, cells[0]))
    return used, warnings
