"""Plans to print: a week that uses every feature, at any size."""

import random
from datetime import datetime

from mdvrp_desktop.domain.entities import Place, Product, Sailing, Settings, Vehicle
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.plan import Pickup, Plan, Trip, Truck
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.domain.terms import Offer
from tests.builders import make_problem, offers, trip

DEPOTS = (
    Place("D1", True, "Bozüyük Fabrikası", 30.04, 39.91, address="Organize Sanayi Bölgesi, Bilecik", opens=1),
    Place("D2", True, "Çanakkale Deposu", 27.05, 40.03),
)
TOWNS = ("İzmir Limanı", "Iğdır Yapı", "Şile Seramik", "Uşak Çarşı", "Eskişehir Garı", "Muğla İnşaat")


def week(trucks=3, stops=4, products=3, collected=1, left_out=0, name=None, note="Call ahead", status="edited"):
    rng = random.Random(1)
    count = trucks * stops + collected + left_out
    customers = [
        Place(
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
        places=[*DEPOTS, *customers],
        vehicles=[Vehicle("Tır", 30 * stops * products, max(trucks, 1), fixed_cost=250, cost_per_km=1.2)],
        demands=demands,
        products=goods,
        settings=Settings("EUR", plan_start=datetime(2027, 3, 1, 6)),
        geographic=True,
        holding={depot.id: {product.name: 0.25 for product in goods} for depot in DEPOTS},
        stock={depot.id: {product.name: 90 * count for product in goods} for depot in DEPOTS},
        offers={
            node.id: (cif, fob, Offer("EXW", (("Packing", 120.0),), recharge=-900, collected=True))
            for node in customers
        },
    )
    ids = [node.id for node in customers]
    routes = tuple(
        Trip(Truck("Tır", n + 1), DEPOTS[n % 2].id, tuple(map(Load, ids[n * stops : (n + 1) * stops])))
        for n in range(trucks)
    )
    fetched = ids[trucks * stops : trucks * stops + collected]
    terms = dict.fromkeys(ids[: trucks * stops], "FOB") | dict.fromkeys(fetched, "EXW")
    plan = Plan(routes, tuple(Pickup(Load(customer), "D1") for customer in fetched), terms)
    return problem, unsolved_result(problem, plan, status)


def week_of_orders(unit="pallets", status="edited"):
    """Numbered orders, several to a customer: on trucks, split, collected, by haulier and left out.

    The plan starts on Monday at 06:00, so 18 + 24n is the end of a day.
    """
    places = [
        *DEPOTS,
        Place("EGE", False, "Ege Yapı Malzemeleri Sanayi ve Ticaret A.Ş.", 27.14, 38.42, service_hours=0.75, closes=107,
              address="10006 Sokak No: 42, Atatürk OSB, Çiğli, İzmir", note="Gate 3. Ask for Gülşen Hanım"),
        Place("USK", False, "Uşak Çarşı", 29.41, 38.68, address="İsmetpaşa Caddesi 7, Uşak", service_hours=0.5),
        Place("ANK", False, "Başkent İnşaat Taahhüt", 32.85, 39.93, address="İvedik OSB, Yenimahalle, Ankara"),
        Place("IGD", False, "Iğdır Yapı", 44.04, 39.92, address="Kars Yolu 4. km, Iğdır", note="No forklift", opens=26),
        Place("SIL", False, "Şile Seramik", 29.61, 41.17, note="Own truck, plate 34 ŞL 120"),
        Place("MUG", False, "Muğla İnşaat", 28.36, 37.21, address="Menteşe, Muğla"),
    ]  # fmt: skip
    floor, wall, glue = "Yer karosu 60×60 Antrasit", "Duvar karosu 30×90", "Yapıştırıcı"
    terms = offers(DAP=120, CPT=150, EXW=300)

    def order(number, customer, goods, **fields):
        return Order(f"SO-{number}", customer, goods, terms, numbered=True, **fields)

    orders = [
        order(1001, "EGE", {floor: 6, glue: 1}, due=42 - 1 / 3600, note="Shrink-wrap twice"),
        order(1002, "EGE", {wall: 4}, ready=3, not_before=27, due=66),
        order(1003, "USK", {floor: 5, wall: 3}, due=18),
        order(1004, "ANK", {floor: 30}, note="Same batch throughout"),
        order(1005, "IGD", {wall: 2, glue: 1}, ready=26, due=114, carrier_price=640, note="Call a day ahead"),
        order(1006, "IGD", {floor: 1}, carrier_price=310.5),
        order(1007, "EGE", {glue: 2}, due=90, carrier_price=95),
        order(1008, "SIL", {floor: 3}, ready=50, note="Paid in advance"),
        order(1009, "MUG", {wall: 9}, due=2),
    ]
    problem = make_problem(
        places,
        [Vehicle("Tır", 22, 3, fixed_cost=250, cost_per_km=1.2, max_kg=24_000)],
        products=[Product(floor, kg=1050), Product(wall, kg=880), Product(glue, kg=1200)],
        settings=Settings("EUR", plan_start=datetime(2027, 3, 1, 6), unit=unit, split_oversize=True),
        geographic=True,
        orders=orders,
    )
    plan = Plan(
        trips=(
            trip("D1", ["SO-1003", "SO-1001", "SO-1002"], "Tır", 1),
            trip("D1", [Load("SO-1004", 1)], "Tır", 2),
            trip("D2", [Load("SO-1004", 2)], "Tır", 3),
        ),
        collections=(Pickup(Load("SO-1008"), "D1"),),
        by_carrier=(Pickup(Load("SO-1006"), "D1"), Pickup(Load("SO-1007"), "D2"), Pickup(Load("SO-1005"), "D1")),
        terms={each.id: "DAP" for each in orders[:7]} | {"SO-1002": "CPT", "SO-1008": "EXW"},
        cuts={"SO-1004": ({floor: 22}, {floor: 8})},
    )
    return problem, unsolved_result(problem, plan, status)


def export_week(start=datetime(2027, 3, 8), regulated=True):
    """On a line at 60 km/h, so that times can be worked out by hand. It starts on Monday at 00:00.

    The own truck loads at Çan from 06:00 to 07:00, reaches the port after 10 h of driving, a break and a rest, reloads
    at Söğüt, and comes home. The hired one takes the other half of a split order, one way.
    """
    office = tuple(hours for day in range(0, 120, 24) for hours in ((day + 8, day + 12), (day + 13, day + 17)))
    works = tuple((day + 6, day + 22) for day in range(0, 144, 24))
    places = [
        Place("CAN", True, "Çan", 0, 0, loading_hours=1, weekly_hours=works),
        Place("SOG", True, "Söğüt", 540, 0, loading_hours=1, weekly_hours=works),
        Place("GEM", False, "Gemlik", 600, 0, address="Kapı 2", service_hours=2, is_port=True),
        Place("EGE", False, "Ege Yapı", 480, 0, service_hours=0.5, weekly_hours=office),
    ]
    fob = Offer("FOB", (("Packing", 10.0),), pays_port=True)
    cfr = Offer("CFR", (("Packing", 10.0),), pays_port=True, pays_freight=True)
    exw = Offer("EXW", collected=True)

    def export(number, tiles, *terms, **fields):
        return Order(number, "Levant Tiles", {"Tile": tiles}, terms, True, destination="Haifa", **fields)

    problem = make_problem(
        places,
        [
            Vehicle("Own", 20, depot="CAN", max_trips=3, cost_per_hour=2, regulated=regulated),
            Vehicle("Hired", 20, returns=False),
        ],
        products=[Product("Tile", kg=900)],
        settings=Settings("EUR", detour_factor=1, plan_start=start),
        orders=[
            export("SO-1", 30, fob, cfr, exw, may_split=True),
            Order("SO-2", "EGE", {"Tile": 8}, offers(DAP=5), True),
            export("SO-3", 4, cfr, carrier_price=300),
            export("SO-4", 2, exw, fob),
        ],
        sailings=(
            Sailing("HAI-1", "GEM", "Haifa", cut_off=64, freight_per_unit=50, charges_per_shipment=200),
            Sailing("HAI-2", "GEM", "Haifa", 48, 120, freight_per_unit=40, charges_per_shipment=100),
        ),
    )
    plan = Plan(
        trips=(
            trip("CAN", [Load("SO-1", 1)], "Own"),
            trip("SOG", [Load("SO-1", 2)], "Hired"),
            trip("SOG", ["SO-2"], "Own"),
        ),
        collections=(Pickup(Load("SO-4"), "CAN"),),
        by_carrier=(Pickup(Load("SO-3"), "CAN"),),
        terms={"SO-1": "FOB", "SO-2": "DAP", "SO-3": "CFR", "SO-4": "EXW"},
        cuts={"SO-1": ({"Tile": 20}, {"Tile": 10})},
        sailings={"SO-1": "HAI-1", "SO-3": "HAI-2"},
    )
    return problem, unsolved_result(problem, plan, "edited")
