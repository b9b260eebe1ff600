"""Excel's dropdowns, checks and hints for a table's columns, as the schema describes them."""

from collections.abc import Iterable, Mapping, Sequence
from textwrap import shorten
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.columns import Column, Entity, Kind
from mdvrp_desktop.tables.schema import NO, NODES, SETTINGS, VEHICLES, YES
from mdvrp_desktop.tables.table import Table
from mdvrp_desktop.tables.turkish import local_word

_SPARE_ROWS = 5_000
_SPARE_COLUMNS = 50
_LONGEST_TITLE, _LONGEST_HINT = 32, 255  # past these, Excel calls the file damaged
_LISTED_IN = {Entity.NODE: NODES, Entity.VEHICLE: VEHICLES}


def add_validation(
    sheet: Worksheet, table: Table, columns: Sequence[int], rows: Sequence[int], lists: Mapping[str, str]
) -> None:
    """`columns` and `rows` are those of the table that the sheet shows, from A2. `lists` may feed a dropdown."""
    last_row, fixed = len(rows) + _SPARE_ROWS, [index for index in columns if index < len(table.spec.columns)]
    for place, index in enumerate(fixed, start=1):
        letter = get_column_letter(place)
        if table.spec is SETTINGS and table.column(index).kind is Kind.ANY:
            for line, row in enumerate(rows, start=2):
                _add(sheet, table.column(index, row), f"{letter}{line}", f"{letter}{line}", lists)
        else:
            _add(sheet, table.column(index), f"{letter}2", f"{letter}{last_row}", lists)
    if table.spec.wide:
        first, last = get_column_letter(len(fixed) + 1), get_column_letter(len(columns) + _SPARE_COLUMNS)
        _add(sheet, table.spec.wide, f"{first}2", f"{last}{last_row}", lists)


def _add(sheet: Worksheet, column: Column, first: str, last: str, lists: Mapping[str, str]) -> None:
    title, hint = column.title[:_LONGEST_TITLE], shorten(tr(column.help), _LONGEST_HINT, placeholder="…")
    validation = DataValidation(
        allow_blank=True, showInputMessage=True, promptTitle=title, prompt=hint, errorTitle=title
    )
    for name, value in _rule(sheet, column, first, lists).items():
        setattr(validation, name, value)
    validation.showErrorMessage = bool(validation.error)
    validation.add(f"{first}:{last}")
    sheet.add_data_validation(validation)


def _rule(sheet: Worksheet, column: Column, cell: str, lists: Mapping[str, str]) -> dict[str, Any]:
    """A list without an error only suggests."""
    if column.kind is Kind.TICK:
        return {"type": "list", "formula1": _list_of((YES, NO) if sheet.title == SETTINGS.title else "x")}
    if column.choices:
        error = tr("Choose from the list.") if column.kind is Kind.CHOICE else None
        return {"type": "list", "formula1": _list_of(column.choices), "error": error}
    if column.refers and (spec := _LISTED_IN.get(column.refers.family)) and spec.name in lists:
        return {"type": "list", "formula1": f"{lists[spec.name]}!$A$2:$A${_SPARE_ROWS + 1}"}
    if column.kind not in (Kind.NUMBER, Kind.WHOLE):
        return {}
    word = local_word(column.infinity)
    error = " ".join(filter(None, [_wanted(column), word and tr("Or type “{word}”.").format(word=word)]))
    if column.infinity or column.positive:
        check = f"AND(ISNUMBER({cell}),{cell}{'>' if column.positive else '>='}{column.least:g})"
        return {"type": "custom", "formula1": f'OR({check},{cell}="{word}")' if word else check, "error": error}
    kind = "whole" if column.kind is Kind.WHOLE else "decimal"
    return {"type": kind, "formula1": f"{column.least:.0f}", "formula2": f"{column.most:.0f}", "error": error}


def _list_of(words: Iterable[str]) -> str:
    return f'"{",".join(map(local_word, words))}"'


def _wanted(column: Column) -> str:
    if column.least < 0:
        return tr("Type a number from {least} to {most}.").format(least=amount(column.least), most=amount(column.most))
    if column.kind is Kind.WHOLE:
        return tr("Type a whole number above 0.") if column.positive else tr("Type a whole number of 0 or more.")
    return tr("Type a number above 0.") if column.positive else tr("Type a number of 0 or more.")
