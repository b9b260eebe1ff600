"""The trucks."""
# fmt: off

from mdvrp_desktop.tables.columns import Column, Entity, Kind, TableSpec
from mdvrp_desktop.tables.schema.words import (
    AETR,
    DEPOT_NAMES,
    DRIVERS_HOURS_NAMES,
    NO,
    NO_RULES,
    UNLIMITED,
    VEHICLE_NAMES,
    YES,
)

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
        Column("Max km", Kind.NUMBER, "Over all of a truck's trips. Blank is no limit.",
               "max distance, maximum km, maximum distance, km limit, azami km, maks km, maksimum km, azami mesafe",
               "km", positive=True, infinity=UNLIMITED),
        Column("Max hours", Kind.NUMBER, "From its first loading to the end of its work. Blank is no limit.",
               "max duration, max time, maximum hours, azami saat, azami süre, maks saat, maksimum saat, "
               "maksimum süre", "h", positive=True, infinity=UNLIMITED),
        Column("Max kg", Kind.NUMBER, "The heaviest load. Blank is no limit.",
               "max weight, maximum kg, maximum weight, payload, weight limit, azami kg, azami ağırlık, maks kg, "
               "maksimum kg, maksimum ağırlık", "kg", positive=True, infinity=UNLIMITED),
        Column("Max trips", Kind.WHOLE, "How often one truck may load, at any depot.",
               "trips, maximum trips, number of trips, trip limit, trips per week, sefer sayısı, azami sefer, "
               "azami sefer sayısı, maks sefer, maksimum sefer", default=1.0, positive=True, most=100, since=2),
        Column("Available from", Kind.MOMENT, "The earliest start of its first loading.",
               "available at, free from, earliest start, shift start, shift starts, shift from, start time, "
               "müsait başlangıç, müsaitlik başlangıcı, vardiya başlangıcı, vardiya başlangıç, mesai başlangıcı, "
               "başlangıç saati", "h", most=1e4, since=2),
        Column("Available until", Kind.MOMENT, "When its work has to be over.",
               "available to, free until, back by, latest end, latest return, shift end, shift ends, shift to, "
               "end time, müsait bitiş, müsaitlik bitişi, vardiya bitişi, vardiya bitiş, mesai bitişi, bitiş saati",
               "h", most=1e4, since=2),
        Column("Cost per hour", Kind.NUMBER, "Charged from its first loading to the end of its work.",
               "per hour, hourly cost, hourly rate, cost/hour, cost/h, rate per hour, saatlik maliyet, saatlik ücret, "
               "saat maliyeti, saat başına maliyet, saat ücreti", "money", default=0.0, most=1e6, since=2),
        Column("Returns", Kind.CHOICE, "No for a one-way hire, whose costs end with its last handover.",
               "return, returns to depot, return to depot, returns home, round trip, döner, geri döner, dönüş, "
               "depoya döner, depoya dönüş", default=YES, choices=(YES, NO), since=2),
        Column("Drivers' hours", Kind.CHOICE, "The rules for breaks and rests. Blank follows Settings.",
               DRIVERS_HOURS_NAMES, choices=(NO_RULES, AETR), since=2),
    ),
    required=True, core=True,
)
