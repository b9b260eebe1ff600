"""The rows of the Exports tab: each export order as it is planned, and under one of them its other choices."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import inf

from mdvrp_desktop.domain import choices
from mdvrp_desktop.domain.choices import Choice, Option
from mdvrp_desktop.domain.evaluation import LoadReport
from mdvrp_desktop.domain.named_places import named_term
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.plan import Locks
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.terms import operation_name
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.reports.summaries.columns import due_cell
from mdvrp_desktop.reports.table import Cells, Column, Row, Table, make_table
from mdvrp_desktop.ui.formatting import money, quantity
from mdvrp_desktop.ui.plan.table_model import TableModel
from mdvrp_desktop.ui.theme import theme

TAKE, PIN, MORE = "take", "pin", "remark"
_FIRST_CHOICES = 6


@dataclass(frozen=True)
class ExportRow(Row):
    option: Option | None = None
    choice: Choice | None = None
    """None on the order's own row."""
    details: str = ""
    """The first line sums the row up."""
    more: bool = False
    """It stands for the choices that are not listed yet."""

    @property
    def is_order(self) -> bool:
        return self.choice is None and not self.more

    @property
    def links(self) -> list[str]:
        """The columns that can be clicked."""
        return [key for key in ((MORE,) if self.more else (TAKE, PIN)) if self.cells.get(key)]


def exports_of(problem: Problem) -> list[Order]:
    return [order for order in problem.orders if order.destination]


def option_name(problem: Problem, order: Order, option: Option, loads: Sequence[LoadReport] = ()) -> str:
    """Such as CFR Haifa on S2, by haulier."""
    term = _term(problem, order, option, loads)
    if option.way == "collected":
        return term
    name = tr("{term} on {sailing}").format(term=term, sailing=option.sailing) if term else option.sailing or ""
    return tr("{choice}, by haulier").format(choice=name) if option.way == "carrier" else name


class ExportRows:
    def __init__(self, problem: Problem, result: Result, locks: Locks, editable: bool) -> None:
        self._problem, self._result, self._locks, self._editable = problem, result, locks, editable

    def table(self, priced: Mapping[str, Sequence[Choice]], opened: str | None, in_full: bool) -> Table:
        problem, rows = self._problem, []
        for order in exports_of(problem):
            rows.append(self._order_row(order, priced.get(order.id), order.id == opened))
            if order.id == opened:
                rows += self._choice_rows(order, priced.get(order.id, ()), in_full)
        timed = any(sailing.cut_off < inf for sailing in problem.sailings)
        columns = [
            Column("order", tr("Order") if problem.has_order_numbers else tr("Customer")),
            Column("term", tr("Term")) if problem.has_terms else None,
            Column("port", tr("Port")),
            Column("sailing", tr("Sailing")),
            Column("cut_off", tr("Cut-off"), "moment") if timed else None,
            Column("slack", tr("Slack"), "duration") if timed else None,
            Column("difference", tr("Difference"), "money"),
            Column("remark", ""),
            Column(TAKE, ""),
            Column(PIN, ""),
        ]
        return make_table(tr("Exports"), columns, rows)

    def _order_row(self, order: Order, priced: Sequence[Choice] | None, opened: bool) -> ExportRow:
        problem, plan, evaluation = self._problem, self._result.plan, self._result.evaluation
        option = choices.option_taken(plan, evaluation, order.id)
        loads = choices.loads_served(plan, evaluation, order.id)
        cells: Cells = {"order": order.id if order.numbered else problem.label(order.customer)}
        cells |= self._cells(order, option, loads) if option else {"port": tr("Not served")}
        lines = [
            tr("{order}: {quantity} to {destination}. {way}").format(
                way=cells.get("remark") or tr("Not served"),
                order=problem.order_label(order.id),
                quantity=quantity(order.units, problem.settings),
                destination=order.destination,
            ),
            *_cost_lines(problem, loads),
        ]
        if not problem.sailings_for(order):
            lines.append(tr("Sailings has none to {destination}.").format(destination=order.destination))
        best = min((each for each in priced or () if each.plan), key=lambda each: each.difference.total, default=None)
        if not opened and not (option and choices.is_pinned(self._locks, order.id, option)):
            cells[PIN] = None
        if not opened:
            cells["remark"] = None
        if best and not opened:
            name = option_name(problem, order, best.option, best.loads)
            cells["difference"] = best.difference.total
            cells["remark"] = tr("for {choice}").format(choice=name)
            if option == best.option:
                cells["remark"] = tr("if it is moved")
            elif option and option._replace(term=best.option.term) == best.option:
                cells["remark"] = tr("for {choice}").format(choice=_term(problem, order, best.option, best.loads))
            lines.insert(1, tr("Next best: {choice}").format(choice=name))
        return ExportRow(cells, marked=opened, order=order.id, option=option, details="\n".join(lines))

    def _choice_rows(self, order: Order, priced: Sequence[Choice], in_full: bool) -> Iterator[ExportRow]:
        """The cheapest first, and last those that cannot be had."""
        ranked = sorted(priced, key=lambda each: (not each.plan, each.hopeless, round(each.difference.total, 2)))
        shown = ranked if in_full or len(ranked) <= _FIRST_CHOICES else ranked[: _FIRST_CHOICES - 1]
        for choice in shown:
            cells = self._cells(order, choice.option, choice.loads) | {"order": tr("or")}
            if choice.plan:
                cells |= {"difference": choice.difference.total, TAKE: tr("Take")}
                details = "\n".join(self._difference_lines(choice, str(cells["remark"])))
            else:
                details = choice.refusal
                cells |= {"remark": details, PIN: None if choice.hopeless else cells[PIN]}
            yield ExportRow(cells, order=order.id, option=choice.option, choice=choice, details=details)
        if rest := len(ranked) - len(shown):
            text = trn("Show {count} more choice", "Show {count} more choices", rest).format(count=rest)
            yield ExportRow({MORE: text}, order=order.id, more=True)

    def _cells(self, order: Order, option: Option, loads: Sequence[LoadReport]) -> Cells:
        problem, sailing = self._problem, self._problem.sailing_by_id.get(option.sailing or "")
        pin = tr("Unpin") if choices.is_pinned(self._locks, order.id, option) else tr("Pin")
        return {
            "term": _term(problem, order, option, loads),
            "port": problem.label(sailing.port) if sailing else None,
            "sailing": option.sailing,
            "cut_off": due_cell(problem, sailing.cut_off) if sailing else None,
            "slack": choices.slack(tuple(loads)),
            PIN: pin if self._editable else None,
            "remark": self._way(order, option, loads),
        }

    def _way(self, order: Order, option: Option, loads: Sequence[LoadReport]) -> str:
        depots = listed(list(dict.fromkeys(self._problem.label(load.depot) for load in loads)))
        if option.way == "truck":
            trucks = listed(list(dict.fromkeys(load.trip.truck for load in loads if load.trip)))
            return tr("{truck} from {depot}").format(truck=trucks, depot=depots)
        if option.way == "collected":
            return tr("Collected by the buyer")
        sailing = self._problem.sailing_by_id.get(option.sailing or "")
        if sailing and order.ready > sailing.cut_off:
            return tr("Haulier from {depot}, but ready only after the cut-off").format(depot=depots)
        return tr("Haulier from {depot}").format(depot=depots)

    def _difference_lines(self, choice: Choice, way: str) -> Iterator[str]:
        cost, currency = choice.difference, self._problem.settings.currency
        parts = {"road": cost.controllable, "terms": cost.incoterms}
        text = tr("Road and depots {road}; term, port and freight {terms}. {way}")
        yield text.format(way=way, **{key: money(value, currency, signed=True) for key, value in parts.items()})
        yield from _cost_lines(self._problem, choice.loads)


