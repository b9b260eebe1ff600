"""The ships, Ro-Ros and trains that export orders may take."""
# fmt: off

from mdvrp_desktop.tables.columns import Column, Entity, Kind, TableSpec
from mdvrp_desktop.tables.schema.words import DESTINATION_NAMES, SAILING_NAMES

SAILINGS = TableSpec(
    "Sailings", "The ships or trains for orders with a Destination: one row for each port and destination.",
    "sailing, sailing schedule, vessel schedule, shipping schedule, gemi programı, gemi seferleri",
    (
        Column("ID", Kind.ID, "The sailing's name, such as its vessel and voyage.",
               f"sailing, {SAILING_NAMES}, vessel, vessel name, ship, gemi, gemi adı, code, kod, name",
               required=True, core=True, defines=Entity.SAILING, since=2),
        Column("Port", Kind.ID, "Where it loads: the port's ID in Nodes.",
               "port of loading, loading port, load port, pol, origin port, departure port, origin, from, liman, "
               "yükleme limanı, çıkış limanı, kalkış limanı", required=True, core=True, refers=Entity.PORT, since=2),
        Column("Destination", Kind.ID, "Where it goes, as the orders' Destination names it.",
               f"{DESTINATION_NAMES}, to, varış, varış yeri", required=True, core=True, since=2),
        Column("Opens", Kind.MOMENT, "When the port starts taking its goods. Blank is at once.",
               "gate opens, gate open, gate opening, gate in from, cy open, receiving from, receiving starts, "
               "earliest receiving date, erd, açılış, kapı açılış, kapı açılışı, ardiyesiz giriş",
               "h", core=True, most=1e4, since=2),
        Column("Cut-off", Kind.MOMENT, "The latest start of a handover at the port.",
               "cargo cut-off, gate cut-off, cy cut-off, port cut-off, cut-off date, cut-off time, closing, closes, "
               "gate closes, deadline, kapanış, kapı kapanış, kapı kapanışı, liman cut-off, son giriş, son teslim",
               "h", core=True, most=1e4, since=2),
        Column("Freight per unit", Kind.NUMBER, "Yours to pay under CFR and the terms after it.",
               "freight per pallet, freight/pallet, unit freight, birim navlun, navlun/palet, palet başına navlun",
               "money", default=0.0, core=True, most=1e9, since=2),
        Column("Freight per shipment", Kind.NUMBER, "Charged once for the order, under the same terms.",
               "freight per order, freight per booking, lump sum freight, sevkiyat başına navlun",
               "money", default=0.0, core=True, most=1e9, since=2),
        Column("Port charges per unit", Kind.NUMBER, "Yours to pay under FAS and the terms after it.",
               "port charges per pallet, thc per unit, thc per pallet, birim liman masrafı, liman masrafı/palet, "
               "palet başına liman masrafı", "money", default=0.0, core=True, most=1e9, since=2),
        Column("Port charges per shipment", Kind.NUMBER, "Charged once for the order, under the same terms.",
               "port charges per order, thc per shipment, local charges per shipment, sevkiyat başına liman masrafı",
               "money", default=0.0, core=True, most=1e9, since=2),
    ),
    since=2,
)
