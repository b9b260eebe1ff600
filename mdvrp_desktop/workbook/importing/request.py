"""What is to be imported into what, with the guesses and the planner's answers. It is plain data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Self

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import bare
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.workbook.grids import Grid, Progress, file_grids
from mdvrp_desktop.workbook.importing.guessing import guess_all
from mdvrp_desktop.workbook.importing.mapping import Action, ImportMapping
from mdvrp_desktop.workbook.importing.memory import mappings_in
from mdvrp_desktop.workbook.importing.review import Question, Topic
from mdvrp_desktop.workbook.importing.week import Unserved
from mdvrp_desktop.workbook.reading.layout import filled_rows
from mdvrp_desktop.workbook.saving.origin import find_own_sheets


@dataclass(frozen=True)
class Sheet:
    name: str
    """With its file's name, where there are several files."""
    grid: Grid
    mapping: ImportMapping


@dataclass(frozen=True)
class Request:
    tables: Tables
    sheets: tuple[Sheet, ...]
    new_week: bool = False
    unserved: Unserved = field(default_factory=dict)
    carry_over: bool = False
    plan_start: datetime | None = None
    """The planner's, in place of the one proposed."""
    towns: Mapping[str, str] = field(default_factory=dict)
    """By the text that was looked up: the town chosen or typed for it, or nothing to leave it without a position."""
    same_week: bool = False
    """The export has come again. As in a new week, what the planner has made of the trucks and the stock stays."""

    def with_mapping(self, index: int, mapping: ImportMapping) -> Self:
        sheet = replace(self.sheets[index], mapping=replace(mapping, corrected=True))
        return replace(self, sheets=(*self.sheets[:index], sheet, *self.sheets[index + 1 :]))

    def answered(self, question: Question, answer: str) -> Self:
        if question.topic is Topic.TOWN:
            return replace(self, towns={**self.towns, question.subject: answer})
        mapping = self.sheets[index := int(question.subject)].mapping
        if question.topic is Topic.ROLE:
            return self.with_mapping(index, replace(mapping, kind=answer))
        if question.topic is Topic.DECIMAL:
            return self.with_mapping(index, replace(mapping, decimal=answer))
        return self.with_mapping(index, replace(mapping, day_first=bool(answer)))

    def action_for(self, mapping: ImportMapping) -> Action:
        if mapping.action or not (self.new_week or self.same_week):
            return mapping.action or Action.ADD
        if mapping.spec in (schema.DEMANDS, schema.SAILINGS):
            return Action.REPLACE if self.new_week else Action.ADD
        return Action.KEEP


def read_sheets(paths: Sequence[Path], progress: Progress | None = None) -> list[tuple[str, Grid]]:
    """Every sheet that holds anything, with its name for the planner. Raises WorkbookError."""
    sheets = []
    for path in dict.fromkeys(paths):
        grids = file_grids(path, progress)
        own = find_own_sheets(grids).names
        grids = [grid for grid in grids if grid.refusal or next(filled_rows(grid), None) is not None]
        if not (grids := [grid for grid in grids if grid.name not in own]):
            raise WorkbookError(tr("{file} is empty. Choose another file.").format(file=path.name))
        for grid in grids:
            is_unnamed = len(grids) == 1 and bare(grid.name).strip("0123456789") in ("sheet", "sayfa", "data", "rapor")
            name = path.name if grid.name == path.stem or is_unnamed else grid.name
            name = f"{path.name}: {name}" if len(paths) > 1 and name != path.name else name
            sheets.append((name, replace(grid, name=path.stem) if is_unnamed else grid))
    return sheets


def guessed_request(
    sheets: Sequence[tuple[str, Grid]], tables: Tables, remembered: Sequence[ImportMapping] = ()
) -> Request:
    """The workbook's own mappings come before those `remembered` elsewhere."""
    mappings = guess_all([grid for _, grid in sheets], tables, [*mappings_in(tables), *remembered])
    return Request(tables, tuple(Sheet(*sheet, mapping) for sheet, mapping in zip(sheets, mappings, strict=True)))
