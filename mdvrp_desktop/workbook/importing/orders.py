"""From order lines to one row an order, with the customers and products that they bring."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from mdvrp_desktop.domain import wording
from mdvrp_desktop.language import for_tr, tr, trn
from mdvrp_desktop.names import NameIndex, bare, fold, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells.term_lists import split_terms
from mdvrp_desktop.tables.columns import Entity, Kind
from mdvrp_desktop.tables.references import index_of
from mdvrp_desktop.tables.table import Bad, Cell, Table, Tables
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.workbook.importing import fields as f
from mdvrp_desktop.workbook.importing.abroad import settle_destinations
from mdvrp_desktop.workbook.importing.goods import Goods
from mdvrp_desktop.workbook.importing.lines import TOTALS, Line
from mdvrp_desktop.workbook.importing.places import Places, Site, site_of
from mdvrp_desktop.workbook.importing.review import Account, row_numbers, some

_DETAILS = [column for column in schema.DEMANDS.columns if column.name not in ("Customer", "Order")]
_TELLING = [column.name for column in _DETAILS if column.kind not in (Kind.TEXT, Kind.NUMBER)]
"""Lines that differ in one of these cannot be one order."""
_OF_THE_PLACE = f.place_fields(schema.DEMANDS)
_SHARED = (*f.BUYERS, *_OF_THE_PLACE)
_TERMS_IN_WORDS = {"fabrikateslim": "EXW", "depoteslim": "EXW", "isyerindeteslim": "EXW", "adreseteslim": "DAP"}
_NO_QUANTITY = for_tr("Left out for having no quantity: {rows}.")
_NEGATIVE = for_tr("Left out as returns, with a quantity below 0: {rows}.")
_NO_CUSTOMER = for_tr("Left out for having no customer: {rows}.")


@dataclass
class _Order:
    number: str
    customer: str
    details: dict[str, list[Cell]] = field(default_factory=dict)
    goods: dict[str, Cell] = field(default_factory=dict)

    def admits(self, customer: str, line: Line) -> bool:
        told = (
            (line.cells[name], self.details[name]) for name in _TELLING if name in line.cells and name in self.details
        )
        is_alike = bool(self.number) or ("Destination" in line.cells) == ("Destination" in self.details)
        return customer == self.customer and is_alike and all(cell in cells for cell, cells in told)

    def add(self, line: Line, goods: Mapping[str, Cell]) -> None:
        for column in (column for column in _DETAILS if column.name in line.cells):
            self.details.setdefault(column.name, []).append(line.cells[column.name])
        for product, amount in goods.items():
            self.goods[product] = added(self.goods.get(product), amount)


def added(first: Cell, second: Cell) -> Cell:
    if isinstance(first, float) and isinstance(second, float):
        return float(f"{first + second:.15g}")
    return first if isinstance(first, Bad) or second is None else second


def read_orders(
    lines: Sequence[Line], goods: Goods, places: Places, tables: Tables, account: Account, *, overwrite: bool
) -> Table:
    _fill_in(lines, account)
    settle_destinations(lines, tables, account)
    terms = index_of(tables, Entity.TERM)
    amounts = {line.row: goods.of(line) for line in lines}
    sites = {line.row: _site(line) for line in lines if line.text(*f.BUYERS)}
    used = _usable(lines, amounts, account)
    # A list of all places has the depots too, with nothing ordered.
    listed = [line for line in lines if "Type" in line.cells and line.row in sites]
    exports = {(fold(line.text("Order")), sites[line.row]) for line in used if "Destination" in line.cells}
    # A line may leave its Destination to another line of its order.
    by_road = [
        line
        for line in used
        if "Destination" not in line.cells
        and not (line.text("Order") and (fold(line.text("Order")), sites[line.row]) in exports)
    ]
    ids = places.enter((sites[line.row] for line in (*listed, *by_road)), overwrite=overwrite)
    for site in (site for _, site in exports if site not in ids):  # No truck goes to a buyer abroad.
        ids[site] = places.find(site.code, schema.CUSTOMER) or site.name or site.code
    groups: dict[str, list[_Order]] = {}
    for line in used:
        _tidy_terms(line, terms, account)
        number, customer = line.text("Order"), ids[sites[line.row]]
        group = groups.setdefault(fold(number) or f" {customer}", [])
        order = next((order for order in group if order.admits(customer, line)), None)
        if order is None:
            group.append(order := _Order(number, customer))
        order.add(line, {product: amount for product, amount in amounts[line.row].items() if amount})
    _number_the_parts(groups, account)
    orders = [order for group in groups.values() for order in group]
    account.used = len(used)
    account.summary = tr("{lines} became {orders} for {customers}.").format(
        lines=_counted(trn("{count} line", "{count} lines", len(used)), len(used)),
        orders=_counted(trn("{count} order", "{count} orders", len(orders)), len(orders)),
        customers=_counted(
            trn("{count} customer", "{count} customers", size := len({o.customer for o in orders})), size
        ),
    )
    return _table(orders, account)


def _counted(phrase: str, number: int) -> str:
    return phrase.format(count=wording.amount(number))


def _fill_in(lines: Sequence[Line], account: Account) -> None:
    """A report gives the order and its customer only on the first of their lines."""
    firsts: dict[str, Line] = {}
    above, filled = None, []
    for line in lines:
        number = fold(line.text("Order"))
        if number and not line.text(*f.BUYERS) and number in firsts:
            _inherit(line, firsts[number], _SHARED)
        elif not line.text(*f.BUYERS) and above and (line.text(f.PRODUCT, f.PRODUCT_NAME) or number):
            is_grouped = not above.text("Order") or above.row in filled
            # A new number beneath a customer's name is that customer's only in a report that is grouped so.
            if is_grouped or not number:
                _inherit(line, above, _SHARED if number else (*_SHARED, "Order", *_TELLING))
                filled.append(line.row)
        if line.text(*f.BUYERS):
            above = line
            firsts.setdefault(number, line)
    if filled:
        sentence = tr("Lines without a customer are taken for the one above: {rows}.")
        account.details.append(sentence.format(rows=in_rows(filled)))


def in_rows(rows: Sequence[int]) -> str:
    return trn("row {numbers}", "rows {numbers}", len(rows)).format(numbers=row_numbers(rows))


def _inherit(line: Line, source: Line, names: Sequence[str]) -> None:
    line.cells = {name: source.cells[name] for name in names if name in source.cells} | line.cells


def _site(line: Line) -> Site:
    """Goods go to the ship-to, where there is one."""
    code, name = line.text(f.SHIP_TO, f.SHIP_TO_NAME), line.text(f.SHIP_TO_NAME)
    buyer, buyer_name = line.text("Customer", f.CUSTOMER_NAME), line.text(f.CUSTOMER_NAME)
    if not code or fold(code) in (fold(buyer), fold(buyer_name)):
        code, name = buyer, name or buyer_name
    elif code.isdigit() and len(code) < 4 and buyer:  # Logo numbers each customer's addresses from 1.
        code, name = f"{buyer}-{code}", " ".join(filter(None, (buyer_name, name)))
    elif not name and any(map(str.isdigit, code)):
        name = buyer_name
    return site_of(line, schema.CUSTOMER, code, name, _OF_THE_PLACE)


def _usable(lines: Sequence[Line], amounts: Mapping[int, dict[str, Cell]], account: Account) -> list[Line]:
    used = []
    for line in lines:
        values = [amount for amount in amounts[line.row].values() if amount]
        if not values:
            reason = _NO_QUANTITY
        elif not line.text(*f.BUYERS):
            reason = _NO_CUSTOMER if line.text("Order", f.PRODUCT, f.PRODUCT_NAME) or line is not lines[-1] else TOTALS
        elif all(isinstance(amount, float) and amount < 0 for amount in values):
            reason = _NEGATIVE
        else:
            used.append(line)
            continue
        account.left_out.setdefault(reason, []).append(line.row)
    if rows := account.left_out.get(_NO_CUSTOMER):
        message = tr("Goods without a customer are not planned ({rows}). Fill in the customer, and import again.")
        account.warn(message.format(rows=in_rows(rows)))
    return used


def _tidy_terms(line: Line, terms: NameIndex, account: Account) -> None:
    """“dap İzmir” is DAP."""
    for column in _DETAILS:
        if column.lists is Entity.TERM and isinstance(text := line.cells.get(column.name), str):
            rule = None if text in terms else _TERMS_IN_WORDS.get(bare(text).removesuffix("i"))
            line.cells[column.name] = rule or "/".join(dict.fromkeys(split_terms(text, terms))) or text
            if (
                rule
                and (said := tr("{words} is taken for {term}.").format(words=quoted(text), term=rule))
                not in account.details
            ):
                account.details.append(said)


def _number_the_parts(groups: Mapping[str, list[_Order]], account: Account) -> None:
    taken, parted = set(groups), []
    for group in (group for group in groups.values() if len(group) > 1):
        stem = group[0].number or group[0].customer
        parted.append(stem)
        numbers = (name for part in count(2) if fold(name := f"{stem} ({part})") not in taken)
        for order, number in zip(group, [stem, *(next(numbers) for _ in group[1:])], strict=True):
            order.number = number
    if parted:
        sentence = tr("The lines of {orders} differ in place, term or date, and became separate orders.")
        account.details.append(sentence.format(orders=some(parted)))


def _table(orders: Sequence[_Order], account: Account) -> Table:
    products = list(dict.fromkeys(product for order in orders for product in order.goods))
    rows, summed = [], dict[str, list[str]]()
    for order in orders:
        cells: dict[str, Cell] = {"Customer": order.customer, "Order": order.number or None}
        for column in (column for column in _DETAILS if column.name in order.details):
            given = order.details[column.name]
            cells[column.name], *others = dict.fromkeys(given)
            if others and column.kind is Kind.TEXT:
                cells[column.name] = "; ".join(map(str, dict.fromkeys(given)))
            elif others:
                for cell in given[1:]:
                    cells[column.name] = added(cells[column.name], cell)
                summed.setdefault(column.name, []).append(order.number or order.customer)
        rows.append([*(cells.get(column.name) for column in schema.DEMANDS.columns), *map(order.goods.get, products)])
    for name, numbers in summed.items():
        sentence = tr("The lines of {orders} differ in {column}, which is added up.")
        account.details.append(sentence.format(orders=some(numbers), column=local_word(name)))
    return Table.new(schema.DEMANDS, products, rows)
