"""How the planner's exports were read, so that next week's is read in the same way."""
# fmt: off

from mdvrp_desktop.tables.columns import Column, Kind, TableSpec

IMPORT_COLUMNS = TableSpec(
    "Import columns", "What the columns of your exports mean. Import fills it in, and New week follows it.",
    "içe aktarma sütunları",
    (
        Column("Sheet", Kind.TEXT, "The sheet that was imported.", "sayfa", core=True, since=2),
        Column("Holds", Kind.TEXT, "The table that it went into.", "içerik", core=True, since=2),
        Column("Heading", Kind.TEXT, "A column's heading in that sheet.", "başlık", core=True, since=2),
        Column("Meaning", Kind.TEXT, "What it was read as. Blank is left out.", "anlam", core=True, since=2),
        Column("Value", Kind.TEXT, "Filled in where the row is about one value, such as a status.", "değer",
               core=True, since=2),
    ),
)
