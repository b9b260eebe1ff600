"""What a file's own cells tell of how it writes numbers and dates.

A column settles its own doubtful cells. Failing that its sheet does, and then the other sheets.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, time, timedelta
from typing import TypeVar

from mdvrp_desktop.domain.wording import amount, exact
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import quoted
from mdvrp_desktop.tables.cells import Locale, parse_cell, raw_text
from mdvrp_desktop.tables.cells.moments import shows_bare_clock, shows_day_first
from mdvrp_desktop.tables.cells.numbers import written_number
from mdvrp_desktop.tables.cells.units import bracketed_unit, unit_family
from mdvrp_desktop.tables.cells.windows import moments_in
from mdvrp_desktop.tables.columns import Column, Kind
from mdvrp_desktop.tables.faults import Cause
from mdvrp_desktop.tables.schema import FORMAT_VERSION
from mdvrp_desktop.tables.table import Bad, Cell, Tables
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.workbook.grids import Raw
from mdvrp_desktop.workbook.reading.body import Body

_NUMERIC = (Kind.NUMBER, Kind.WHOLE, Kind.MOMENT, Kind.ANY)
_PLAIN = {mark: re.compile(rf"[0-9]{{1,15}}(?:[{mark}][0-9]{{1,20}})?") for mark in ".,"}
_NOT_PLAIN = re.compile(r"^(?![0-9]+(?:[.,][0-9]+)?$).+$", re.MULTILINE)
_SHOWS_DECIMAL = {
    mark: re.compile(rf"^(?:[0-9]+[{mark}](?:[0-9]{{1,2}}|[0-9]{{4,}})|(?:0|[0-9]{{4,}})[{mark}][0-9]+)$", re.MULTILINE)
    for mark in ".,"
}
T = TypeVar("T")


@dataclass
class _Evidence:
    decimals: set[str] = field(default_factory=set)
    day_first: set[bool] = field(default_factory=set)
    bare_clock: bool = False
    units: Counter[str] = field(default_factory=Counter)

    def add(self, other: "_Evidence") -> None:
        self.decimals |= other.decimals
        self.day_first |= other.day_first
        self.bare_clock |= other.bare_clock
        self.units += other.units


class Conventions:
    def __init__(self, bodies: Sequence[Body], default: Locale | None = None, version: int = FORMAT_VERSION) -> None:
        """`default` is what the planner says, and overrules the evidence."""
        self._plan_start: datetime | None = None
        self._default, self._version = default or Locale(), version
        self._columns: dict[tuple[str, int], _Evidence] = {}
        self._sheets: dict[str, _Evidence] = {}
        self._file = _Evidence()
        for body in bodies:
            layout = body.layout
            sheet = self._sheets[_name(body)] = _Evidence()
            groups = [layout.across] if layout.spec.is_matrix and layout.across else [[at] for at in layout.meanings]
            for positions in groups:
                column = layout.column(positions[0])
                evidence = _evidence_in(body, positions, column)
                self._columns |= {(_name(body), at): evidence for at in positions}
                if column.unit != "°":  # coordinates are pasted from maps, with a point whatever the planner writes
                    sheet.add(evidence)
            self._file.add(sheet)

    def take_plan_start(self, tables: Tables) -> None:
        """It gives the year to dates that have none."""
        start = tables.setting("Plan start")
        self._plan_start = start if isinstance(start, datetime) else None

    def parser(self, body: Body, position: int, column: Column, unit: str | None = None) -> Callable[[Raw], Cell]:
        name = _name(body)
        own = self._columns.get((name, position), _Evidence())
        nearby = (own, self._sheets[name])
        locale = Locale(
            self._default.decimal or _settled(evidence.decimals for evidence in (*nearby, self._file)),
            _settled(evidence.day_first for evidence in (*nearby, self._file))
            if self._default.day_first is None
            else self._default.day_first,
            self._sheets[name].bare_clock,
            self._plan_start,
        )
        is_borrowed = not (self._default.decimal or any(evidence.decimals for evidence in nearby))
        is_number = column.kind in (Kind.NUMBER, Kind.WHOLE) and unit is None
        plain = _PLAIN[locale.decimal] if is_number and locale.decimal and not is_borrowed else None
        rivals = self._rival_units(own, column)

        moments: dict[str, Cell] = {}  # order lines repeat their few dates thousands of times

        def parse(raw: Raw) -> Cell:
            if column.kind is Kind.MOMENT and self._version == 1:
                return _moment_of_format_1(body, position, raw, locale, unit)
            if column.kind is Kind.MOMENT and isinstance(raw, str):
                if raw not in moments:
                    moments[raw] = parse_cell(raw, column, locale, unit)
                return moments[raw]
            if is_number and type(raw) is float:
                return raw
            if not isinstance(raw, str) or column.kind not in _NUMERIC or not raw:
                return parse_cell(raw, column, locale, unit)
            if plain and plain.fullmatch(raw):
                return float(raw.replace(",", "."))
            if is_number and raw.isascii() and raw.isdigit():
                return float(raw)
            cell = parse_cell(raw, column, locale, unit)
            written = written_number(raw) if isinstance(cell, float) and (rivals or is_borrowed) else None
            if written and written.unit in rivals:
                message = tr(
                    "{text} is in {unit}, and other cells are in {other}. "
                    "Nothing is converted: use one unit for them all."
                )
                unit_names = {"unit": local_word(written.unit), "other": local_word(rivals[written.unit])}
                return Bad(raw, message.format(text=quoted(raw), **unit_names))
            if written and written.is_ambiguous and is_borrowed and locale.decimal and column.unit != "°":
                _remark_on_borrowed_mark(body, position, raw, written.values[locale.decimal], locale.decimal)
            return cell

        return parse

    def _rival_units(self, own: _Evidence, column: Column) -> dict[str, str]:
        """For each unit that clashes with a commoner one, that one. Currencies and weights clash across sheets."""
        rivals = {}
        for unit in own.units if column.unit in ("", "money") else ():
            scope = own if unit_family(unit) == "quantity" else self._file
            commonest = next(other for other, _ in scope.units.most_common() if unit_family(other) == unit_family(unit))
            if commonest != unit:
                rivals[unit] = commonest
        return rivals


def remark_on_clashing_headings(bodies: Sequence[Body]) -> None:
    """“Capacity (t)” beside “Quantity (kg)”, or costs in two currencies: nothing converts them."""
    first: dict[str, tuple[str, str, str]] = {}
    for layout in (body.layout for body in bodies if not body.layout.spec.is_matrix):
        for position in layout.meanings:
            title, column = layout.titles[position], layout.column(position)
            unit = bracketed_unit(title) if column.kind is Kind.NUMBER and column.unit in ("", "money") else None
            if unit and (family := unit_family(unit)) != "quantity":
                other_unit, other, sheet = first.setdefault(family, (unit, quoted(title), layout.grid.name))
                if other_unit != unit:
                    message = tr(
                        "This column is in {unit}, and {other} in {sheet} is in {other_unit}. "
                        "Nothing is converted: use one unit."
                    )
                    message = message.format(unit=unit, other=other, sheet=sheet, other_unit=other_unit)
                    layout.remark("warning", message, layout.header_row, position)


def _name(body: Body) -> str:
    return f"{body.layout.spec.name}/{body.layout.grid.name}"


def _moment_of_format_1(body: Body, position: int, raw: Raw, locale: Locale, unit: str | None) -> Cell:
    """It took 25:00 for hours after the start, which is another moment unless the plan starts at midnight."""
    layout, column = body.layout, body.layout.column(position)
    old, new = (parse_cell(raw, column, replace(locale, late_clock=late), unit) for late in (False, True))
    if old == new or isinstance(old, Bad):
        return new
    starts_at_midnight = locale.near is None or locale.near.time() == time()
    if not (starts_at_midnight and isinstance(old, float) and moments_in(new) == (timedelta(hours=old),)):
        message = tr(
            "This is read as {value}, not as a time of day, because this workbook was saved in format 1. "
            "For a time of day, set Format version to 2 in the file's Settings sheet, and open the file again."
        )
        value = (
            tr("{hours} hours after the Plan start").format(hours=amount(old))
            if isinstance(old, float)
            else raw_text(old)
        )
        row = next(at for at, cells in body.rows.items() if cells[position] is raw)
        layout.remark("warning", message.format(value=value), row, position, Cause("late clocks in format 1"))
        layout.held_back = True
    return old


def _evidence_in(body: Body, positions: Sequence[int], column: Column) -> _Evidence:
    evidence = _Evidence()
    if column.kind not in _NUMERIC:
        return evidence
    cells = [raw for row in body.rows.values() for at in positions if type(raw := row[at]) is str and raw]
    if column.kind in (Kind.MOMENT, Kind.ANY):
        evidence.day_first = {order for order in map(shows_day_first, set(cells)) if order is not None}
    if column.kind is Kind.MOMENT:
        evidence.bare_clock = any(map(shows_bare_clock, cells))
        return evidence  # 8.30 may be a time, and says nothing of decimals
    lines = "\n".join(cells)
    evidence.decimals = {mark for mark, form in _SHOWS_DECIMAL.items() if form.search(lines)}
    for text, count in Counter(_NOT_PLAIN.findall(lines)).items():
        if written := written_number(text):
            evidence.decimals.update(written.decimal or "")
            if written.unit and column.unit in ("", "money") and column.kind is Kind.NUMBER:
                evidence.units[written.unit] += count
    return evidence


def _settled(scopes: Iterable[set[T]]) -> T | None:
    """The nearest scope that has any evidence decides, and decides nothing if it has both kinds."""
    found = next(filter(None, scopes), set())
    return next(iter(found)) if len(found) == 1 else None


def _remark_on_borrowed_mark(body: Body, position: int, raw: str, value: float, mark: str) -> None:
    cause = Cause(f"{body.layout.grid.name} borrowed decimals")
    if not any(remark.cause == cause for remark in body.layout.remarks):
        message = tr(
            "Numbers such as {text} are read as {value}, because the other sheets use “{mark}” for decimals. "
            "If that is wrong, retype them."
        )
        message = message.format(text=quoted(raw), value=exact(value), mark=mark)
        row = next(at for at, cells in body.rows.items() if cells[position] == raw)
        body.layout.remark("warning", message, row, position, cause)
