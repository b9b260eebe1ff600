"""Guesses what each sheet holds. Bolder than the reader, because the planner sees the guess and can correct it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from mdvrp_desktop.names import NameIndex, bare, bare_set, fold, plain
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.cells.term_lists import is_by_sea
from mdvrp_desktop.tables.columns import Entity, TableSpec
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.tables.references import index_of, names_of
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.workbook.grids import Grid
from mdvrp_desktop.workbook.importing import fields as f
from mdvrp_desktop.workbook.importing.contents import Contents, contents_of
from mdvrp_desktop.workbook.importing.heading_row import find_heading_row, titles_at
from mdvrp_desktop.workbook.importing.mapping import CUSTOMERS, DEPOTS, IGNORE, KINDS, PORTS, ImportMapping, meaning_of
from mdvrp_desktop.workbook.importing.matching import SURE, unit_of, words_of
from mdvrp_desktop.workbook.importing.meanings import BY_CONTENTS, Meanings
from mdvrp_desktop.workbook.importing.memory import as_remembered, recall
from mdvrp_desktop.workbook.reading.header import as_wide, find_layout, has_lines, layout_at
from mdvrp_desktop.workbook.reading.layout import ACROSS, Known, Layout, texts
from mdvrp_desktop.workbook.reading.matrix import matrix_layout
from mdvrp_desktop.workbook.reading.sheets import sheets_nearly_for, spec_named

_BY_NAME_ONLY = (
    schema.HOLDING_COSTS, schema.WHO_PAYS, schema.PINS, schema.LOCKED_ROUTES, schema.LOCKED_LOADS, schema.SCENARIOS,
    schema.DURATIONS,
)  # fmt: skip
_AS_THE_READER_DOES = (schema.SETTINGS, schema.ALLOWANCES, schema.WHO_PAYS, schema.DISTANCES, schema.DURATIONS)
_NAME_WORDS = {"order": schema.DEMANDS, "vehicle": schema.VEHICLES, "depot": schema.NODES, "customer": schema.NODES}
_NAMED, _HINTED = 20.0, 0.9
_PORT_LISTS = bare_set("ports, port list, terminals, limanlar, liman listesi")
_MOST_DEPOTS = 12
_POSITIONS = (*f.LOCALITY, "Address", "Latitude", "X", f.PAIR, "Type")


def guess_all(grids: Sequence[Grid], tables: Tables, earlier: Sequence[ImportMapping] = ()) -> list[ImportMapping]:
    """What one sheet names helps with the others. `earlier` are remembered mappings, the latest first."""
    known = known_names(tables)
    mappings = [_guess(grid, known, earlier) for grid in grids]
    depots = [*names_of(tables, Entity.DEPOT), *_cells(grids, mappings, "Depot")]
    customers = [*names_of(tables, Entity.CUSTOMER), *_cells(grids, mappings, *f.BUYERS)]
    has_depots = bool(names_of(tables, Entity.DEPOT)) or any(mapping.kind == DEPOTS for mapping in mappings)
    has_sailings = not tables[schema.SAILINGS].is_empty or any(m.kind == schema.SAILINGS.name for m in mappings)
    needs_depots = bool(customers) and not has_depots
    for at, (grid, mapping) in enumerate(zip(grids, mappings, strict=True)):
        if mapping.kind == schema.NODES.name and not mapping.has("Type"):
            mappings[at] = _with_role(grid, mapping, NameIndex(depots), NameIndex(customers), needs_depots)
        elif mapping.kind == schema.DEMANDS.name and not mapping.remembered:
            mapping = mapping if has_sailings else _without_door_destination(grid, mapping)
            mappings[at] = _with_one_measure(mapping, mappings, tables)
            if _is_stock(grid, mapping, NameIndex([*depots, *_listed_depots(grids, mappings)])):
                mappings[at] = guess_mapping(grid, tables, schema.CAPACITIES.name)
    return mappings


def guess_mapping(grid: Grid, tables: Tables, kind: str, header_row: int | None = None) -> ImportMapping:
    """For the kind, and perhaps the row of headings, that the planner has chosen."""
    row = find_heading_row(grid) if header_row is None else header_row
    if kind == IGNORE:
        return ImportMapping(IGNORE, row, titles_at(grid, row), (IGNORE,) * grid.width)
    known, spec = known_names(tables), KINDS[kind]
    if spec in _AS_THE_READER_DOES:
        return _from_layout(_reader_layout(grid, spec, known, header_row))
    meanings = Meanings(spec, titles_at(grid, row), contents_of(grid, row), known)
    return replace(_from_meanings(grid, row, meanings), kind=kind)


def known_names(tables: Tables) -> Known:
    return Known(index_of(tables, Entity.NODE), index_of(tables, Entity.PRODUCT), index_of(tables, Entity.TERM))


def _guess(grid: Grid, known: Known, earlier: Sequence[ImportMapping]) -> ImportMapping:
    old, row = recall(grid, [old for old in earlier if _may_hold(grid, old)]) or (None, find_heading_row(grid))
    titles, contents = titles_at(grid, row), contents_of(grid, row)
    specs = [old.spec] if old else [spec for spec in dict.fromkeys(KINDS.values()) if not grid.hidden]
    offers = [offer for spec in specs if (offer := _offer(grid, spec, row, contents, known, bool(old)))]
    if not offers or grid.refusal:
        return ImportMapping(IGNORE, row, titles, (IGNORE,) * grid.width)
    mapping = max(offers, key=lambda offer: offer[0])[1]
    if old:
        return as_remembered(mapping, old)
    if mapping.kind == schema.NODES.name and not mapping.has("Type"):
        return replace(mapping, kind=_stated_role(grid, mapping, contents) or mapping.kind)
    return mapping


def _may_hold(grid: Grid, old: ImportMapping) -> bool:
    """Depots and customers, or stock and holding costs, may differ in nothing but the name of their sheet."""
    role = _role_in(grid.name) if old.kind in (DEPOTS, CUSTOMERS) else ""
    return old.was_for(grid) or (spec_named(grid.name) in (None, old.spec) and role in ("", old.kind))


def _role_in(text: str) -> str:
    roles = words_of(text) & {"depot", "customer"}
    return "" if len(roles) != 1 else DEPOTS if "depot" in roles else CUSTOMERS


def _offer(
    grid: Grid, spec: TableSpec, row: int, contents: list[Contents], known: Known, is_wanted: bool
) -> tuple[float, ImportMapping] | None:
    """How well the sheet does as this table, if it can be one at all."""
    is_named = is_wanted or spec_named(grid.name) is spec
    name_words = words_of(grid.name)
    hint = next((table for word, table in _NAME_WORDS.items() if word in name_words), None)
    is_hinted = hint is spec or bool(sheets_nearly_for(spec, [grid]))
    bonus = _NAMED if is_named else _HINTED * is_hinted
    if spec in _BY_NAME_ONLY and not bonus and not (spec.is_matrix and re.search("time|sure", plain(grid.name))):
        return None
    if spec in _AS_THE_READER_DOES:
        layout = _reader_layout(Grid(grid.name, grid.rows[:200], grid.merges), spec, known, None)
        evidence = _layout_evidence(layout, known) + (spec is schema.DURATIONS)
        return (evidence + bonus, _from_layout(layout)) if is_named or evidence > 1 else None
    meanings = Meanings(spec, titles_at(grid, row), contents, known)
    if not (is_wanted or _is_enough(meanings, is_named or is_hinted)):
        return None
    return meanings.evidence + bonus, _from_meanings(grid, row, meanings)


def _is_enough(found: Meanings, is_named: bool) -> bool:
    spec, told = found.spec, 0 if is_named else BY_CONTENTS + 1
    if spec is schema.DEMANDS:
        has_goods, has_number = found.has(*f.GOODS, ACROSS), found.has("Order", score=SURE)
        if found.has(*f.BUYERS):
            return has_goods or (has_number and not found.has(f.PRODUCT, f.PRODUCT_NAME))
        return has_number and has_goods
    if spec is schema.NODES:
        return found.has(*_POSITIONS) or (is_named and found.has("ID", "Name"))
    if spec is schema.VEHICLES:
        return found.has("Capacity", "Max kg", score=told) and (
            is_named or sum(score > told for score in found.scores.values()) > 1
        )
    if spec is schema.SAILINGS:
        is_schedule = is_named or found.has("Cut-off", "Freight per unit", "Freight per shipment", f.VOYAGE, score=SURE)
        return is_schedule and found.has("Port", score=told) and found.has("Destination", score=told)
    required = [column.name for column in spec.columns if column.required and not column.unless]
    has_values = found.has(spec.wide.name, ACROSS) if spec.wide else len(found.names) > 1 or is_named
    return has_values and all(found.has(name, score=0 if spec.wide else told) for name in required)


def _from_meanings(grid: Grid, row: int, found: Meanings) -> ImportMapping:
    meanings = [IGNORE] * grid.width
    for column, name in found.names.items():
        meanings[column] = meaning_of(found.spec, name, found.units[column])
    return ImportMapping(found.spec.name, row, titles_at(grid, row), tuple(meanings))


def _reader_layout(grid: Grid, spec: TableSpec, known: Known, header_row: int | None) -> Layout:
    layout = find_layout(grid, spec, known)
    if layout and not layout.transposed and header_row in (None, layout.header_row):
        return layout
    row = find_heading_row(grid) if header_row is None else header_row
    layout = layout_at(grid, spec, row if row < len(grid.rows) else -1)
    if spec.wide is None or has_lines(layout) or layout.header_row < 0:
        return layout
    return (matrix_layout(grid, spec, known, row) or layout) if spec.is_matrix else as_wide(layout, known)


def _layout_evidence(layout: Layout, known: Known) -> float:
    key = layout.position(layout.spec.columns[0].name)
    if key is None:
        return 0
    side = texts([row[key] for row in layout.grid.rows[layout.header_row + 1 :]])
    tops = [layout.titles[column] for column in layout.across[:100]]
    if layout.spec is schema.SETTINGS:
        count = sum(match_heading(text, tuple(schema.SETTING_VALUES.values())) is not None for text in side)
        return 3.0 * (2 * count > sum(map(bool, side)))
    if layout.spec.is_matrix:
        labels = set(map(fold, side)) - {""}
        cells = [row[at] for row in layout.grid.rows[layout.header_row + 1 :][:10] for at in layout.across[:10]]
        if Contents(cells).numbers < 0.5:
            return 0
        return 10.0 * (
            len(tops) > 1 and sum(fold(top) in labels or top in known.nodes for top in tops) > 0.7 * len(tops)
        )
    is_list = (
        layout.is_lines
        and layout.grid.width <= 3
        and not any(c.numbers for c in contents_of(layout.grid, layout.header_row)[1:])
    )
    return 2.6 * (is_list or Contents(list(tops)).terms > 0.5)


def _from_layout(layout: Layout) -> ImportMapping:
    meanings = (
        meaning_of(layout.spec, layout.meanings.get(column, IGNORE), layout.units.get(column))
        for column in range(layout.grid.width)
    )
    return ImportMapping(layout.spec.name, layout.header_row, tuple(layout.titles), tuple(meanings))


def _stated_role(grid: Grid, mapping: ImportMapping, contents: list[Contents]) -> str:
    """By the headings of its ID and name, by the sheet's name, by any heading, or by names such as “Çan Plant”."""
    if bare(grid.name) in _PORT_LISTS:
        return PORTS
    keys = [column for column, name in mapping.fields.items() if name in ("ID", "Name")]
    for text in (" ".join(mapping.titles[column] for column in keys), grid.name, " ".join(mapping.titles)):
        if role := _role_in(text):
            return role
    if any(contents[column].text_share(lambda text: "depot" in words_of(text)) > 0.6 for column in keys):
        return DEPOTS
    return CUSTOMERS if any(contents[column].companies > 0.5 for column in keys) else ""


