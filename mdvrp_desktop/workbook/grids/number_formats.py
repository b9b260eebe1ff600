"""The number formats that change what a cell's value means."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

_BUILT_IN_PERCENTS = (9, 10)
_BUILT_IN_CLOCKS = (18, 19, 20, 21, 45, 47)
_LONGEST_CODE = 255  # Excel's own limit
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


class Styles(NamedTuple):
    """The numbers of the cell styles that show a percentage, and of those that show a time without a date."""

    percents: frozenset[int]
    clocks: frozenset[int]

    @classmethod
    def of(cls, formats: Sequence[int], codes: Mapping[int, str]) -> "Styles":
        """`formats` has each style's format, and `codes` the text of those that are not built in."""
        signs = {number: _LITERALS.sub("", code[:_LONGEST_CODE]).lower() for number, code in codes.items() if code}
        percents = {*_BUILT_IN_PERCENTS} - {*signs} | {number for number, code in signs.items() if "%" in code}
        clocks = {*_BUILT_IN_CLOCKS} - {*signs} | {number for number, code in signs.items() if _is_clock(code)}
        return cls(
            frozenset(style for style, number in enumerate(formats) if number in percents),
            frozenset(style for style, number in enumerate(formats) if number in clocks),
        )


def _is_clock(code: str) -> bool:
    return ("h" in code or "s" in code) and "d" not in code and "y" not in code
