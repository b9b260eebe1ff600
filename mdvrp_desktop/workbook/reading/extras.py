"""Tells the planner's own columns in a wide table from its products, terms and nodes."""

import re
from collections.abc import Iterable
from itertools import pairwise

from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.names import NameIndex, bare, bare_set, plain, quoted, trimmed
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.tables.cells.term_lists import is_term
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.faults import column_letters
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.tables.schema import CAPACITIES, DEMANDS, ROADS
from mdvrp_desktop.tables.table import Bad, Table, Tables
from mdvrp_desktop.workbook.grids import Raw
from mdvrp_desktop.workbook.reading.body import Body
from mdvrp_desktop.workbook.reading.layout import Known, is_blank, is_numeric
from mdvrp_desktop.workbook.reading.totals import is_sum, is_total_label, mentions_total
from mdvrp_desktop.workbook.reading.unused import names_a_moment

_DESCRIPTIONS = bare_set(
    "name, customer, customer name, depot name, company, note, notes, comment, comments, remark, remarks, description, "
    "address, city, town, country, region, contact, email, status, type, unit, currency, date, order date, "
    "delivery date, due date, updated, ad, adı, isim, müşteri, müşteri adı, depo adı, unvan, firma, not, notlar, "
    "açıklama, adres, şehir, il, ilçe, ülke, bölge, durum, birim, tarih, sipariş tarihi, teslim tarihi"
)
_OTHER_NUMBERS = bare_set(
    "#, no, nr, row, line, index, unnamed 0, id, code, order no, order number, order id, po, po number, invoice, "
    "invoice no, ref, reference, phone, tel, postcode, zip, week, year, month, priority, price, value, weight, "
    "latitude, longitude, sıra, sıra no, kod, sipariş no, fatura no, telefon, posta kodu, hafta, yıl, öncelik, "
    "fiyat, tutar, ağırlık, enlem, boylam"
)
_FIGURE_OF_AN_ORDER = re.compile(
    r"(?:.+ )?(?:price|value|cost|weight|volume|distance|km|no|number|code|id|days|(?:invoice|order|net|gross) amount"
    r"|fiyati?|tutari?|degeri?|maliyeti?|agirlik|agirligi|hacim|mesafe|numarasi|kodu)\.?(?: ?[(\[].*[)\]])?"
)
_DOUBTFUL_TOTAL = for_tr(
    "The column {name} is not used, because it looks like a total, though it is not the sum of the others."
)


def doubtful_names(tables: Tables) -> list[tuple[str, str]]:
    """The names, each with its table, that a reader would take for a total or for a column of the planner's own."""
    names = []
    for table in tables:
        if table.spec.columns[0].refers is None or table.spec is ROADS:  # any other key is known from Nodes
            keys = (row.cells[0] for row in table.rows)
            names += [(table.name, trimmed(key)) for key in keys if isinstance(key, str) and mentions_total(key)]
        if not table.spec.is_matrix and len(table.across) > 1:
            names += [(table.name, trimmed(title)) for title in table.across if _is_doubtful_heading(title)]
            names += [(table.name, trimmed(table.across[-1]))] if _ends_with_a_sum(table) else []
    if tables.setting("Format version") != 1:  # else the planner has yet to say whether Order is a product
        titles = tables[DEMANDS].across
        names += [(DEMANDS.name, trimmed(title)) for title in titles if match_heading(title, DEMANDS.columns[1:])]
    return list(dict.fromkeys(names))


def _ends_with_a_sum(table: Table) -> bool:
    rows = ([cell or 0.0 for cell in row.cells[-len(table.across) :]] for row in table.rows)
    return len(table.across) > 2 and not table.is_empty and all(is_sum(row[-1], row[:-1]) for row in rows)


def _is_doubtful_heading(title: str) -> bool:
    return mentions_total(title) or bare(title) in _DESCRIPTIONS or bare(title) in _OTHER_NUMBERS or _is_figure(title)


def _is_figure(title: str) -> bool:
    """“Order value (€)” is a figure about the order; “Value pack” and “Tile no 5” are products."""
    return _FIGURE_OF_AN_ORDER.fullmatch(plain(title[:100]).replace("_", " ")) is not None


def valued_headings(bodies: Iterable[Body]) -> NameIndex:
    """The headings under which any table of products has a number."""
    return NameIndex(
        body.layout.titles[position]
        for body in bodies
        if body.layout.spec.across is Entity.PRODUCT
        for position in body.layout.across
        if any(map(is_numeric, body.cells(position)))
    )


def stocked_names(bodies: Iterable[Body]) -> set[tuple[str, str]]:
    """Headings such as “Best value”, which Capacities shows to be products in Demands too."""
    layouts = (body.layout for body in bodies if body.layout.spec is CAPACITIES)
    titles = (trimmed(layout.titles[position]) for layout in layouts for position in layout.across)
    return {
        (DEMANDS.name, title)
        for title in titles
        if _is_figure(title) and not mentions_total(title) and bare(title) not in _OTHER_NUMBERS
    }


