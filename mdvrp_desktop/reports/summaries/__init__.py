"""A plan's summaries, from the evaluator's figures. Columns for features that a problem does not use are left out."""

from mdvrp_desktop.reports.summaries.columns import cost_parts, goods_text, has_space, has_weight, units_column
from mdvrp_desktop.reports.summaries.orders import customer_summary, haulier_list, unserved_orders
from mdvrp_desktop.reports.summaries.stops import stop_list
from mdvrp_desktop.reports.summaries.terms import term_choices, term_summary
from mdvrp_desktop.reports.summaries.totals import cost_split, depot_products, depot_summary, vehicle_summary

__all__ = [
    "cost_parts",
    "cost_split",
    "customer_summary",
    "depot_products",
    "depot_summary",
    "goods_text",
    "has_space",
    "has_weight",
    "haulier_list",
    "stop_list",
    "term_choices",
    "term_summary",
    "units_column",
    "unserved_orders",
    "vehicle_summary",
]
