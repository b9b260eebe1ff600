"""The Settings table."""

from datetime import datetime

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, quoted, trimmed
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.records import Checked, Unique
from mdvrp_desktop.tables.cells import objection, parse_cell
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.tables.schema.settings import BY_ROADS, ESTIMATE_BY, ROAD_FACTOR
from mdvrp_desktop.tables.table import Cell
from mdvrp_desktop.tables.turkish import local_word


def read_settings(checked: Checked, in_format_1: bool) -> tuple[Settings, bool]:
    """Also whether drivers keep the hours of the AETR, where their row of Vehicles does not say."""
    values: dict[str, Cell] = {}
    unique = Unique("Setting")
    for record in checked.records():
        name = record.text("Setting")
        match = match_heading(name, tuple(schema.SETTING_VALUES.values()))
        if match is None:
            if name:
                hint = NameIndex(map(local_word, schema.SETTING_VALUES)).suggestion(name)
                message = tr("{name} is not a setting, and is ignored.").format(name=quoted(name))
                record.warn("Setting", message + (hint or " " + tr("Delete the row if it is not needed.")))
        elif in_format_1 and match.column.since > 1:
            message = tr(
                "{name} is not read, because this workbook was saved in format 1. "
                "To have it read, set Format version to 2 in the file's Settings sheet, and open the file again."
            )
            record.warn("Setting", message.format(name=quoted(local_word(name))))
        elif unique.admits(record, match.column):
            value = parse_cell(record.cells["Value"], match.column, unit=match.unit)
            if reason := objection(value, match.column):
                record.error("Value", reason)
            elif match.column.name == "Format version" and isinstance(value, float) and value > schema.FORMAT_VERSION:
                record.error("Value", schema.newer_format_message(value))
            else:
                values[match.column.name] = value
    numbers = {name: value for name, value in values.items() if isinstance(value, float)}
    start = values.get("Plan start")
    settings = Settings(
        currency=trimmed(str(values.get("Currency") or "")),
        detour_factor=numbers.get("Detour factor", Settings.detour_factor),
        by_roads=values.get(ESTIMATE_BY) == BY_ROADS,
        road_factor=numbers.get(ROAD_FACTOR, Settings.road_factor),
        speed_kmh=numbers.get("Speed (km/h)", Settings.speed_kmh),
        plan_start=start if isinstance(start, datetime) else None,
        split_oversize=bool(values.get("Split oversize orders")),
        time_limit=numbers.get("Time limit (s)"),
        unit=trimmed(str(values.get("Unit") or "")),
        safety_margin=numbers.get("Safety margin (min)", 0.0) / 60,
    )
    return settings, values.get("Drivers' hours") == schema.AETR
