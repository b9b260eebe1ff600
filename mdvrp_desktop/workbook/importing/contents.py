"""What the cells of a column look like, whatever its heading says."""

import re
from collections.abc import Callable
from datetime import date
from functools import cached_property

from mdvrp_desktop.geo.town_address import country_code
from mdvrp_desktop.geo.town_search import search_exactly
from mdvrp_desktop.geo.towns import Town
from mdvrp_desktop.names import NameIndex, bare_set, fold, plain, trimmed
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import Locale, parse_cell, raw_text
from mdvrp_desktop.tables.cells.term_lists import is_term, split_terms
from mdvrp_desktop.tables.cells.units import unit_named
from mdvrp_desktop.tables.cells.words import UNTICKED
from mdvrp_desktop.tables.columns import Column, Kind
from mdvrp_desktop.tables.table import Bad
from mdvrp_desktop.workbook.grids import Grid, Raw
from mdvrp_desktop.workbook.reading.coordinates import read_pair
from mdvrp_desktop.workbook.reading.layout import filled_rows, is_blank

_SAMPLE_ROWS, _MOST_LOOKED_UP = 120, 30
_HOME = "TR"
_ANY_LOCALE = Locale(",", True)
_DATE, _NUMBER = Column("", Kind.DATE_TIME, ""), Column("", Kind.NUMBER, "")
_TYPE = schema.NODES.columns[schema.NODES.index("Type")]
_ERP_UNITS = {"pal": "pallets", "pl": "pallets", "st": "units", "pce": "units", "to": "t", "kl": "boxes"}
_COMPANY_WORDS = bare_set(
    "ltd, şti, aş, san, tic, ticaret, inşaat, yapı, market, gıda, pazarlama, gmbh, srl, sa, ood, eood, inc, llc, co, "
    "bv, spa, plc, trading, limited"
)
_ENDED = re.compile(
    r"\b(?:iptal|cancel|reject|red\b|reddedil|kapali|kapan|kapatil|closed|complete|tamamlan|deleted|silin|void|"
    r"delivered|shipped|invoiced|faturalan|sevk edildi|teslim edildi)"
)
_NOT_YET = re.compile(r"\b(?:not|part|partly|partial|partially|kismi|kismen|degil)\b|m[ae]di\b|m[ae]mis\b")


def unit_meant(text: str) -> str | None:
    return unit_named(text) or _ERP_UNITS.get(plain(text))


def is_ended(status: str) -> bool:
    """Cancelled, closed or delivered."""
    return bool(_ENDED.search(plain(status))) and not _NOT_YET.search(plain(status))


def is_raised(flag: str) -> bool:
    """In a column such as Cancelled, anything but a no: a tick, a date or a reason."""
    return bool(fold(flag)) and fold(flag) not in UNTICKED and not re.search(r"degil|\bnot\b|acik|open", plain(flag))


def as_moment(raw: Raw) -> Raw:
    """SAP writes a date as 20261221, and no date as zeros."""
    text = trimmed(raw_text(raw))
    if re.fullmatch(r"0{8}|00[./]00[./]0000", text):
        return ""
    return f"{text[:4]}-{text[4:6]}-{text[6:]}" if re.fullmatch(r"20[0-9]{2}[01][0-9][0-3][0-9]", text) else raw


def number_in(raw: Raw) -> float | None:
    cell = parse_cell(raw, _NUMBER, _ANY_LOCALE)
    return cell if isinstance(cell, float) else None


def is_date(raw: Raw) -> bool:
    if isinstance(raw, date):
        return True
    raw = as_moment(raw)
    is_written = isinstance(raw, str) and re.search(r"20[0-9]{2}|[0-9][./][0-9]+[./][0-9]{2}\b", raw) is not None
    return (
        is_written and not re.fullmatch(r"[0-9]{5}", str(raw)) and isinstance(parse_cell(raw, _DATE, _ANY_LOCALE), date)
    )


def _town_named(text: str) -> Town | None:
    return search_exactly(text, _HOME).sure if len(text) > 2 and not re.search("[0-9]", text) else None


class Contents:
    """Each property is the share of the filled cells that are so."""

    def __init__(self, column: list[Raw]) -> None:
        self.column = column
        self.cells = [raw for raw in column if not is_blank(raw) and not isinstance(raw, Bad)]

    def share(self, test: Callable[[Raw], object]) -> float:
        return sum(bool(test(raw)) for raw in self.cells) / max(len(self.cells), 1)

    def text_share(self, test: Callable[[str], object]) -> float:
        texts = [trimmed(raw) if isinstance(raw, str) else "" for raw in self.cells[:_MOST_LOOKED_UP]]
        return sum(bool(text and test(text)) for text in texts) / max(len(texts), 1)

    def readable_as(self, column: Column) -> float:
        read = as_moment if column.kind is Kind.MOMENT else lambda raw: raw
        return self.share(lambda raw: not isinstance(parse_cell(read(raw), column, _ANY_LOCALE), Bad))

    def determines(self, other: "Contents") -> bool:
        """As an order's number does its customer."""
        pairs = {(a, b) for a, b in zip(self.column, other.column, strict=True) if not (is_blank(a) or is_blank(b))}
        return len(pairs) == len({first for first, _ in pairs})

    @cached_property
    def values(self) -> list[float]:
        return [value for raw in self.cells if not is_date(raw) and (value := number_in(raw)) is not None]

    @cached_property
    def numbers(self) -> float:
        return len(self.values) / max(len(self.cells), 1)

    @cached_property
    def dates(self) -> float:
        return self.share(is_date)

    @cached_property
    def distinct(self) -> float:
        return len(set(self.cells)) / max(len(self.cells), 1)

    @cached_property
    def codes(self) -> float:
        """Such as SO-1001, 120.01.005 or 4500012345."""
        return self.share(lambda raw: re.fullmatch(r"(?=.*[0-9])[\w./-]{5,}|[^\W\d]+-?[0-9]+", raw_text(raw).strip()))

    @cached_property
    def wordy(self) -> float:
        return max(1 - self.numbers - self.dates - self.codes, 0)

    @cached_property
    def towns(self) -> float:
        return self.text_share(_town_named)

    @cached_property
    def provinces(self) -> float:
        return self.text_share(lambda text: (town := _town_named(text)) and fold(town.region) == fold(text))

    @cached_property
    def countries(self) -> float:
        return self.text_share(country_code)

    @cached_property
    def terms(self) -> float:
        none = NameIndex()
        return self.text_share(lambda text: any(is_term(term, none) for term in split_terms(text, none)))

    @cached_property
    def units(self) -> float:
        return self.text_share(lambda text: (unit := unit_meant(text)) and not unit.isupper() and unit != "trucks")

    @cached_property
    def companies(self) -> float:
        return self.text_share(lambda text: _COMPANY_WORDS & set(plain(text).replace(".", "").split()))

    @cached_property
    def types(self) -> float:
        return self.text_share(lambda text: isinstance(parse_cell(text, _TYPE), str))

    @cached_property
    def pairs(self) -> float:
        return self.text_share(read_pair)

    def are_degrees(self, most: float) -> bool:
        is_fine = sum(round(value, 1) != value for value in self.values) > 0.6 * len(self.values)
        return self.numbers > 0.9 and is_fine and all(abs(value) <= most for value in self.values)


def contents_of(grid: Grid, header_row: int) -> list[Contents]:
    rows = [grid.rows[row] for row in filled_rows(grid, header_row + 1, _SAMPLE_ROWS)]
    return [Contents([row[column] for row in rows]) for column in range(grid.width)]
