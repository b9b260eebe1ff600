"""From what a file holds, or a person types, to a table's cell."""

import re
from datetime import date, datetime, time, timedelta
from math import inf, isfinite, isnan

from mdvrp_desktop.domain.wording import amount, either, exact
from mdvrp_desktop.language import ENGLISH, tr
from mdvrp_desktop.names import fold, quoted, trimmed
from mdvrp_desktop.tables.cells import words
from mdvrp_desktop.tables.cells.conventions import Locale, Percent, UnreadableError
from mdvrp_desktop.tables.cells.hours import hours_in, read_hours
from mdvrp_desktop.tables.cells.moments import END_OF_DAY, read_bare_clock, read_moment
from mdvrp_desktop.tables.cells.numbers import duration_in_column_unit, read_number, written_number
from mdvrp_desktop.tables.cells.text import raw_text
from mdvrp_desktop.tables.cells.units import in_column_unit
from mdvrp_desktop.tables.cells.windows import late_clock_text, read_late_clock, read_window, window_text
from mdvrp_desktop.tables.columns import Column, Kind
from mdvrp_desktop.tables.table import Bad, Cell
from mdvrp_desktop.tables.turkish import local_word, schema_word

_UNKNOWN = Locale()
_HOUR = timedelta(hours=1)
_DURATION_UNITS = ("h", "min", "s")


def parse_cell(raw: object, column: Column, locale: Locale = _UNKNOWN, unit: str | None = None) -> Cell:
    """The cell for a value or a text; `Bad` if it cannot be understood. Parsing a cell again leaves it as it is.

    `unit` is that of a number that names none, where it is not the column's own.
    """
    if raw is None or isinstance(raw, Bad):
        return raw
    if isinstance(raw, str) and not trimmed(raw):
        return None
    try:
        match column.kind:
            case Kind.ID if column.choices:
                return schema_word(raw_text(raw), column.choices) or raw_text(raw)
            case Kind.ID | Kind.TEXT:
                return raw_text(raw)
            case Kind.CHOICE:
                return _choice(raw_text(raw), column)
            case Kind.NUMBER | Kind.WHOLE:
                return _number(raw, column, locale, unit)
            case Kind.TICK:
                return _tick(raw)
            case Kind.MOMENT:
                return _moment(raw, column, locale, unit)
            case Kind.DATE_TIME:
                return _date_and_time(raw, locale)
            case Kind.HOURS:
                return _hours(raw_text(raw))
            case Kind.ANY:
                return _anything(raw)
    except UnreadableError as error:
        return Bad(raw_text(raw), f"{quoted(raw_text(raw))} {error}")


def objection(cell: Cell, column: Column) -> str | None:
    """Why a parsed cell cannot be used, if it cannot."""
    if isinstance(cell, Bad):
        return cell.reason
    if not isinstance(cell, float) or column.kind is Kind.ANY or (cell == inf and column.infinity):
        return None
    if isnan(cell):
        return tr("This is not a number. Type an ordinary number.")
    if not isfinite(cell):
        return tr("This is infinite. Type an ordinary number.")
    if cell < 0 <= column.least:
        message = tr("{column} cannot be negative, and is {value}. Correct the number or clear the cell.")
    elif cell == 0 and column.positive and column.required:
        message = tr("{column} cannot be 0. Type a number above 0.")
    elif cell == 0 and column.positive:
        message = tr("{column} cannot be 0. Type a number above 0, or clear the cell.")
    elif not column.least <= cell <= column.most and column.infinity:
        message = tr("{value} is out of range for {column}. Type a number from {least} to {most}, or “{word}”.")
    elif not column.least <= cell <= column.most:
        message = tr("{value} is out of range for {column}. Type a number from {least} to {most}.")
    elif column.positive and cell < 1e-6:
        message = tr("{value} is too small for {column}. Type a larger number.")
    elif column.kind is Kind.WHOLE and not cell.is_integer():
        message = tr("{value} is not a whole number. Round it.")
    else:
        return None
    span = {"least": amount(column.least), "most": amount(column.most), "word": local_word(column.infinity)}
    return message.format(column=column.title, value=exact(cell), **span)


def _choice(text: str, column: Column) -> str:
    key = fold(text)
    for choice in column.choices:
        if key == fold(choice) or key in words.CHOICES.get(choice, ()):
            return choice
    if found := schema_word(text, column.choices):
        return found
    message = tr("is not one of the choices for {column}. Type {choices}.")
    raise UnreadableError(message.format(column=column.title, choices=either(list(map(local_word, column.choices)))))


