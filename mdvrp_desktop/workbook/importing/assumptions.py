"""What a first plan takes for granted because the export does not say, and where to say otherwise."""

from collections.abc import Iterator

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.table import Tables


def assumptions(tables: Tables, problem: Problem) -> Iterator[str]:
    if problem.has_times and not tables[schema.VEHICLES].is_used(schema.VEHICLES.index("Max trips")):
        yield tr("Each truck drives one trip. To allow more, fill in Max trips in Vehicles.")
    if problem.has_times and not any(place.service_hours or place.loading_hours for place in problem.places):
        yield tr("Loading and unloading take no time until you fill in Loading (min) and Service (min) in Nodes.")
    offers = (offer for order in problem.orders if not order.destination for offer in order.offers)
    is_unsaid = not tables[schema.TERMS].is_used(schema.TERMS.index("Collected"))
    if is_unsaid and any(offer.term == "FCA" for offer in offers):
        yield tr("Orders sold FCA are driven to the customer. If the buyer fetches them, set Collected in Incoterms.")
