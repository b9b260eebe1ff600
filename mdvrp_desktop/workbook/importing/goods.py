"""The goods of order lines: their products, their unit, and what one unit weighs and is worth."""

import re
from collections import Counter
from collections.abc import Sequence
from math import isclose

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, capitalised, fold
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells.units import unit_named
from mdvrp_desktop.tables.table import Cell, Table
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.workbook.importing import fields as f
from mdvrp_desktop.workbook.importing.contents import unit_meant
from mdvrp_desktop.workbook.importing.lines import Line
from mdvrp_desktop.workbook.importing.mapping import ImportMapping
from mdvrp_desktop.workbook.importing.matching import unit_of
from mdvrp_desktop.workbook.importing.review import Account, some

_SPACE, _KG, _VALUE = "Space per unit", "Kg per unit", "Value per unit"
_PER_UNIT = {_SPACE: f.VOLUME, _KG: f.WEIGHT, _VALUE: f.VALUE}
_ALIKE = 0.02


class Goods:
    def __init__(self, lines: Sequence[Line], mapping: ImportMapping, known: NameIndex, account: Account) -> None:
        self._mapping, self._account, self._known = mapping, account, known
        self._spellings: dict[str, str] = {}
        self._rates: dict[str, dict[str, list[float]]] = {}
        self._is_named = mapping.has(f.PRODUCT, f.PRODUCT_NAME)
        self._measure = next((name for name in f.GOODS if mapping.has(name)), f.QUANTITY)
        at = mapping.position(self._measure)
        self._title = "" if at is None else mapping.titles[at]
        headed = {f.WEIGHT: "kg", f.VOLUME: "m³"}.get(self._measure) or unit_word(self._title)
        # A column of units belongs to a plain quantity, and not to one headed Pallets.
        self._units = {line.row: headed or _unit_in(line) for line in lines}
        units = Counter(filter(None, self._units.values()))
        self.unit = units.most_common(1)[0][0] if len(units) == 1 else ""
        if len(units) > 1:
            message = tr(
                "The quantities are in {units}, and each counts as 1 against a truck's capacity. "
                "Give each product its Space per unit in Products."
            )
            account.warn(message.format(units=some(map(local_word, units))))
        self._codes: dict[str, set[str]] = {}
        self._units_of: dict[str, set[str]] = {}
        for line in lines:
            self._codes.setdefault(fold(line.text(f.PRODUCT_NAME)), set()).add(fold(line.text(f.PRODUCT)))
            self._units_of.setdefault(fold(line.text(f.PRODUCT, f.PRODUCT_NAME)), set()).add(self._units[line.row])
        weights = [rate for line in lines if (rate := self._rate(line, f.WEIGHT)) is not None]
        # Without products, only a weight that is carried as goods of its own can differ from order to order.
        self._weighs_apart = not self._is_named and bool(weights) and not _are_alike(weights)

    def of(self, line: Line) -> dict[str, Cell]:
        """The amount of each product."""
        goods = {self._spelt(title): cell for title, cell in line.across.items()}
        if (amount := line.cells.get(self._measure)) is not None:
            product = self._product(line)
            goods[product] = amount
            rates = self._rates.setdefault(product, {})
            for name, total in _PER_UNIT.items():
                rate = line.cells.get(name, self._rate(line, total))
                if isinstance(rate, float) and rate > 0 and not (name == _KG and self._weighs_apart):
                    rates.setdefault(name, []).append(rate)
        if self._weighs_apart and (weight := line.cells.get(f.WEIGHT)) is not None:
            goods[product := self._spelt(tr("Weight (kg)"))] = weight
            self._rates[product] = {_SPACE: [0.0], _KG: [1.0]}
        return goods

    def products(self) -> Table:
        """Of different weights or volumes the largest is taken, so that no truck is overloaded."""
        rows, uneven = [], []
        for product, rates in self._rates.items():
            cells = {name: sum(each) / len(each) if name == _VALUE else max(each) for name, each in rates.items()}
            uneven += [product] * any(not _are_alike(each) for name, each in rates.items() if name != _VALUE)
            if cells and cells != {_SPACE: 1.0}:
                values = (cells.get(column.name) for column in schema.PRODUCTS.columns[1:])
                rows.append([product, *(value and float(f"{value:.10g}") for value in values)])
        if uneven:
            sentence = tr("The lines of {products} differ in weight or volume per unit. The largest is taken.")
            self._account.details.append(sentence.format(products=some(uneven)))
        if self._weighs_apart:
            self._account.details.append(tr("Each order's weight stands in a column of its own, and takes no space."))
        return Table.new(schema.PRODUCTS, rows=rows)

    def _rate(self, line: Line, total: str) -> float | None:
        whole, amount = line.cells.get(total), line.cells.get(self._measure)
        return whole / amount if isinstance(whole, float) and isinstance(amount, float) and amount > 0 else None

    def _product(self, line: Line) -> str:
        """Its name, which drivers can read, unless the workbook knows it by its code."""
        code, name = line.text(f.PRODUCT), line.text(f.PRODUCT_NAME)
        if not (code or name):
            measures = {f.WEIGHT: tr("Weight (kg)"), f.VOLUME: tr("Volume (m³)")}
            name = measures.get(self._measure) or capitalised(self._units[line.row] or tr("Units"))
            return self._spelt(tr("Other goods") if self._is_named else name)
        if code and (code in self._known or not name):
            name = code
        elif code and (len(self._codes[fold(name)] - {""}) > 1 or f"{name} ({code})" in self._known):
            name = f"{name} ({code})"
        unit = self._units[line.row]
        is_mixed = unit and len(self._units_of[fold(code or name)] - {""}) > 1
        return self._spelt(f"{name} ({unit})" if is_mixed else name)

    def _spelt(self, name: str) -> str:
        return self._spellings.setdefault(fold(name), self._known.find(name) or name)


def unit_word(title: str) -> str:
    """The planner's own word for the unit in a heading, where that is a whole word: “palet”, but not “PLT”."""
    unit = unit_of(title) or ""
    words = (_lower(word) for word in re.findall(r"[^\W\d_]{4,}", title) if unit_named(word) == unit)
    return next((word for word in words if not unit.startswith(word)), unit) if not unit.isupper() else ""


def is_same_unit(first: str, second: str) -> bool:
    return (unit_meant(first) or fold(first)) == (unit_meant(second) or fold(second))


def _unit_in(line: Line) -> str:
    text = line.text(f.UNIT)
    return (unit_word(text) or unit_meant(text) or _lower(text)) if text else ""


def _lower(word: str) -> str:
    return word.replace("İ", "i").lower()


def _are_alike(rates: Sequence[float]) -> bool:
    return isclose(min(rates), max(rates), rel_tol=_ALIKE)
