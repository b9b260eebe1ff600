"""Which columns of each of the plan's tables give way in a narrow pane, the least important first.

What is not listed always stays. A key that ends in a colon stands for all that begin with it.
"""

from collections.abc import Mapping

from mdvrp_desktop.reports import summaries

_COST_PARTS = ("holding", "fixed", "incoterms", "transport")

ROUTES = ("kg", "note", "not_before", "ready", "waiting", "goods", "departure", "km", "fill", "term")
EXPORTS = ("port", "cut_off")
SUMMARIES: Mapping[object, tuple[str, ...]] = {
    summaries.vehicle_summary: (
        *("paid", "space", "capacity", *_COST_PARTS),
        *("kg", "orders", "hours", "ends_at", "stops", "units"),
    ),
    summaries.depot_summary: _COST_PARTS,
    summaries.trucks_by_day: ("idle", "handling", "loadings"),
    summaries.depots_by_day: ("kg", "at_once"),
    summaries.loading_list: ("order_note", "kg", "stop", "sailing", "goods", "day", "trip", "load"),
    summaries.customer_summary: (
        *("order_note", "id", *_COST_PARTS, "not_before", "ready"),
        *("port", "trip", "sailing", "cut_off", "spare", "depot", "units", "term"),
    ),
    summaries.term_choices: ("operation:", "recharge", "cost", "sailing"),
}
