"""The trucks."""
# fmt: off

from mdvrp_desktop.tables.columns import Column, Entity, Kind, TableSpec
from mdvrp_desktop.tables.schema.words import DEPOT_NAMES, UNLIMITED, VEHICLE_NAMES

VEHICLES = TableSpec(
    "Vehicles", "The trucks: one row for each truck, or for each kind with its count.",
    "vehicle, trucks, fleet, vehicle types, araçlar, araç, kamyonlar, filo, tırlar",
    (
        Column("ID", Kind.ID, "The name of the truck, or of the kind of truck.",
               f"{VEHICLE_NAMES}, code, kod, kimlik, name, ad, vehicle type, truck type, araç tipi, type, plate, no",
               required=True, core=True, defines=Entity.VEHICLE),
        Column("Capacity", Kind.NUMBER, "The space in one truck. A unit takes 1 unless Products says otherwise.",
               "cap, vehicle capacity, truck capacity, max load, kapasite, kapasitesi, araç kapasitesi",
               required=True, core=True, positive=True),
        Column("Count", Kind.WHOLE, "How many such trucks there are.",
               "number of trucks, number of vehicles, quantity, qty, adet, sayı, sayısı, "
               "araç sayısı", default=1.0, core=True, most=1e5),
        Column("Depot", Kind.ID, "Where the truck is based. Blank lets the plan choose.",
               f"base, home depot, based at, bağlı depo, {DEPOT_NAMES}", core=True, refers=Entity.DEPOT),
        Column("Fixed cost", Kind.NUMBER, "Charged for each truck that is used.",
               "fixed, fixed costs, cost per trip, sabit maliyet, sabit gider, sabit ücret", "money",
               default=0.0, core=True, most=1e9),
        Column("Cost per km", Kind.NUMBER, "Charged for each km driven.",
               "per km, km cost, cost/km, rate per km, variable cost, km maliyeti, km başına maliyet, "
               "km başı maliyet, km ücreti, değişken maliyet", "money", default=1.0, core=True, most=1e6),
        Column("Max km", Kind.NUMBER, "The longest route. Blank is no limit.",
               "max distance, maximum km, maximum distance, km limit, azami km, maks km, maksimum km, azami mesafe",
               "km", positive=True, infinity=UNLIMITED),
        Column("Max hours", Kind.NUMBER, "From leaving to returning. Blank is no limit.",
               "max duration, max time, maximum hours, azami saat, azami süre, maks saat, maksimum saat, "
               "maksimum süre", "h", positive=True, infinity=UNLIMITED),
        Column("Max kg", Kind.NUMBER, "The heaviest load. Blank is no limit.",
               "max weight, maximum kg, maximum weight, payload, weight limit, azami kg, azami ağırlık, maks kg, "
               "maksimum kg, maksimum ağırlık", "kg", positive=True, infinity=UNLIMITED),
    ),
    required=True, core=True,
)
