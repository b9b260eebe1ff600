"""Guesses the meaning of each column, if a sheet is of a given kind: by its heading first, and then by its cells."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise

from mdvrp_desktop.names import bare, plain
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.columns import Column, Kind, TableSpec
from mdvrp_desktop.workbook.importing import fields as f
from mdvrp_desktop.workbook.importing.contents import Contents, is_ended, unit_meant
from mdvrp_desktop.workbook.importing.matching import SURE, fits_of, is_other_matter, unit_of, words_of
from mdvrp_desktop.workbook.reading.layout import ACROSS, Known
from mdvrp_desktop.workbook.reading.totals import mentions_total

BY_CONTENTS = 3.0
_DEMAND_WORD = re.compile(r"(?<![a-z])(?:dem|demand|qty|quantity|talep|miktar)(?![a-z])")
_NAME_OF = {"Customer": f.CUSTOMER_NAME, f.SHIP_TO: f.SHIP_TO_NAME, f.PRODUCT: f.PRODUCT_NAME}
_WORDY = (*f.LOCALITY, f.COUNTRY, *_NAME_OF.values(), f.UNIT, "Address")
_SHIPPED = {"ship", "delivery"}
_MOST_COLUMNS, _MOST_MISSPELT = 600, 30
_MINUTES_IN_DAY = 1440
_LEAST_FIXED_COST = 50


@lru_cache(maxsize=5000)
def _is_telling(title: str, spec: TableSpec) -> bool:
    return any(fit.score >= SURE for table in (spec, schema.NODES) for fit in fits_of(title, table).values())


class Meanings:
    def __init__(self, spec: TableSpec, titles: Sequence[str], contents: Sequence[Contents], known: Known) -> None:
        self.spec, self._titles, self._contents, self._known = spec, titles, contents, known
        self._fields = {field.name: field for field in f.fields_of(spec)}
        self.names: dict[int, str] = {}
        self.scores: dict[int, float] = {}
        self.units: dict[int, str | None] = {}
        self._by_headings()
        if spec in (schema.NODES, schema.DEMANDS):
            self._whereabouts()
            self._orders() if spec is schema.DEMANDS else self._places()
            self._minutes()
        elif spec is schema.VEHICLES:
            self._costs()
        else:
            self._key_and_across()

    def at(self, name: str) -> int | None:
        return next((column for column, found in self.names.items() if found == name), None)

    def has(self, *names: str, score: float = 0) -> bool:
        return any(name in names and self.scores[column] >= score for column, name in self.names.items())

    @property
    def evidence(self) -> float:
        """About the number of headings that are understood. The columns of products count as one, at most."""
        across = [score for column, score in self.scores.items() if self.names[column] == ACROSS]
        others = [min(score, 10) for column, score in self.scores.items() if self.names[column] != ACROSS]
        return (sum(others) + max(across, default=0)) / 10

    def _take(self, column: int, name: str, score: float = BY_CONTENTS) -> None:
        self.names[column], self.scores[column], self.units[column] = name, score, unit_of(self._titles[column])

    def _unused(self) -> list[int]:
        titles = enumerate(self._titles[:_MOST_COLUMNS])
        return [
            at
            for at, title in titles
            if at not in self.names and self._contents[at].cells and not is_other_matter(title)
        ]

    def _free(self) -> list[int]:
        """The filled columns whose heading says nothing."""
        return [column for column in self._unused() if not _is_telling(self._titles[column], self.spec)]

    def _first(self, name: str, test: Callable[[Contents], object]) -> None:
        column = None if self.has(name) else next((at for at in self._free() if test(self._contents[at])), None)
        if column is not None:
            self._take(column, name)

    def _by_headings(self) -> None:
        offers = [
            (score, column, name)
            for column, title in enumerate(self._titles[:_MOST_COLUMNS])
            if title not in self._known.of(self.spec.across)
            for name, fit in fits_of(title, self.spec, misspelt=column < _MOST_MISSPELT).items()
            if (score := self._weighed(fit.score, column, self._fields[name])) > 0
        ]
        for column, title in enumerate(self._titles[:_MOST_COLUMNS]):
            if self.spec is schema.VEHICLES and unit_of(title) in ("kg", "t") and self._contents[column].numbers:
                offers = [*(offer for offer in offers if offer[1] != column), (10.0, column, "Max kg")]
        best = {column: score for score, column, _ in sorted(offers)}
        for score, column, name in sorted(offers, key=lambda offer: (-offer[0], offer[1])):
            # A column that has lost its own meaning to another does not fall back on a far-fetched one.
            if column not in self.names and not self.has(name) and score > best[column] - 1.6:
                self._take(column, name, score)

    def _weighed(self, score: float, column: int, field: Column) -> float:
        """The heading's score, with what the cells say for it or against it."""
        cells, words = self._contents[column], words_of(self._titles[column])
        if not cells.cells:
            return score - 4 if score >= SURE else 0
        if field.kind in (Kind.ID, Kind.TEXT):
            is_wrong = cells.dates > 0.5 and field.name not in (f.CANCELLED, "Order")
            is_wrong |= score < SURE and (cells.dates > 0.5 or any(value % 1 for value in cells.values))
            is_wrong |= field.name in _WORDY and cells.numbers > 0.8
            is_wrong |= field.name == f.PAIR and cells.pairs < 0.5
        elif field.name == "Type":
            has_position = any("Latitude" in fits_of(title, self.spec) for title in self._titles)
            is_wrong = not (cells.types > 0.5 or (score >= SURE and has_position and cells.distinct < 1))
        else:
            is_wrong = cells.readable_as(field) < (0.3 if score >= SURE else 0.8)
            is_wrong |= field.kind is Kind.NUMBER and cells.dates > 0.5
        if field.kind is Kind.MOMENT and self.spec is schema.DEMANDS:  # Dates are the order's, and hours the place's.
            are_dates = cells.dates > 0.5 or max(cells.values, default=0) > field.most
            is_of_place = field.name in f.place_fields(self.spec)
            is_wrong |= is_of_place and are_dates
            score -= not (is_of_place or are_dates) and not any("order" in words_of(title) for title in self._titles)
        if is_wrong:
            return 0
        if field.name in f.place_fields(self.spec):
            score += 2 * bool(words & _SHIPPED)
        if bare(self._titles[column]) == "item" and cells.numbers > 0.9:  # SAP's number of the line
            score -= 2
        if self.spec is schema.VEHICLES and field.name == "ID":
            score += cells.distinct - cells.numbers / 2
        return score + 0.3 * (unit_of(self._titles[column]) == "pallets" and field.name in (f.QUANTITY, "Capacity"))

    def _whereabouts(self) -> None:
        where = {column for column, name in self.names.items() if name in (*f.LOCALITY, "Address")}
        shipped = {column for column in where if words_of(self._titles[column]) & _SHIPPED}
        if any(self._is_full(column) for column in shipped):
            for column in where - shipped:  # The buyer's own town is not where the goods go.
                if words_of(self._titles[column]) & {"customer", "sold"}:
                    del self.names[column], self.scores[column]
        if not self.has("Latitude", "Longitude", "X", "Y", f.PAIR):
            free = self._free()
            for first, second in pairwise(free):
                if (
                    second == first + 1
                    and self._contents[first].are_degrees(90)
                    and self._contents[second].are_degrees(180)
                ):
                    self._take(first, "Latitude")
                    self._take(second, "Longitude")
                    break
            else:
                self._first(f.PAIR, lambda cells: cells.pairs > 0.8)
        if self.spec is schema.DEMANDS:
            self._first("Terms", lambda cells: cells.terms > 0.7)
            self._first(f.UNIT, lambda cells: cells.units > 0.9 and self.has(f.QUANTITY))
        self._first("Type", lambda cells: cells.types > 0.9 and self.spec is schema.NODES)
        self._first(f.COUNTRY, lambda cells: cells.countries > 0.9 and not cells.text_share(unit_meant))
        if not self.has(*f.LOCALITY, "Address"):
            towns = [column for column in self._unused() if self._contents[column].towns > 0.6]
            if towns:
                self._take(towns[0], f.TOWN)
            if towns[1:] and towns[1] == towns[0] + 1 and self._contents[towns[1]].provinces > 0.6:
                self._take(towns[1], f.PROVINCE)

    def _is_full(self, column: int) -> bool:
        return 2 * len(self._contents[column].cells) > len(self._contents[column].column)

    def _places(self) -> None:
        if not self.has("ID", "Name"):
            self._first("ID", lambda cells: cells.distinct == 1 and cells.codes > 0.9 and not cells.are_degrees(180))
            self._first("Name", lambda cells: cells.numbers < 0.2 and cells.dates < 0.2)
        if not self.has("ID") and 0 in self._free() and self._contents[0].distinct == 1:
            self._take(0, "ID")

    def _orders(self) -> None:
        for column, title in enumerate(self._titles[1:_MOST_COLUMNS], 1):
            name = _NAME_OF.get(self.names.get(column - 1, ""))
            # A bare Name or Description belongs to the code before it.
            if name and words_of(title) in ({"name"}, {"description"}) and self.at(name) in (None, column):
                self._take(column, name, SURE)
            elif name and words_of(title) == {"name"} and self.has(name) and (self.at(name) or 0) > column:
                del self.names[later := self.at(name) or 0], self.scores[later]
                self._take(column, name, SURE)
        for column in self._unused():  # “Customer” beside “Customer No”
            for key, name in _NAME_OF.items():
                is_key = (fit := fits_of(self._titles[column], self.spec).get(key)) and fit.score >= SURE
                if is_key and self.has(key) and not self.has(name) and self._contents[column].wordy > 0.5:
                    self._take(column, name, SURE)
        self._drop_other_measures()
        self._first(f.STATUS, lambda cells: cells.distinct < 0.5 and cells.text_share(is_ended))
        dates = [column for column in self._free() if self._contents[column].dates > 0.8]
        if dates and not self.has("Due", "Not before") and words_of(self._titles[dates[-1]]) != {"date"}:
            self._take(dates[-1], "Due")
        if not self.has(*f.BUYERS):
            self._first("Customer", lambda cells: cells.numbers < 0.5 and cells.text_share(self._is_customer) > 0.5)
            self._first("Customer", lambda cells: cells.companies > 0.3)
        if not self.has(*f.BUYERS) and self.has(*f.LOCALITY):
            self._first("Customer", lambda cells: cells.numbers + cells.codes + cells.dates < 0.3)
        self._first(f.PRODUCT, lambda cells: cells.text_share(self._known.products.__contains__) > 0.5)
        if self.has(*f.BUYERS) and not self.has(*f.BUYERS, score=SURE):
            self._unnamed_lines()
        if self.has(f.PRODUCT, f.PRODUCT_NAME) and not self.has(*f.GOODS):
            self._first(f.QUANTITY, lambda cells: cells.numbers > 0.8 and cells.codes < 0.5)
        if not self.has(f.PRODUCT, f.PRODUCT_NAME, f.QUANTITY):
            self._across()

    def _drop_other_measures(self) -> None:
        """Beside several quantities, a unit price is not that of a pallet, nor a line's weight that of what is open."""
        at = self.at(f.QUANTITY)
        fits = (fits_of(title, self.spec).get(f.QUANTITY) for title in self._titles[:_MOST_COLUMNS])
        if at is None or sum(fit is not None and fit.score >= SURE for fit in fits) < 2:
            return
        words = words_of(self._titles[at])
        for column, name in list(self.names.items()):
            lacking = words - words_of(self._titles[column])
            is_of_all = "open" in lacking and name in (f.WEIGHT, f.VOLUME, f.VALUE)
            if is_of_all or ("pallet" in lacking and name in (f.UNIT, "Kg per unit", "Value per unit")):
                del self.names[column], self.scores[column]

    def _unnamed_lines(self) -> None:
        """Order lines whose headings say little or nothing."""
        buyer = self._contents[next(column for column, name in self.names.items() if name in f.BUYERS)]
        codes = [at for at in self._free() if self._contents[at].codes > 0.9 and self._contents[at].determines(buyer)]
        codes = [
            at for at in codes if not self._contents[at].dates and not any(v % 1 for v in self._contents[at].values)
        ]
        if codes and not self.has("Order"):
            self._take(max(codes, key=lambda column: self._contents[column].distinct), "Order")
        self._first(f.PRODUCT, lambda cells: cells.numbers + cells.dates < 0.2 and not buyer.determines(cells))
        if not any(self._titles) and not self.has("Latitude"):
            self._first(f.QUANTITY, lambda cells: cells.numbers > 0.8 and cells.codes < 0.5)

    def _is_customer(self, text: str) -> bool:
        return text in self._known.nodes

    def _key_and_across(self) -> None:
        key = self.spec.columns[0]
        self._first(key.name, lambda cells: cells.text_share(self._known.of(key.refers).__contains__) > 0.5)
        if self.spec.wide and not self.has(f.PRODUCT):
            if (column := self.at(self.spec.wide.name)) is not None and len(self._free()) > 0:
                del self.names[column], self.scores[column]
            self._across()
        elif self.spec.wide:
            self._first(self.spec.wide.name, lambda cells: cells.numbers > 0.8)

    def _across(self) -> None:
        """Columns of numbers under the names of products. Beside coordinates, numbers may be anything."""
        products, wide, free = self._known.products, self.spec.wide, set(self._free())
        assert wide is not None
        columns = [
            column
            for column, title in enumerate(self._titles[:_MOST_COLUMNS])
            if title in products or (column in free and title and not mentions_total(title))
            if self._contents[column].readable_as(wide) > 0.6 and column not in self.names
        ]
        named = [at for at in columns if self._titles[at] in products or _DEMAND_WORD.search(plain(self._titles[at]))]
        is_doubtful = self.has("Latitude", "X", f.PAIR, *f.GOODS)
        for column in named if is_doubtful else columns:
            self._take(column, ACROSS, 10 if column in named else 5)

    def _minutes(self) -> None:
        times = [column for column, name in self.names.items() if name in ("Opens", "Closes")]
        latest = max((value for column in times for value in self._contents[column].values), default=0)
        if _MINUTES_IN_DAY / 3 < latest <= _MINUTES_IN_DAY:
            self.units |= {column: self.units[column] or "min" for column in times}

    def _costs(self) -> None:
        for column, title in enumerate(self._titles[:_MOST_COLUMNS]):
            costs = self._contents[column].values
            if bare(title) in ("cost", "maliyet", "price", "fiyat") and costs:
                name = "Fixed cost" if min(costs) >= _LEAST_FIXED_COST else "Cost per km"
                if not self.has(name):
                    self._take(column, name, SURE)
        self._first("ID", lambda cells: cells.numbers < 0.5 and cells.distinct == 1)
