"""A cell that holds a formula, with the value that a spreadsheet last gave it."""

from collections.abc import Iterable
from copy import deepcopy
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from mdvrp_desktop.workbook.saving.markup import Budget, MalformedError, child, ensure, name_of
from mdvrp_desktop.workbook.saving.references import BROKEN, Area, Move, area_of, cell_name, shifted
from mdvrp_desktop.workbook.text_cells import number_text, unescaped

if TYPE_CHECKING:
    from mdvrp_desktop.workbook.saving.sheet import Sheet


class Formula:
    __slots__ = ("_f", "_sharers", "broke", "cell", "column", "row", "sheet", "text")

    def __init__(self, sheet: "Sheet", row: int, column: int, cell: Element) -> None:
        """`cell` is without its address."""
        if (element := child(cell, "f")) is None:
            raise MalformedError(f"{cell_name(row, column)} has a formula out of place")
        self.sheet, self.row, self.column, self.cell, self._f = sheet, row, column, cell, element
        self.text = element.text or ""
        """Without `=`, and spelt out even where the file has it once for many cells."""
        self.broke = False
        """This save took away a cell that it reads."""
        self._sharers: list[Formula] = []

    @property
    def place(self) -> str:
        return f"{self.sheet.name}!{cell_name(self.row, self.column)}"

    @property
    def block(self) -> Area | None:
        """The cells that an array formula or a data table fills."""
        return area_of(self._f.get("ref"), self.sheet.name) if self._f.get("t") in ("array", "dataTable") else None

    @property
    def value(self) -> float | str | bool | None:
        stored, kind = child(self.cell, "v"), self.cell.get("t", "n")
        if stored is None or kind == "s":
            return None
        text = stored.text or ""
        if kind != "n":
            return text == "1" if kind == "b" else unescaped(text)
        try:
            return float(text)
        except ValueError:
            return None

    def store(self, value: float | None) -> None:
        self.cell[:] = [part for part in self.cell if name_of(part) not in ("v", "is")]
        for name in ("t", "vm"):
            self.cell.attrib.pop(name, None)
        if value is not None:
            ensure(self.cell, "v", after=["f"]).text = number_text(value)
        self.sheet.touched = True

    def rewrite(self, text: str) -> None:
        if text != self.text:
            self.unshare()
            self.broke |= text.count(BROKEN) > self.text.count(BROKEN)
            self.text = self._f.text = text
            self.sheet.touched = True

    def unshare(self) -> None:
        """Give each cell that shares this formula its own, before one of them changes, moves or goes."""
        for other in self._sharers:
            other._f.text, other._sharers = other.text, []
            for name in ("t", "si", "ref"):
                other._f.attrib.pop(name, None)

    def relocate(self, row: int, column: int, move: Move) -> None:
        self.row, self.column = row, column
        for name in ("ref", "r1", "r2"):
            if old := self._f.get(name):
                new = move.area(old)
                self._f.set(name, new or old)
                if not new and name != "ref":
                    self._f.set(name.replace("r", "del"), "1")  # a data table's input is gone

    def copied_to(self, row: int, column: int) -> "Formula | None":
        """None for one that fills several cells."""
        if (block := self.block) and str(block) != cell_name(self.row, self.column):
            return None
        self.unshare()
        copy = Formula(self.sheet, row, column, deepcopy(self.cell))
        copy.rewrite(shifted(self.text, row - self.row, column - self.column))
        copy.broke = self.broke
        copy.store(None)
        if block:
            copy._f.set("ref", cell_name(row, column))
        return copy


def spell_out(formulas: Iterable[Formula], budget: Budget) -> None:
    """Work out the text of the formulas that a sheet holds once for many cells."""
    groups: dict[str | None, list[Formula]] = {}
    for formula in formulas:
        budget.spend_on(formula.text)
        if formula._f.get("t") == "shared":
            groups.setdefault(formula._f.get("si"), []).append(formula)
    for group in groups.values():
        first = next((formula for formula in group if formula.text), group[0])
        for formula in group:
            formula._sharers = group
            if not formula.text:
                budget.spend_on(first.text)
                formula.text = shifted(first.text, formula.row - first.row, formula.column - first.column)
