"""Carries out a request on the tables in memory, and gives an account of it. Nothing is written."""

from dataclasses import replace
from datetime import datetime

from mdvrp_desktop.domain.wording import amount, listed
from mdvrp_desktop.language import for_tr, language, tr, trn
from mdvrp_desktop.names import NameIndex, fold, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.cells.hours import hours_in
from mdvrp_desktop.tables.defaults import OFFICE_HOURS, with_usual_hours
from mdvrp_desktop.tables.faults import Fault, WorkbookError, column_letters
from mdvrp_desktop.tables.limits import count_refusal
from mdvrp_desktop.tables.references import buyers_abroad
from mdvrp_desktop.tables.table import Table
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.workbook.importing import fields as f
from mdvrp_desktop.workbook.importing import week
from mdvrp_desktop.workbook.importing.assumptions import assumptions
from mdvrp_desktop.workbook.importing.goods import Goods, is_same_unit, unit_word
from mdvrp_desktop.workbook.importing.guessing import known_names
from mdvrp_desktop.workbook.importing.lines import Line, read_lines
from mdvrp_desktop.workbook.importing.mapping import CUSTOMERS, DEPOTS, ROLES, Action, ImportMapping
from mdvrp_desktop.workbook.importing.memory import with_mappings
from mdvrp_desktop.workbook.importing.merging import merge, numbered_apart
from mdvrp_desktop.workbook.importing.orders import in_rows, read_orders
from mdvrp_desktop.workbook.importing.other_tables import add_matrix_places, read_table, with_places
from mdvrp_desktop.workbook.importing.places import Places, site_of
from mdvrp_desktop.workbook.importing.positions import with_towns
from mdvrp_desktop.workbook.importing.problems import one_for_each_cause
from mdvrp_desktop.workbook.importing.request import Request, Sheet
from mdvrp_desktop.workbook.importing.review import Account, Question, Review, Topic, some
from mdvrp_desktop.workbook.reading.layout import ACROSS, filled_rows, is_blank

_FIRST = (
    schema.SETTINGS,
    schema.NODES,
    schema.PRODUCTS,
    schema.TERMS,
    schema.CAPACITIES,
    schema.SAILINGS,
    schema.DEMANDS,
)
"""They define the names by which the others are read."""
_NO_PLACE = for_tr("Left out for naming no place: {rows}.")


def run_import(request: Request) -> Review:
    return _Import(request).review()


