"""Numbers written as text, with either decimal mark, thousands separators and units."""

import re
from typing import NamedTuple

from mdvrp_desktop.domain.wording import exact, fixed
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import plain
from mdvrp_desktop.tables.cells.conventions import Locale, UnreadableError
from mdvrp_desktop.tables.cells.units import in_column_unit, unit_named
from mdvrp_desktop.tables.columns import Column, Kind
from mdvrp_desktop.tables.turkish import local_word

_PARTS = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>[^0-9.,+-]*)(?P<inner_sign>[-+]?)"
    r"(?P<digits>[0-9.,]+(?:[ '][0-9][0-9.,]*)*)(?P<exponent>e[-+]?[0-9]+)?(?P<after>.*)"
)
_FORMS = {
    decimal: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+"
        rf"|[1-9][0-9]?(?:[{group}][0-9]{{2}})+[{group}][0-9]{{3}})"
        rf"(?:[{decimal}][0-9]*)?"
    )
    for decimal, group in (".,", ",.")
}
_CLOCK = re.compile(r"([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9]))?(?: ?(?:h|sa|saat))?")
_HOURS_AND_MINUTES = re.compile(r"([0-9]{1,4}) ?(?:h|hrs?|hours?|sa|saat) ?([0-5]?[0-9]) ?(?:m|min\w*|dk|dakika)?")
_DECIMAL = r"([0-9]+(?:[.,][0-9]+)?)"
_DEGREES = re.compile(
    rf"([a-z]?) ?(-?){_DECIMAL} ?(?:[°o] ?(?:{_DECIMAL} ?['′] ?(?:{_DECIMAL} ?(?:\"|”|''|′′) ?)?)?)?([a-z]?)"
)
_HEMISPHERES = {"Latitude": {"n": 1, "k": 1, "s": -1, "g": -1}, "Longitude": {"e": 1, "d": 1, "w": -1, "b": -1}}


class Written(NamedTuple):
    values: dict[str, float]
    """By the decimal mark under which the text is a number."""
    unit: str | None

    @property
    def decimal(self) -> str | None:
        """The decimal mark that the text shows to be in use."""
        return next(iter(self.values)) if len(self.values) == 1 else None

    @property
    def is_ambiguous(self) -> bool:
        return len(set(self.values.values())) > 1


def written_number(text: str) -> Written | None:
    text = plain(text).replace("−", "-").lstrip("'")
    negative = text.startswith("(") and text.endswith(")")
    parts = _PARTS.fullmatch(text[1:-1] if negative else text) if len(text) < 100 else None
    if parts is None or not any(map(str.isdigit, parts["digits"])):
        return None
    before, after = parts["before"].strip(), parts["after"].strip()
    negative = negative or "-" in (parts["sign"], parts["inner_sign"], after)
    words = before + ("" if after == "-" else after)
    unit = unit_named(words)
    if (words and unit is None) or (before and unit and not (unit.isupper() or unit == "%")):
        return None
    values = {}
    for mark, form in _FORMS.items():
        if form.fullmatch(parts["digits"]):
            digits = re.sub(f"[^0-9{mark}]", "", parts["digits"]).replace(mark, ".")
            values[mark] = float(("-" if negative else "") + digits + (parts["exponent"] or ""))
    return Written(values, unit) if values else None


def read_number(text: str, column: Column, locale: Locale, unit: str | None = None) -> float:
    """In the column's unit. `unit` is that of a number that names none."""
    if column.unit in ("h", "min", "s") and (hours := _written_duration(text)) is not None:
        return duration_in_column_unit(hours, column)
    written = written_number(text)
    if column.unit == "°" and (written is None or written.unit not in (None, "°")):
        return _degrees(text, column)
    if written is None and column.infinity:
        raise UnreadableError(
            tr("is not a number. Type a number, or “{word}”.").format(word=local_word(column.infinity))
        )
    if written is None:
        raise UnreadableError(tr("is not a number. Type a number."))
    values = {mark: in_column_unit(value, written.unit or unit, column) for mark, value in written.values.items()}
    if not written.is_ambiguous:
        return next(iter(values.values()))
    possible = [value for value in values.values() if _is_possible(value, column)]
    if column.unit == "°" and possible:
        return possible[0]
    if locale.decimal in values:
        return values[locale.decimal]
    if len(possible) == 1:
        return possible[0]
    small, large = sorted(written.values.values(), key=abs)
    as_decimal = exact(small) if len(f"{small:g}".partition(".")[2]) < 3 else fixed(small, 4)
    message = tr("could be {large} or {small}. Type it in one of these two ways.")
    raise UnreadableError(message.format(large=exact(large), small=as_decimal))


def duration_in_column_unit(hours: float, column: Column) -> float:
    if column.unit == "s" or (column.unit == "min" and hours >= 10):
        message = tr("could be hours and minutes, or minutes and seconds. Type a number in {unit}.")
        raise UnreadableError(message.format(unit=local_word(column.unit)))
    return hours if column.unit == "h" else round(hours * 60, 9)


def _is_possible(value: float, column: Column) -> bool:
    return column.least <= value <= column.most and (column.kind is not Kind.WHOLE or value.is_integer())


def _written_duration(text: str) -> float | None:
    match = _CLOCK.fullmatch(plain(text)) or _HOURS_AND_MINUTES.fullmatch(plain(text))
    return sum(int(part or 0) / 60.0**place for place, part in enumerate(match.groups())) if match else None


def _degrees(text: str, column: Column) -> float:
    match = _DEGREES.fullmatch(plain(text))
    if column.name == "Latitude":
        not_degrees = tr("is not a latitude. Type degrees, such as 41.01.")
        swapped = tr("is not a latitude. Check whether Latitude and Longitude are swapped.")
    else:
        not_degrees = tr("is not a longitude. Type degrees, such as 41.01.")
        swapped = tr("is not a longitude. Check whether Latitude and Longitude are swapped.")
    if match is None:
        raise UnreadableError(not_degrees)
    before, minus, *parts, after = match.groups()
    sign = (_HEMISPHERES[column.name] | {"": 1}).get(before + after)
    if sign is None and not any(before + after in letters for letters in _HEMISPHERES.values()):
        raise UnreadableError(not_degrees)
    if sign is None:
        raise UnreadableError(swapped)
    degrees = sum(float((part or "0").replace(",", ".")) / 60.0**place for place, part in enumerate(parts))
    return -degrees if minus or sign < 0 else degrees
