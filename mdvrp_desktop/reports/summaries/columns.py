"""The columns and cells that several summaries share."""

from collections.abc import Iterable, Mapping
from math import inf

from mdvrp_desktop.domain.entities import TOLERANCE, Sailing
from mdvrp_desktop.domain.evaluation import Cost, Handover, LoadReport
from mdvrp_desktop.domain.named_places import named_term
from mdvrp_desktop.domain.orders import Cargo, Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.names import capitalised
from mdvrp_desktop.reports.table import Cells, Column, Row, clock_time
from mdvrp_desktop.reports.unit_names import unit_name

ORDER_DATES = {"ready": for_tr("Ready"), "not_before": for_tr("Not before"), "due": for_tr("Due")}
"""Their titles by column key."""


def units_column(problem: Problem) -> Column:
    """Headed by the planner's own word. A symbol, such as m² or kg, keeps its case."""
    unit = unit_name(problem.settings)
    if unit.isalpha() and len(unit) > 2:
        return Column("units", capitalised(unit), "quantity", summed=True)
    return Column("units", tr("Quantity") if unit else tr("Units"), "quantity", unit, summed=True)


def km_column() -> Column:
    return Column("km", tr("Distance"), "km", "km", summed=True)


def weight_column(problem: Problem) -> Column | None:
    return Column("kg", tr("Weight"), "quantity", "kg", summed=True) if has_weight(problem) else None


def money_column(problem: Problem, key: str, title: str, summed: bool = True) -> Column:
    return Column(key, title, "money", problem.settings.currency, summed)


def order_column(problem: Problem) -> Column | None:
    return Column("order", tr("Order")) if problem.has_order_numbers else None


def load_column(problem: Problem, result: Result) -> Column | None:
    return Column("load", tr("Load")) if problem.has_order_numbers and result.plan.cuts else None


def trip_column(result: Result) -> Column | None:
    return Column("trip", tr("Trip"), "count") if has_further_trips(result) else None


def date_columns() -> list[Column]:
    return [Column(key, tr(title), "moment") for key, title in ORDER_DATES.items()]


def spare_column() -> Column:
    return Column("spare", tr("To spare"), "duration")


def filled(columns: Iterable[Column], rows: Iterable[Row]) -> list[Column]:
    """Those in which some row has something."""
    keys = {key for row in rows for key, value in row.cells.items() if value not in (None, "")}
    return [column for column in columns if column.key in keys]


def cost_parts(problem: Problem) -> list[Column]:
    """The parts that the problem has, then their total."""
    parts = (
        ("transport", tr("Transport"), True),
        ("fixed", tr("Fixed"), any(vehicle.fixed_cost for vehicle in problem.vehicles)),
        ("holding", tr("Holding"), has_holding(problem)),
        ("incoterms", tr("Terms"), problem.has_terms),
        ("total", tr("Total cost"), True),
    )
    return [money_column(problem, key, title) for key, title, used in parts if used]


def cost_cells(cost: Cost) -> Cells:
    return {key: getattr(cost, key) for key in ("transport", "fixed", "holding", "incoterms", "total")}


def cargo_label(problem: Problem, cargo: Cargo) -> str:
    """SO-1001 (Ege Yapı), load 1 of 2."""
    return problem.load_label(cargo.load, {cargo.order.id: (cargo.quantities,) * cargo.parts})


def term_text(problem: Problem, report: LoadReport) -> str | None:
    return named_term(problem, report.cargo.order, report.offer, report.sailing, report.depot) or None


def sailing_cells(problem: Problem, sailing: Sailing | None) -> Cells:
    if sailing is None:
        return {}
    route: Cells = {"sailing": sailing.id, "port": problem.label(sailing.port), "destination": sailing.destination}
    return route | {"cut_off": due_cell(problem, sailing.cut_off)}


def name_cells(problem: Problem, cargo: Cargo) -> Cells:
    """An order's number stands alone, so that it can be looked up. Without one, the customer says which load it is."""
    if not cargo.order.numbered:
        return {"customer": cargo_label(problem, cargo)}
    part = tr("{part} of {whole}").format(part=cargo.load.part, whole=cargo.parts) if cargo.load.part else None
    return {"order": cargo.order.id, "load": part, "customer": problem.label(cargo.order.customer)}


def order_cells(problem: Problem, order: Order) -> Cells:
    """Its own dates and note."""
    return {
        "ready": order.ready if order.ready > 0 else None,
        "not_before": order.not_before if order.not_before > 0 else None,
        "due": due_cell(problem, order.due),
        "order_note": order.note,
    }


def due_cell(problem: Problem, due: float) -> float | None:
    """The end of a day is its 23:59. As 00:00 it would carry the next day's date, and be taken for a day more."""
    if due == inf:
        return None
    clock = clock_time(due, problem.settings)
    return (round(due * 60) - 1) / 60 if clock and clock.hour == clock.minute == 0 else due


def time_cell(problem: Problem, hours: float, handovers: Iterable[Handover]) -> float | None:
    """A time in the last minute of an order reads as its Due or cut-off does, so that it does not look late."""
    dues = map(_last_moment, handovers)
    return due_cell(problem, hours) if any(-TOLERANCE <= due - hours < 1 / 60 for due in dues) else hours


def time_to_spare(handover: Handover) -> float | None:
    """From its start to its order's Due or its sailing's cut-off, whichever is first. Negative where it is late."""
    due = _last_moment(handover)
    return due - handover.start if due < inf else None


def _last_moment(handover: Handover) -> float:
    return min(handover.cargo.order.due, handover.sailing.cut_off if handover.sailing else inf)


def goods_text(quantities: Mapping[str, float]) -> str:
    return "; ".join(f"{amount(units)} × {product}" for product, units in quantities.items())


def has_further_trips(result: Result) -> bool:
    return len(result.evaluation.trips) > len(result.evaluation.trucks)


def has_week(problem: Problem, result: Result) -> bool:
    """Whether a truck's work is more than one round trip, and so is told step by step."""
    return (
        has_further_trips(result)
        or any(place.loading_hours or place.weekly_hours for place in problem.places)
        or any(
            each.max_trips > 1
            or each.regulated
            or each.cost_per_hour
            or each.available_from
            or each.available_until < inf
            for each in problem.vehicles
        )
    )


def has_days(problem: Problem, result: Result) -> bool:
    """Whether the board, the use by day and the daily loading lists apply."""
    return bool(result.evaluation.trips) and problem.has_times and has_week(problem, result)


def has_weight(problem: Problem) -> bool:
    return any(product.kg for product in problem.products)


def has_space(problem: Problem) -> bool:
    """Whether the space that a load takes differs from its units."""
    return any(product.space != 1 for product in problem.products)


def has_holding(problem: Problem) -> bool:
    return any(rate for rates in problem.holding.values() for rate in rates.values())
