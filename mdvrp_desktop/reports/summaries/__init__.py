"""A plan's summaries, from the evaluator's figures. Columns for features that a problem does not use are left out."""

from mdvrp_desktop.reports.summaries.bookings import booking_list, bookings, sailing_totals
from mdvrp_desktop.reports.summaries.by_day import depots_by_day, loading_list, trucks_by_day
from mdvrp_desktop.reports.summaries.columns import (
    cost_parts,
    goods_text,
    has_days,
    has_space,
    has_week,
    has_weight,
    units_column,
)
from mdvrp_desktop.reports.summaries.orders import customer_summary, haulier_list, unserved_orders
from mdvrp_desktop.reports.summaries.stops import stop_list
from mdvrp_desktop.reports.summaries.terms import term_choices, term_summary
from mdvrp_desktop.reports.summaries.totals import (
    cost_split,
    depot_products,
    depot_summary,
    truck_summary,
    vehicle_summary,
)

__all__ = [
    "booking_list",
    "bookings",
    "cost_parts",
    "cost_split",
    "customer_summary",
    "depot_products",
    "depot_summary",
    "depots_by_day",
    "goods_text",
    "has_days",
    "has_space",
    "has_week",
    "has_weight",
    "haulier_list",
    "loading_list",
    "sailing_totals",
    "stop_list",
    "term_choices",
    "term_summary",
    "truck_summary",
    "trucks_by_day",
    "units_column",
    "unserved_orders",
    "vehicle_summary",
]
