"""The tables written into a workbook: in place where the planner's sheet can take the edits, else on a new sheet."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import ENGLISH, TURKISH, language, tr
from mdvrp_desktop.tables.columns import TableSpec
from mdvrp_desktop.tables.table import Source, Table, Tables
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.workbook.saving.alignment import Alignment
from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.cell_values import write_value
from mdvrp_desktop.workbook.saving.following import rename_sheet
from mdvrp_desktop.workbook.saving.formulas import Formula
from mdvrp_desktop.workbook.saving.new_sheets import NewSheets
from mdvrp_desktop.workbook.saving.origin import Origin
from mdvrp_desktop.workbook.saving.own_sheets import SheetEdit
from mdvrp_desktop.workbook.saving.record import LastValue
from mdvrp_desktop.workbook.saving.references import cell_name
from mdvrp_desktop.workbook.saving.sheet import Sheet
from mdvrp_desktop.workbook.saving.staleness import Place, depending_on
from mdvrp_desktop.workbook.saving.sums import add_up


@dataclass
class Outcome:
    last_values: list[LastValue] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    """What the planner should know, though nothing is lost."""
    losses: list[str] = field(default_factory=list)


def write_inputs(new: NewSheets, tables: Tables, origin: Origin | None, anew: Collection[str]) -> Outcome:
    """`origin` is None for a new workbook. `anew` names the tables that must go on a new sheet."""
    book, outcome, changed, disturbed = new.book, Outcome(), list[Place](), set[Formula]()
    replaced = [sheet.name for sheet in book.vacated]
    sources = {table.name: table.source for table in origin.tables if table.source} if origin else {}
    inputs = {name: list(_input_formulas(book, source)) for name, source in sources.items()}
    noted = {f"{last.sheet}!{last.cell}": last.value for last in origin.last_values} if origin else {}
    earlier = {f: noted[f.place] for formulas in inputs.values() for f in formulas if f.place in noted}
    new.lists |= {name: source.sheet for name, source in sources.items() if _is_a_list(name, source)}
    homeless: list[tuple[Table, Sheet | None]] = []
    for table in tables:
        if table.name not in sources:
            homeless += [(table, None)] * bool(table.spec.required or table.across or not table.is_empty)
        elif (alignment := Alignment(table, sources[table.name])).is_unchanged and table.name not in anew:
            continue
        elif alignment.fits and table.name not in anew and (edit := SheetEdit(book, alignment)).is_possible:
            edit.apply()
            changed += edit.changed
            disturbed |= edit.disturbed
            if edit.moves_side_content:
                loss = tr(
                    "What stands beside the table on the sheet {sheet} will be deleted or sorted along with the "
                    "table's rows."
                )
                outcome.losses.append(loss.format(sheet=edit.sheet.name))
        else:
            homeless.append((table, book[alignment.source.sheet]))
            del inputs[table.name]
    stale = depending_on(book, changed, disturbed, replaced)
    for table, old in homeless:
        code = _language_for(book, table.spec, old)
        new.add_table(table, code, _make_way(book, local_word(table.name, code), old, outcome))
    input_formulas = [formula for formulas in inputs.values() for formula in formulas]
    earlier |= {f: value for f in stale.intersection(input_formulas) if (value := book.value_of(f)) is not None}
    for formula in stale:
        formula.store(None)
    if stale:
        book.calculate_on_opening()
    _remember(book, outcome, input_formulas, earlier, stale)
    add_up(book, stale.difference(input_formulas))
    return outcome


def _is_a_list(name: str, source: Source) -> bool:
    is_named = source.sheet in (name, local_word(name, TURKISH))
    return is_named and (source.header_row, source.headings[0].source, source.reshaped) == (0, 0, False)


def _language_for(book: Book, spec: TableSpec, old: Sheet | None) -> str:
    """A new sheet takes over the table's own name from any that has it, which the reader might otherwise prefer."""
    if book.sheet(spec.name):
        return ENGLISH
    return (spec.language_of(old.name) if old else None) or language()


def _make_way(book: Book, name: str, old: Sheet | None, outcome: Outcome) -> Sheet | None:
    """Free the name for a table's new sheet, and give the sheet that it is to stand before."""
    if old:
        was = old.name
        rename_sheet(book, old, book.free_name(f"{was[:20]} {_set_aside()}"))
        notice = tr(
            "Your changes cannot be written into the layout of the sheet {sheet}. It will be kept as {kept} and no "
            "longer read, and the table will stand on a new sheet, {table}."
        )
        outcome.notices.append(notice.format(sheet=was, kept=old.name, table=name))
    if (namesake := book.sheet(name)) and namesake.is_blank:
        book.vacated.append(namesake)
    elif namesake:
        rename_sheet(book, namesake, book.free_name(f"{namesake.name[:20]} {_set_aside()}"))
        notice = tr("Your sheet {table} will be kept as {kept}, because the table {table} needs its name.")
        outcome.notices.append(notice.format(kept=namesake.name, table=name))
    return old or namesake


def _set_aside() -> str:
    """The reader knows both marks."""
    return "(orijinal)" if language() == TURKISH else "(original)"


def _input_formulas(book: Book, source: Source) -> Iterable[Formula]:
    rows = {source.header_row, *source.cells_by_row}
    for formula in book[source.sheet].formulas():
        if source.reshaped or (formula.row - 1 in rows and formula.column - 1 in source.index_by_column):
            yield formula


def _remember(
    book: Book, outcome: Outcome, inputs: Iterable[Formula], earlier: Mapping[Formula, object], stale: set[Formula]
) -> None:
    """An input whose formula is out of date is left for the spreadsheet to calculate, and its last value is noted."""
    places, lost = [], []
    for formula in inputs:
        sheet, place = formula.sheet, (formula.row, formula.column)
        if formula not in earlier or sheet.entry_at(*place) is not formula:
            continue
        value, code = earlier[formula], book.styles.number_format(sheet.style(*place))
        if formula.broke and isinstance(value, str | float | bool):
            write_value(sheet, place, value)
            lost.append(formula.place)
        else:
            outcome.last_values.append(LastValue(sheet.name, cell_name(*place), value, code))
            places += [formula.place] * (formula in stale)
    if lost:
        loss = tr("The formulas in {cells} refer to deleted cells, and will become their values.")
        outcome.losses.append(loss.format(cells=listed(lost)))
    if places:
        notice = tr(
            "The formulas in {cells} depend on cells that you changed, and only a spreadsheet can calculate them. "
            "Their old values are used here until you open the workbook in Excel and save it."
        )
        outcome.notices.append(notice.format(cells=listed(places)))
