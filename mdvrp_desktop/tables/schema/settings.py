"""The choices that apply to the whole plan."""
# fmt: off

from mdvrp_desktop.tables.columns import Column, Kind, TableSpec
from mdvrp_desktop.tables.schema.words import AETR, DRIVERS_HOURS_NAMES, FORMAT_VERSION, NO_RULES

ESTIMATE_BY, ROAD_FACTOR = "Estimate distances by", "Road km factor"
BY_STRAIGHT_LINE, BY_ROADS = "straight line", "roads"

SETTING_VALUES = {
    column.name: column
    for column in (
        Column("Currency", Kind.TEXT, "Shown beside costs.", "para birimi, döviz"),
        Column("Unit", Kind.TEXT, "Your word for what quantities count, such as pallets.",
               "units, quantity unit, unit of measure, birim, ölçü birimi, miktar birimi"),
        Column(ESTIMATE_BY, Kind.CHOICE, "How the legs that Distances and Roads do not give are estimated.",
               "estimate by, distances by, mesafe tahmini, mesafe hesabı",
               default=BY_STRAIGHT_LINE, choices=(BY_STRAIGHT_LINE, BY_ROADS), since=2),
        Column(ROAD_FACTOR, Kind.NUMBER, "Your real km for each km that is estimated by roads.",
               "road calibration, karayolu katsayısı", default=1.0, positive=True, most=10, since=2),
        Column("Detour factor", Kind.NUMBER, "Road km for each km as the crow flies.",
               "detour, road factor, sapma katsayısı, yol katsayısı, dolambaç katsayısı",
               default=1.3, positive=True, most=10),
        Column("Speed (km/h)", Kind.NUMBER, "The average speed, where Durations gives no time.",
               "speed, average speed, hız, ortalama hız", "km/h", default=60.0, positive=True, most=1e4),
        Column("Plan start", Kind.DATE_TIME, "The date and time from which hours are counted.",
               "start, start date, start time, plan başlangıcı, başlangıç, başlangıç tarihi"),
        Column("Drivers' hours", Kind.CHOICE, "AETR plans the breaks and rests that the law asks for.",
               DRIVERS_HOURS_NAMES, default=NO_RULES, choices=(NO_RULES, AETR), since=2),
        Column("Safety margin (min)", Kind.NUMBER, "Every handover starts this long before its latest time.",
               "safety margin, time margin, time buffer, güvenlik payı, emniyet payı", "min",
               default=0.0, most=1e4, since=2),
        Column("Split oversize orders", Kind.TICK, "Send an order above a truckload as several loads.",
               "split orders, split oversize, büyük siparişleri böl, siparişleri böl"),
        Column("Time limit (s)", Kind.NUMBER, "The longest that solving may take. Blank suits the problem's size.",
               "time limit, süre sınırı, süre limiti, zaman sınırı", "s", positive=True, most=1e6),
        Column("Format version", Kind.WHOLE, "The version of this workbook's layout.", "biçim sürümü, format sürümü",
               default=float(FORMAT_VERSION)),
    )
}
"""What the Value of each row of Settings holds."""

SETTINGS = TableSpec(
    "Settings", "Choices that apply to the whole plan.", "setting, options, parameters, ayarlar, parametreler",
    (
        Column("Setting", Kind.ID, "The setting's name.", "name, parameter, option, key, ayar, parametre",
               choices=tuple(SETTING_VALUES), required=True, core=True),
        Column("Value", Kind.ANY, "Blank is the default.", "değer, değeri", core=True),
    ),
    core=True,
)