def _term(problem: Problem, order: Order, option: Option, loads: Sequence[LoadReport]) -> str:
    offer, sailing = order.offer(option.term), problem.sailing_by_id.get(option.sailing or "")
    depots: list[str | None] = [load.depot for load in loads]
    return ", ".join(dict.fromkeys(named_term(problem, order, offer, sailing, depot) for depot in depots or [None]))


def _cost_lines(problem: Problem, loads: Sequence[LoadReport]) -> Iterator[str]:
    """What the seller pays under the term."""
    if loads and (offer := loads[0].offer):
        for name, cost in (
            *((operation_name(name), cost) for name, cost in offer.parts),
            (tr("Recharge"), -offer.recharge),
        ):
            if cost:
                yield f"{name}: {money(cost, problem.settings.currency)}"


class ExportModel(TableModel):
    spilling_key = MORE

    def text(self, row: Row, column: Column) -> str:
        value = row[column]
        if column.key == "difference" and isinstance(value, float):
            return money(value, signed=True)
        indent = "    " if column.key == "order" and isinstance(row, ExportRow) and row.choice else ""
        return indent + super().text(row, column)

    def fill(self, row: Row) -> str | None:
        return theme.colors.stripe if row.marked or (isinstance(row, ExportRow) and not row.is_order) else None

    def ink(self, row: Row, column: Column) -> str:
        colors, value = theme.colors, row[column]
        choice = row.choice if isinstance(row, ExportRow) else None
        if isinstance(row, ExportRow) and column.key in row.links:
            return colors.accent
        if column.key in ("difference", "slack") and isinstance(value, float) and round(value, 2) < 0:
            return colors.good if column.key == "difference" else colors.bad
        next_best = column.key in ("difference", "remark") and not choice and not row.marked
        if next_best or (choice and (column.key == "order" or not choice.plan)):
            return colors.muted
        return colors.bad if isinstance(row, ExportRow) and row.option is None else colors.text