def _with_role(
    grid: Grid, mapping: ImportMapping, depots: NameIndex, customers: NameIndex, needs_depots: bool
) -> ImportMapping:
    """By the other tables' use of its names. Mere numbers prove nothing: depots and customers both start at 1."""
    names = [name for name in _cells([grid], [mapping], "ID", "Name") if not name.isdigit()]
    as_depots, as_customers = (sum(name in index for name in names) for index in (depots, customers))
    if bool(as_depots) != bool(as_customers):
        return replace(mapping, kind=DEPOTS if as_depots else CUSTOMERS)
    is_short = len(grid.rows) - mapping.header_row - 1 <= _MOST_DEPOTS
    return replace(mapping, kind=DEPOTS if needs_depots and is_short else CUSTOMERS, role_is_guessed=True)


def _with_one_measure(mapping: ImportMapping, others: Sequence[ImportMapping], tables: Tables) -> ImportMapping:
    """Volume counts against a truck's capacity only where that is a volume, or where nothing else is counted."""
    volume, quantity = mapping.position(f.VOLUME), mapping.position(f.QUANTITY)
    if volume is None or quantity is None:
        return mapping
    fleets = [other for other in others if other.kind == schema.VEHICLES.name]
    units = [unit_of(fleet.titles[at]) for fleet in fleets if (at := fleet.position("Capacity")) is not None]
    is_by_volume = "m³" in (*units, tables.setting("Unit"))
    if mapping.has(f.PRODUCT, f.PRODUCT_NAME):
        return mapping if is_by_volume else mapping.with_meaning(volume, IGNORE)
    is_by_volume |= unit_of(mapping.titles[quantity]) is None
    return mapping.with_meaning(quantity if is_by_volume else volume, IGNORE)


