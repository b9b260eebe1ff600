"""Plans to print: a week that uses every feature, at any size."""

import random
from datetime import datetime

from mdvrp_desktop.domain.entities import Node, Product, Settings, Vehicle
from mdvrp_desktop.domain.plan import Collection, Plan, Route, Stop
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.domain.terms import Offer
from tests.builders import make_problem

DEPOTS = (
    Node("D1", True, "Bozüyük Fabrikası", 30.04, 39.91, address="Organize Sanayi Bölgesi, Bilecik", opens=1),
    Node("D2", True, "Çanakkale Deposu", 27.05, 40.03),
)
TOWNS = ("İzmir Limanı", "Iğdır Yapı", "Şile Seramik", "Uşak Çarşı", "Eskişehir Garı", "Muğla İnşaat")


def week(trucks=3, stops=4, products=3, collected=1, left_out=0, name=None, note="Call ahead", status="edited"):
    rng = random.Random(1)
    count = trucks * stops + collected + left_out
    customers = [
        Node(
            f"C{n}",
            name=f"{name or TOWNS[n % len(TOWNS)]} {n:03}",
            x=27.5 + 6 * (n // stops) / max(trucks, 1) + rng.uniform(0, 2),
            y=rng.uniform(37.3, 40.8),
            address=f"Atatürk Caddesi {n + 1}, Kadıköy",
            note=note if n % 3 == 0 else "",
            service_hours=0.5,
            opens=9 if n % 5 == 1 else 0,
            closes=400 if n % 2 else float("inf"),
        )
        for n in range(count)
    ]
    goods = [Product(f"Karo {n:02} 60×60", space=0.5, kg=20) for n in range(products)]
    demands = {node.id: {product.name: rng.randint(1, 90) for product in goods} for node in customers}
    fob = Offer("FOB", (("Packing", 120.0), ("Loading on board", 333.25)))
    cif = Offer("CIF", (*fob.parts, ("Main carriage", 900.0), ("Insurance", 41.5)), recharge=500)
    problem = make_problem(
        nodes=[*DEPOTS, *customers],
        vehicles=[Vehicle("Tır", 30 * stops * products, max(trucks, 1), fixed_cost=250, cost_per_km=1.2)],
        demands=demands,
        products=goods,
        settings=Settings("EUR", plan_start=datetime(2027, 3, 1, 6)),
        geographic=True,
        holding={depot.id: {product.name: 0.25 for product in goods} for depot in DEPOTS},
        stock={depot.id: {product.name: 90 * count for product in goods} for depot in DEPOTS},
        offers={node.id: (cif, fob, Offer("EXW", (("Packing", 120.0),), recharge=-900)) for node in customers},
    )
    ids = [node.id for node in customers]
    routes = tuple(
        Route("Tır", DEPOTS[n % 2].id, tuple(map(Stop, ids[n * stops : (n + 1) * stops]))) for n in range(trucks)
    )
    fetched = ids[trucks * stops : trucks * stops + collected]
    terms = dict.fromkeys(ids[: trucks * stops], "FOB") | dict.fromkeys(fetched, "EXW")
    plan = Plan(routes, tuple(Collection(Stop(customer), "D1") for customer in fetched), terms)
    return problem, unsolved_result(problem, plan, status)