class _Import:
    def __init__(self, request: Request) -> None:
        self._request, self._tables = request, request.tables
        self._places = Places(request.tables[schema.NODES])
        self._touched: set[str] = set()
        self._replaced: set[str] = set()
        self._heads: dict[str, Line] = {}
        self._notes: list[str] = []
        self._questions: list[Question] = []
        self._accounts = [Account(sheet.name) for sheet in request.sheets]

    def review(self) -> Review:
        request = self._request
        for index, sheet in sorted(enumerate(request.sheets), key=lambda pair: _turn(pair[1].mapping)):
            self._take(index, sheet, self._accounts[index])
        self._note_places()
        touched = self._touched | set(self._places.added)
        self._tables = with_towns(self._tables, touched, request.towns, self._notes, self._questions)
        is_new_week = schema.DEMANDS.name in self._replaced and not request.tables[schema.DEMANDS].is_empty
        wants_start = is_new_week or request.tables.setting("Plan start") is None
        has_own_start = self._tables.setting("Plan start") != request.tables.setting("Plan start")
        since = request.tables.setting("Plan start")
        start = week.proposed_start(self._tables, since) if wants_start and not has_own_start else None
        self._give_hours(start)
        if start := start and (request.plan_start or week.proposed_start(self._tables, since)):  # within the Hours now
            self._tables = self._tables.with_setting("Plan start", start)
        unserved = week.left_behind(request.tables, self._tables, request.unserved) if is_new_week else []
        if unserved and request.carry_over:
            goods = {order: request.unserved[order] for order in unserved}
            self._merge(week.carried_rows(request.tables, goods, start, self._notes), Action.ADD)
        if is_new_week:
            self._tables = week.without_old_decisions(request.tables, self._tables, self._notes)
        pairs = zip(request.sheets, self._accounts, strict=True)
        self._tables = with_mappings(self._tables, [(s.name, s.mapping) for s, account in pairs if account.used])
        problem, faults = build_problem(self._tables)
        if problem is not None and request.tables[schema.DEMANDS].is_empty:
            self._notes += assumptions(self._tables, problem)
        own = [fault for account in self._accounts for fault in account.faults]
        if request.new_week and schema.DEMANDS.name not in self._replaced:
            own.append(Fault("warning", tr("No orders were found, so last week's stay. Say which sheet holds them.")))
        told = tuple({fault.message for fault in own})  # with the export's own cell, which is more use
        return Review(
            self._tables,
            tuple(self._accounts),
            tuple(self._notes),
            tuple(self._questions),
            tuple(one_for_each_cause([*own, *(fault for fault in faults if not fault.message.startswith(told))])),
            problem is not None,
            is_new_week,
            tuple(unserved),
            start,
        )

    def _give_hours(self, start: datetime | None) -> None:
        tables, added = (
            self._tables.with_setting("Plan start", start) if start else self._tables,
            set(self._places.added),
        )
        rows = [row for row, id_ in enumerate(tables[schema.NODES].values("ID")) if id_ in added]
        self._tables = with_usual_hours(tables, self._request.tables, rows)
        if self._tables is not tables:
            sentence = tr("New places have the usual Hours, for a customer {hours}. Change them in Nodes.")
            self._notes.append(sentence.format(hours=hours_in(OFFICE_HOURS, language())))

    def _take(self, index: int, sheet: Sheet, account: Account) -> None:
        mapping, before = sheet.mapping, self._tables
        if not mapping.kind:
            is_hidden = sheet.grid.hidden and not mapping.corrected
            account.summary = sheet.grid.refusal or (
                tr("Not used: the sheet is hidden.") if is_hidden else tr("Not used.")
            )
            return
        action = self._request.action_for(mapping)
        try:
            if mapping.spec is schema.NODES:
                self._take_places(index, sheet, account, action)
            elif mapping.spec is schema.DEMANDS:
                self._take_orders(index, sheet, account, action)
            else:
                self._take_table(index, sheet, account, action)
            self._tables = self._tables.with_tables(self._places.table)
            if refusal := count_refusal(len(self._tables[schema.NODES].rows), len(self._tables[schema.DEMANDS].across)):
                raise WorkbookError(refusal)
        except WorkbookError as error:
            self._tables, self._places = before, Places(before[schema.NODES])
            self._accounts[index] = Account(
                account.name, tr("Not used."), faults=[Fault("error", str(error), sheet.name)]
            )
            return
        if sheet.grid.caution:
            account.warn(sheet.grid.caution)
        account.details += _what_is_left_out(sheet, account)

    def _lines(self, index: int, sheet: Sheet, account: Account) -> list[Line]:
        if lines := read_lines(index, sheet, self._tables, account, self._questions):
            return lines
        raise WorkbookError(tr("No row below the headings can be used. Check the row of the headings, and any Status."))

    def _take_places(self, index: int, sheet: Sheet, account: Account, action: Action) -> None:
        mapping, places = sheet.mapping, self._places
        type_, sites = ROLES.get(mapping.kind, schema.CUSTOMER), []
        codes = iter(places.free_codes(type_))
        for line in self._lines(index, sheet, account):
            site = site_of(line, type_, line.text("ID", "Name"), line.text("Name"), f.place_fields(schema.NODES))
            if not site.code and not mapping.has("ID", "Name") and (site.position or site.address):
                site = replace(site, code=places.at_position(site) or line.text(*f.LOCALITY) or next(codes))
            if site.code:
                sites.append(site)
            else:
                account.left_out.setdefault(_NO_PLACE, []).append(line.row)
        if mapping.role_is_guessed:
            text = tr("Are the places in {sheet} depots or customers?").format(sheet=sheet.name)
            choices = tuple((kind, local_word(kind)) for kind in (DEPOTS, CUSTOMERS))
            self._questions.append(Question(Topic.ROLE, str(index), text, choices, mapping.kind))
        is_sure, had = not mapping.role_is_guessed or mapping.corrected, len(places.added)
        places.changed.clear()
        ids = places.enter(sites, overwrite=is_sure and action is not Action.KEEP, is_list=is_sure)
        self._touched.update(ids.values())
        account.used, new, found = len(sites), len(places.added) - had, set(ids.values())
        account.summary = _places_summary(mapping.kind, len(sites), len(found))
        if not (new or places.changed):
            account.details.append(trn("The workbook has it already.", "The workbook has them already.", len(found)))
        elif len(found) > new:
            sentence = tr("New: {new}. In the workbook already: {old}, of which updated: {updated}.")
            account.details.append(sentence.format(new=new, old=len(found) - new, updated=len(places.changed)))
        if action is Action.REPLACE and (gone := places.remove_others({site.type_ for site in sites}, self._touched)):
            account.details.append(tr("Removed from Nodes: {places}.").format(places=some(gone)))
        account.table = Table.new(schema.NODES, rows=(row.cells for row in places.table.rows if row.cells[0] in found))

    def _take_orders(self, index: int, sheet: Sheet, account: Account, action: Action) -> None:
        mapping, lines = sheet.mapping, self._lines(index, sheet, account)
        if not mapping.has(*f.GOODS, ACROSS):
            if not (mapping.has("Order") and any(_has_goods(other.mapping) for other in self._request.sheets)):
                raise WorkbookError(
                    tr("Choose the column that holds the {column}.").format(column=local_word(f.QUANTITY))
                )
            self._heads |= {fold(line.text("Order")): line for line in lines if line.text("Order")}
            account.used = len(lines)
            sentence = trn(
                "{count} row gives the details of an order.", "{count} rows give the details of orders.", len(lines)
            )
            account.summary = sentence.format(count=len(lines))
            return
        if not mapping.has(*f.BUYERS) and not self._heads:
            raise WorkbookError(tr("Choose the column that holds the {column}.").format(column=local_word("Customer")))
        for line in lines:
            if head := self._heads.get(fold(line.text("Order"))):
                line.cells = head.cells | line.cells
        known = known_names(self._tables)
        products = NameIndex([*known.products.ids, *self._tables[schema.CAPACITIES].across])
        goods = Goods(lines, mapping, products, account)
        overwrite = action is not Action.KEEP and not (self._request.new_week or self._request.same_week)
        self._places.changed.clear()
        account.table = read_orders(lines, goods, self._places, self._tables, account, overwrite=overwrite)
        if not account.table.rows:
            raise WorkbookError(tr("No line has both a customer and a quantity. Check the meanings of the columns."))
        if changed := sorted(self._places.changed.difference(self._places.added)):
            account.details.append(tr("Updated in Nodes: {places}.").format(places=some(changed)))
        self._touched.update(map(str, account.table.values("Customer")))
        self._tables = self._tables.with_tables(self._places.table)
        if action is not Action.REPLACE or schema.DEMANDS.name in self._replaced:
            account.table, numbers = numbered_apart(
                self._tables[schema.DEMANDS], account.table, known_names(self._tables)
            )
            if numbers:
                sentence = tr("Numbers that other customers' orders have already became {numbers}.")
                account.details.append(sentence.format(numbers=some(numbers)))
        if updated := self._merge(account.table, action):
            if mapping.has("Order") or action is Action.KEEP:
                sentence = tr("Orders that were there already, and are not counted twice: {count}.")
            else:
                sentence = tr("Customers who had an order already, to which the goods are added: {count}.")
            account.details.append(sentence.format(count=updated))
        if (table := goods.products()).rows:
            self._merge(table, Action.ADD if overwrite else Action.KEEP)
        self._take_unit(goods.unit, account)

    def _take_table(self, index: int, sheet: Sheet, account: Account, action: Action) -> None:
        mapping, known = sheet.mapping, known_names(self._tables)
        spec = mapping.spec
        if action is Action.KEEP and not self._request.tables[spec].is_empty and spec is not schema.PRODUCTS:
            account.summary = tr("Not used: the workbook keeps its own {table}.").format(table=spec.title)
            return
        table = read_table(index, sheet, self._tables, known, account, self._questions)
        if not table.rows:
            raise WorkbookError(tr("There are no rows below the headings. Choose another row for the headings."))
        add_missing = adds_places(mapping, bool(known.nodes.ids))
        if spec.is_matrix:
            add_matrix_places(table, self._places, known.nodes, add_missing, account)
        buyers = NameIndex(buyers_abroad(self._tables[schema.DEMANDS], known.nodes))
        account.table = table = with_places(table, self._places, buyers, add_missing, account)
        self._tables = self._tables.with_tables(self._places.table)
        sentence = trn(
            "{lines} line became {count} row of {table}.",
            "{lines} lines became {count} rows of {table}.",
            len(table.rows),
        )
        if account.used == len(table.rows):
            sentence = trn("{count} row of {table}.", "{count} rows of {table}.", len(table.rows))
        account.summary = sentence.format(lines=account.used, count=len(table.rows), table=spec.title)
        if updated := self._merge(table, action):
            account.details.append(tr("Rows that were there already: {count}.").format(count=updated))
        if spec is schema.VEHICLES and (at := mapping.position("Capacity")) is not None:
            self._take_unit(unit_word(mapping.titles[at]), account)

    def _merge(self, incoming: Table, action: Action) -> int:
        """Of several sheets that replace one table, the later add to the first."""
        table = self._tables[incoming.spec]
        if action is Action.REPLACE and table.name in self._replaced:
            action = Action.ADD
        elif action is Action.REPLACE:
            self._replaced.add(table.name)
            if not table.is_empty:
                sentence = trn(
                    "The {count} row that {table} had is replaced.",
                    "The {count} rows that {table} had are replaced.",
                    len(table.rows),
                )
                self._notes.append(sentence.format(count=len(table.rows), table=table.title))
        merged = merge(table, incoming, known_names(self._tables), Action.REPLACE if table.is_empty else action)
        self._tables = self._tables.with_tables(merged.table)
        return merged.updated

    def _take_unit(self, unit: str, account: Account) -> None:
        old = self._tables.setting("Unit")
        if unit and old is None:
            self._tables = self._tables.with_setting("Unit", unit := local_word(unit))
            self._notes.append(tr("Quantities are counted in {unit}.").format(unit=unit))
        elif (
            unit
            and not is_same_unit(unit, str(old))
            and self._tables[schema.PRODUCTS].values("Space per unit").count(None)
            == len(self._tables[schema.PRODUCTS].rows)
        ):
            message = tr(
                "This sheet counts in {unit}, and the other quantities in {other}. Nothing is converted: give each "
                "product its Space per unit in Products."
            )
            account.warn(message.format(unit=local_word(unit), other=old))

    def _note_places(self) -> None:
        places = self._places
        if places.added and not self._request.tables[schema.NODES].is_empty:
            self._notes.append(tr("New in Nodes: {places}.").format(places=some(places.added)))
        if places.differing:
            sentence = tr("The export has another address for {places}. The one in Nodes is kept.")
            self._notes.append(sentence.format(places=some(sorted(places.differing))))
        if places.branches:
            sentence = tr("A second address has become a place of its own: {places}.")
            self._notes.append(sentence.format(places=some(places.branches)))
        if places.renamed:
            sentence = tr("The codes of {places} belong to places of another kind, which stay as they are.")
            self._notes.append(sentence.format(places=some(places.renamed)))


