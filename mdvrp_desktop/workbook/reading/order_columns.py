"""Tells the columns of Demands that describe an order from those that are products."""

import re

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, bare, plain, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells.units import bracketed_unit, counted_in, unit_named
from mdvrp_desktop.tables.columns import Kind
from mdvrp_desktop.tables.faults import Cause
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.workbook.reading.body import Body
from mdvrp_desktop.workbook.reading.layout import ACROSS, Known, Layout, filled_rows, is_blank, is_numeric

DETAILS = schema.DEMANDS.columns[1:]
_PLAIN_ORDER = ("order", "siparis")
_MEASURES = re.compile(
    r"\b(?:priority|rank|score|rating|sequence|seq|stop|zone|region|route|floor|level|dock|gate|time|minutes|mins?|hours?"
    r"|days?|week|month|year|age|service|wait\w*|delay|penalty|discount|tax|vat|margin|revenue|profit|sales|credit|limit"
    r"|balance|rate|percent|height|width|length|depth|weight|volume|ldm|temp|temperature|frequency|visits|phone|postal"
    r"|oncelik|puan\w*|sira\w*|bolge|kat|sure\w*|saat\w*|dakika|gun|hafta|iskonto|indirim|kdv|ciro|bakiye|vade"
    r"|oran\w*|yukseklik|genislik|uzunluk|agirl\w+|hacim|desi|sicaklik)\b|%"
)
_OTHER_TABLES_COLUMNS = tuple(
    column for spec in (schema.NODES, schema.VEHICLES) for column in spec.columns if column.kind is not Kind.TEXT
)


def detail_meanings(layout: Layout, known: Known) -> dict[int, str]:
    """Of the headings that read as an order's details in a sheet with a column a product, those that are."""
    names = {column.name for column in DETAILS} if layout.spec is schema.DEMANDS else set()
    found = {at: meaning for at, meaning in layout.meanings.items() if meaning in names}
    rows = [layout.grid.rows[row] for row in filled_rows(layout.grid, layout.header_row + 1)] if found else []
    key = layout.position("Customer")
    others = [at for at, title in enumerate(layout.titles) if title and at != key and at not in found]
    has_products = any(is_numeric(row[at]) for at in others for row in rows)

    def is_product(position: int) -> bool:
        title = layout.titles[position]
        if title in known.products or known.vouches(layout.spec, title):
            return True
        cells = [row[position] for row in rows if not is_blank(row[position])]
        if 2 * sum(map(is_numeric, cells)) <= len(cells):
            return False
        if counted_in(title) or (bare(title) in _PLAIN_ORDER and not has_products):
            return True
        halves = re.split(r" / | - |\n", title)
        is_half = len(halves) == 2 and not all(match_heading(half, DETAILS) for half in halves)
        return is_half or (found[position] == "Note" and not known.states_version)

    return {at: meaning for at, meaning in found.items() if not is_product(at)}


def restore_products(body: Body, valued: NameIndex) -> None:
    """A heading such as Due is a product if Capacities or Holding costs has numbers for it."""
    layout = body.layout
    for position, meaning in layout.meanings.items() if not layout.is_lines else ():
        if meaning not in (ACROSS, "Customer") and layout.titles[position] in valued:
            layout.meanings[position] = ACROSS
            layout.units.pop(position, None)


def remark_on_unlikely_products(body: Body, known: Known) -> None:
    """Any column of numbers is a product, so one that may be something else is pointed out."""
    layout = body.layout
    titles = {position: layout.titles[position] for position in layout.across}
    plain_quantities = [at for at, title in titles.items() if _is_plain_quantity(title)]
    for position, title in titles.items() if len(titles) > 1 else ():
        if position in layout.explained or known.vouches(layout.spec, title):
            continue
        is_beside_quantity = bool(plain_quantities) and position != plain_quantities[0]
        if (is_beside_quantity or _names_a_measure(title)) and any(map(is_numeric, body.cells(position))):
            one = tr(
                "The column {name} is read as a product, and its numbers are loaded on the trucks. "
                "If it is none, move it to another sheet. If it is one, list the products in Products."
            )
            many = tr(
                "{count} columns are read as products ({names}), and their numbers are loaded on the trucks. "
                "Move those that are none to another sheet, or else list the products in Products."
            )
            layout.remark("warning", one.format(name=quoted(title)), layout.header_row, position, Cause(many, title))


def _is_plain_quantity(title: str) -> bool:
    assert schema.DEMANDS.wide is not None
    return unit_named(title) == "pallets" or match_heading(title, [schema.DEMANDS.wide]) is not None


def _names_a_measure(title: str) -> bool:
    """“Floor tile” is a product, but in “Floor” and “Unloading time” the measure is the last word."""
    if len(bare(title)) < 2:
        return False
    unit = bracketed_unit(title) or unit_named(title)
    if unit and (unit.isupper() or unit in ("km", "h", "min", "d", "%", "°") or unit_named(title) in ("kg", "t", "m³")):
        return True
    words = re.sub(r"[(\[].*", "", plain(title[:100])).replace("_", " ").split()
    is_measure = bool(words) and _MEASURES.search(words[-1]) is not None
    return is_measure or match_heading(title, (*_OTHER_TABLES_COLUMNS, *DETAILS)) is not None
