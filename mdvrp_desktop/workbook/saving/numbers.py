"""A sheet's plain numbers, held as the XML that they are. As openpyxl's cells, a million take 15 s to load and save."""

import re
from collections import defaultdict
from collections.abc import Iterator

from openpyxl.utils import column_index_from_string

from mdvrp_desktop.workbook.saving.references import Move

_NUMBER = re.compile(r'<c r="([A-Z]{1,3})(\d+)"((?: s="\d+"| t="n")*><v>-?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?</v></c>)')
_UNADDRESSED_CELL = re.compile(r'<c(?! r=")[\s>/]')
_STYLE_AND_VALUE = re.compile(r'(?:.* s="(\d+)")?.*<v>(.*)</v>')


class Numbers:
    def __init__(self) -> None:
        self.rows: dict[int, dict[int, str]] = defaultdict(dict)
        """By row and column, what follows the address in the cell's XML."""

    def lift(self, xml: bytes) -> bytes:
        """Take the numbers out of a sheet's XML, and return the rest."""
        text = xml.decode(errors="surrogateescape")
        if _UNADDRESSED_CELL.search(text):  # its place depends on the cells before it
            return xml

        def take(cell: re.Match[str]) -> str:
            letters, row, rest = cell.groups()
            self.rows[int(row)][column_index_from_string(letters)] = rest
            return ""

        return _NUMBER.sub(take, text).encode(errors="surrogateescape")

    def add(self, row: int, column: int, value: float) -> None:
        self.rows[row][column] = f"><v>{number_text(value)}</v></c>"

    def get(self, row: int, column: int) -> tuple[int, float] | None:
        """The cell's style number and value, if it is held here."""
        found = _STYLE_AND_VALUE.match(self.rows.get(row, {}).get(column, ""))
        return (int(found[1] or 0), float(found[2])) if found else None

    def places(self) -> Iterator[tuple[int, int]]:
        return ((row, column) for row, cells in self.rows.items() for column in cells)

    def follow(self, move: Move) -> None:
        columns = {column: move.columns.line(column) for column in set().union(*self.rows.values())}
        old, self.rows = self.rows, defaultdict(dict)
        for row, cells in old.items():
            if new_row := move.rows.line(row):
                self.rows[new_row] = {new: rest for column, rest in cells.items() if (new := columns[column])}


def number_text(value: float) -> str:
    """With every digit, so that it is read back as the same number."""
    return str(value).removesuffix(".0")