def adds_places(mapping: ImportMapping, has_places: bool) -> bool:
    """A matrix of all provinces should not add them all."""
    by_default = not (mapping.spec.is_matrix and has_places)
    return by_default if mapping.add_missing_places is None else mapping.add_missing_places


def _has_goods(mapping: ImportMapping) -> bool:
    return mapping.kind == schema.DEMANDS.name and mapping.has(*f.GOODS, ACROSS)


def _turn(mapping: ImportMapping) -> tuple[int, bool]:
    is_early = bool(mapping.kind) and mapping.spec in _FIRST
    return _FIRST.index(mapping.spec) if is_early else len(_FIRST), _has_goods(mapping)


def _places_summary(kind: str, rows: int, count: int) -> str:
    phrases = {
        DEPOTS: trn("{count} depot", "{count} depots", count),
        CUSTOMERS: trn("{count} customer", "{count} customers", count),
    }
    places = phrases.get(kind, trn("{count} place", "{count} places", count)).format(count=amount(count))
    return f"{places}." if rows == count else tr("{rows} rows became {places}.").format(rows=rows, places=places)


def _what_is_left_out(sheet: Sheet, account: Account) -> list[str]:
    grid, mapping = sheet.grid, sheet.mapping
    sentences = [tr(reason).format(rows=in_rows(rows)) for reason, rows in account.left_out.items()]
    if above := [row for row in filled_rows(grid) if row < mapping.header_row]:
        sentences.append(tr("Above the headings: {rows}.").format(rows=in_rows(above)))
    unused = [
        quoted(title) if title else column_letters(at)
        for at, (title, meaning) in enumerate(zip(mapping.titles, mapping.meanings, strict=True))
        if not meaning and (title or not all(is_blank(row[at]) for row in grid.rows[mapping.header_row + 1 :]))
    ]
    if unused and account.used:
        sentences.append(tr("Columns not used: {columns}.").format(columns=listed(unused, 40)))
    return sentences if account.used else []