def drop_extra_columns(body: Body, known: Known, valued: NameIndex | None = None) -> None:
    layout = body.layout
    names = known.of(layout.spec.across)
    if layout.spec.across is Entity.PRODUCT:
        remedy = tr("If it is a product, list it in Products and open the file again.")
    else:
        remedy = tr("If it is a term, list it in Incoterms and open the file again.")
    for position in layout.across:
        title = layout.titles[position]
        is_name = title in names or (layout.spec.across is Entity.TERM and is_term(title, names))
        if is_name or known.vouches(layout.spec, title):
            continue
        if is_total_label(title, names) and (layout.spec.is_matrix or len(layout.across) > 1):
            is_doubtful = layout.spec is DEMANDS and len(title.split()) == 1 and not _sums_the_row(body, position)
            reason: str | None = _DOUBTFUL_TOTAL if is_doubtful else ""
        else:
            reason = _why_extra(body, position, valued is not None and title in valued)
        if reason is not None:
            del layout.meanings[position]
        if reason and position not in layout.explained:
            layout.explained |= {position}
            message = f"{tr(reason).format(name=quoted(title))} {remedy}"
            layout.remark("warning", message, layout.header_row, position)
    _remark_on_unheaded_columns(body)
    _remark_on_side_columns(body, names)


def _why_extra(body: Body, position: int, is_valued: bool) -> str | None:
    """None for a column of the table; empty for one that is too plainly not to need a remark."""
    layout, title = body.layout, body.layout.titles[position]
    if layout.spec.is_matrix or len(layout.across) < 2:
        return None
    cells = [raw for raw in body.cells(position) if not is_blank(raw)]
    values = sum(_may_be_value(body, raw) for raw in cells if not isinstance(raw, Bad))
    if bare(title) in _DESCRIPTIONS and 2 * values <= len(cells):
        return ""
    if mentions_total(title):
        return (
            ""
            if _sums_the_row(body, position)
            else for_tr("The column {name} is not used, because it looks like a total.")
        )
    # One word in an otherwise empty column may as well be a mistyped quantity.
    is_prose = len(cells) > 1 or (len(cells) == 1 and " " in str(cells[0]).strip())
    if cells and layout.spec is DEMANDS and names_a_moment(title) and not (values or is_valued):
        return ""  # the remarks on an order's details have a better word for it
    if is_prose and not (values or is_valued or any(isinstance(raw, Bad) for raw in cells)):
        return for_tr("The column {name} is not used, because it holds no values of the right kind.")
    if bare(title) in _OTHER_NUMBERS and (bare(title) or title.strip() == "#"):
        return for_tr("The column {name} is not used, because its heading does not look like a name.")
    if layout.spec is DEMANDS and _is_figure(title) and not all(_is_figure(layout.titles[at]) for at in layout.across):
        return for_tr("The column {name} is not used, because its heading does not look like a product's name.")
    is_last = position == layout.across[-1] and len(layout.across) > 2
    across = layout.across if is_last else []
    # Rows that repeat are one coincidence, not many.
    different = {tuple(str(row[at] or "") for at in across) for row in body.rows.values()}
    mixed = sum(sum(map(bool, row)) > 2 for row in different)
    return (
        for_tr("The column {name} is not used, because it is the sum of the others.")
        if mixed > 3 and _sums_the_row(body, position)
        else None
    )


def _may_be_value(body: Body, raw: Raw) -> bool:
    """A mistyped number is still a value, and has to be reported rather than dropped."""
    assert body.layout.spec.wide is not None
    if type(raw) is float or not isinstance(parse_cell(raw, body.layout.spec.wide), Bad):
        return True
    return isinstance(raw, str) and re.match(r"\s*-?[0-9][0-9.,]*(?:\s|$)", raw) is not None


def _remark_on_side_columns(body: Body, names: NameIndex) -> None:
    """What stands beyond a gap may be a side calculation, and nothing but the planner can tell."""
    layout = body.layout
    for before, position in pairwise(layout.across if layout.spec is DEMANDS else ()):
        if position > before + 1 and not layout.titles[position - 1] and layout.titles[position] not in names:
            message = tr("{name} stands apart, and is read as a product. If it is none, move it to another sheet.")
            layout.remark("warning", message.format(name=quoted(layout.titles[position])), layout.header_row, position)


def _sums_the_row(body: Body, position: int) -> bool:
    others = [at for at in body.layout.across if at != position]
    return bool(others) and all(is_sum(row[position], (row[at] for at in others)) for row in body.rows.values())


def _remark_on_unheaded_columns(body: Body) -> None:
    layout = body.layout
    first, last = min(layout.meanings, default=0), max(layout.meanings, default=0)
    for position, title in enumerate(layout.titles[first : last + 2], first):
        if title or position in layout.meanings or layout.spec.wide is None or layout.spec.across is None:
            continue
        cells = [raw for raw in body.cells(position) if not is_blank(raw)]
        if any(not isinstance(parse_cell(raw, layout.spec.wide), Bad) for raw in cells) and not _sums_the_row(
            body, position
        ):
            if layout.transposed:
                message = tr("This row has values and no heading. In the file, type its {kind} here, or clear it.")
            else:
                message = tr(
                    "Column {letter} has values and no heading. In the file, type its {kind} here, or clear it."
                )
            message = message.format(letter=column_letters(position), kind=layout.spec.across.noun)
            layout.remark("error", message, layout.header_row, position)