def _hours(text: str) -> str | None:
    return hours_in(text, ENGLISH) if fold(text).strip("-") and read_hours(text) else None


def _number(raw: object, column: Column, locale: Locale, unit: str | None) -> float | None:
    if isinstance(raw, str):
        if fold(raw) in words.INFINITE.get(column.infinity, ()):
            return inf
        # Accountants' formats show 0 as a dash, so it cannot stand for a blank whose default is something else.
        if not fold(raw).strip("-") and not column.default:
            return None
        return read_number(raw, column, locale, unit)
    if isinstance(raw, Percent) and column.unit == "%":
        return float(f"{raw * 100:.15g}")
    if isinstance(raw, int | float) and not isinstance(raw, bool):
        return in_column_unit(float(raw), unit, column)
    if isinstance(raw, time | timedelta) and column.unit in _DURATION_UNITS:
        return duration_in_column_unit(since_midnight(raw) / _HOUR, column)
    if isinstance(raw, date | time | timedelta):
        raise UnreadableError(tr("is a date or a time, not a number. Format the cell as a number and type it again."))
    raise UnreadableError(tr("is not a number. Type a number."))


def since_midnight(clock: time | timedelta) -> timedelta:
    if isinstance(clock, timedelta):
        return clock
    return timedelta(days=1) if clock == END_OF_DAY else datetime.combine(date.min, clock) - datetime.min


def _tick(raw: object) -> bool | None:
    key = fold(raw_text(raw))
    if key not in words.TICKED and key not in words.UNTICKED:
        raise UnreadableError(tr("is not clearly a yes or a no. Type x for yes, or leave the cell blank for no."))
    return key in words.TICKED or None


def _moment(raw: object, column: Column, locale: Locale, unit: str | None) -> Cell:
    if isinstance(raw, date) and raw.year == 1900:  # how a spreadsheet holds a time from 24:00 on
        raw = (raw if isinstance(raw, datetime) else datetime.combine(raw, time())) - datetime(1899, 12, 31)
    if isinstance(raw, timedelta):
        if raw > timedelta(days=1) and locale.late_clock:
            return late_clock_text(raw)
        if not timedelta() <= raw <= timedelta(days=1):
            return raw / _HOUR
        return END_OF_DAY if raw.days else (datetime.min + raw).time()
    if isinstance(raw, time):
        return raw
    if isinstance(raw, date) or _serial_date(raw):
        return _date_and_time(raw, locale)
    if isinstance(raw, str) and fold(raw).strip("-"):
        if (clock := read_bare_clock(raw, locale)) is not None:
            return clock
        if locale.late_clock and (late := read_late_clock(raw, locale)):
            return late_clock_text(late)
        if written_number(raw) is None:
            if window := read_window(raw, locale):
                return window_text(*window)
            if (moment := read_moment(raw, locale)) is not None:
                # As the next midnight it would look like a date alone, and gain a day.
                is_24 = column.ends_day and isinstance(moment, datetime) and re.search(r"\b24[:.]00(:00)?\s*$", raw)
                return moment - timedelta(seconds=1) if is_24 and isinstance(moment, datetime) else moment
            try:
                return read_number(raw, column, locale)
            except UnreadableError:
                raise UnreadableError(
                    tr(
                        "is not a time. "
                        "Type hours after the plan's start (36), a time (08:30), or a date and time (2026-03-05 14:00)."
                    )
                ) from None
    return _number(raw, column, locale, unit)


def _date_and_time(raw: object, locale: Locale) -> datetime:
    moment = _serial_date(raw) or (read_moment(raw, locale) if isinstance(raw, str) else raw)
    if not isinstance(moment, date) or not 1900 < moment.year < 9000:
        raise UnreadableError(tr("is not a date. Type a date and time, such as 2026-03-05 08:00."))
    return moment.replace(tzinfo=None) if isinstance(moment, datetime) else datetime.combine(moment, time())


def _serial_date(raw: object) -> datetime | None:
    """A date that has lost its format. Only this century's are taken, which are far above any number of hours."""
    text = raw_text(raw).strip().replace(",", ".")
    if not re.fullmatch(r"[0-9]{5}(?:\.[0-9]+)?", text):
        return None
    moment = datetime(1899, 12, 30) + timedelta(seconds=round(float(text) * 86_400))
    return moment if 2000 <= moment.year < 2100 else None


def _anything(raw: object) -> Cell:
    if isinstance(raw, bool | str | datetime):
        return raw
    if isinstance(raw, int | float):
        return float(raw)
    return datetime.combine(raw, time()) if isinstance(raw, date) else raw_text(raw)
