"""Tells the planner's own columns in a wide table from its products, terms and nodes."""

from mdvrp_desktop.workbook.cells import parse_cell
from mdvrp_desktop.workbook.cells.term_lists import is_term
from mdvrp_desktop.workbook.columns import Entity
from mdvrp_desktop.workbook.faults import column_letters
from mdvrp_desktop.workbook.grids import Raw
from mdvrp_desktop.workbook.names import bare, bare_set, quoted
from mdvrp_desktop.workbook.reading.body import Body
from mdvrp_desktop.workbook.reading.layout import Known, is_blank, is_numeric
from mdvrp_desktop.workbook.reading.totals import is_sum, is_total_label, mentions_total
from mdvrp_desktop.workbook.tables import Bad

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


def drop_extra_columns(body: Body, known: Known) -> None:
    layout = body.layout
    names = known.of(layout.spec.across)
    for position in layout.across:
        title = layout.titles[position]
        if title in names or (layout.spec.across is Entity.TERM and is_term(title, names)):
            continue
        if is_total_label(title, names) or (mentions_total(title) and _sums_the_row(body, position)):
            del layout.meanings[position]
        elif (
            not layout.spec.is_matrix and len(layout.across) > 1 and (reason := _why_extra(body, position)) is not None
        ):
            del layout.meanings[position]
            if reason:
                message = f"The column {quoted(title)} is not used, because {reason}. If it is a {layout.spec.across}, "
                where = "Products" if layout.spec.across is Entity.PRODUCT else "Incoterms"
                layout.remark(
                    "warning", f"{message}list it in {where} and open the file again.", layout.header_row, position
                )
    _remark_on_unheaded_columns(body)


def _why_extra(body: Body, position: int) -> str | None:
    """None for a column of the table; empty for one that is too plainly not to need a remark."""
    layout = body.layout
    cells = [raw for raw in body.cells(position) if not is_blank(raw)]
    key = bare(layout.titles[position])
    has_values = any(_may_be_value(body, raw, position) for raw in cells)
    if key in _DESCRIPTIONS and (not has_values or all(isinstance(raw, Bad) for raw in cells)):
        return ""
    if cells and not has_values:
        return "it holds no values of the right kind"
    if key in _OTHER_NUMBERS and (key or layout.titles[position].strip() == "#"):
        return "its heading does not look like a name"
    is_last = position == layout.across[-1] and len(layout.across) > 2
    mixed = [row for row in body.rows.values() if sum(bool(row[at]) for at in layout.across) > 2] if is_last else []
    return "it is the sum of the others" if len(mixed) > 3 and _sums_the_row(body, position) else None


def _may_be_value(body: Body, raw: Raw, position: int) -> bool:
    """A mistyped number is still a value, and has to be reported rather than dropped."""
    if isinstance(raw, Bad) or not isinstance(parse_cell(raw, body.layout.column(position)), Bad):
        return True
    return body.layout.spec.across is Entity.PRODUCT and isinstance(raw, str) and is_numeric(raw.split()[0])


def _sums_the_row(body: Body, position: int) -> bool:
    others = [at for at in body.layout.across if at != position]
    return bool(others) and all(is_sum(row[position], (row[at] for at in others)) for row in body.rows.values())


def _remark_on_unheaded_columns(body: Body) -> None:
    layout = body.layout
    first, last = min(layout.meanings, default=0), max(layout.meanings, default=0)
    for position, title in enumerate(layout.titles[first : last + 2], first):
        if title or position in layout.meanings or layout.spec.wide is None:
            continue
        cells = [raw for raw in body.cells(position) if not is_blank(raw)]
        if any(not isinstance(parse_cell(raw, layout.spec.wide), Bad) for raw in cells) and not _sums_the_row(
            body, position
        ):
            name = "This row" if layout.transposed else f"Column {column_letters(position)}"
            message = f"{name} has values and no heading. In the file, type its {layout.spec.across} here, or clear it."
            layout.remark("error", message, layout.header_row, position)