def _without_door_destination(grid: Grid, mapping: ImportMapping) -> ImportMapping:
    """Without sailings or sea terms, a Destination that every line has is where the truck goes."""
    at = mapping.position("Destination")
    if at is None or words_of(mapping.titles[at]) != {"destination"}:
        return mapping
    is_full = len(_cells([grid], [mapping], "Destination")) >= 0.9 * len(_cells([grid], [mapping], *f.GOODS[:1]))
    if not is_full or any(map(is_by_sea, set(_cells([grid], [mapping], "Terms")))):
        return mapping
    if not mapping.has(*f.BUYERS):
        return mapping.with_meaning(at, "Customer")
    return mapping.with_meaning(at, IGNORE if mapping.has(*f.LOCALITY) else f.TOWN)


def _is_stock(grid: Grid, mapping: ImportMapping, depots: NameIndex) -> bool:
    """Under a heading such as Code, only the names tell stock from orders."""
    at = mapping.position("Customer")
    names = _cells([grid], [mapping], "Customer")
    is_vague = at is not None and "customer" not in words_of(mapping.titles[at]) and not mapping.has("Order")
    return is_vague and bool(names) and all(name in depots and not name.isdigit() for name in names)


def _listed_depots(grids: Sequence[Grid], mappings: Sequence[ImportMapping]) -> list[str]:
    pairs = [(grid, mapping) for grid, mapping in zip(grids, mappings, strict=True) if mapping.kind == DEPOTS]
    return [name for grid, mapping in pairs for name in _cells([grid], [mapping], "ID", "Name")]


def _cells(grids: Sequence[Grid], mappings: Sequence[ImportMapping], *names: str) -> list[str]:
    return [
        text
        for grid, mapping in zip(grids, mappings, strict=True)
        for column, name in mapping.fields.items()
        if name in names
        for row in grid.rows[mapping.header_row + 1 :]
        if (text := raw_text(row[column]).strip())
    ]
