"""A table's rows with every cell checked, and the faults that this finds."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import quoted, trimmed
from mdvrp_desktop.tables.cells import objection, parse_cell
from mdvrp_desktop.tables.columns import Column, Kind
from mdvrp_desktop.tables.faults import Cause, Fault, Severity
from mdvrp_desktop.tables.table import Cell, Table


@dataclass
class Checked:
    """Gives a table's cells, and notes a fault for each that cannot be used."""

    table: Table
    faults: list[Fault]

    def note(
        self,
        severity: Severity,
        message: str,
        row: int | None = None,
        column: int | None = None,
        cause: Cause | None = None,
    ) -> None:
        self.faults.append(replace(self.table.fault(severity, message, row, column), cause=cause))

    def cell(self, row: int, position: int) -> Cell:
        """None for a faulty cell, so that checking can go on."""
        cell = self.table.rows[row].cells[position]
        if cell is None:
            return None
        column = self.table.column(position, row)
        cell = parse_cell(cell, column)
        if reason := objection(cell, column):
            remedy = reason.rpartition(". ")[2]
            cause = Cause(f"{self.table.name} {column.name} {remedy}")
            self.note("warning" if column.kind is Kind.TEXT else "error", reason, row, position, cause)
            return None
        return cell

    def records(self) -> Iterator["Record"]:
        """The rows that hold anything."""
        table, lacking = self.table, self._lacking_columns()
        for row, (cells, _) in enumerate(table.rows):
            if cells.count(None) == len(cells):
                continue
            record = Record(self, row)
            for position, column in enumerate(table.spec.columns):
                record.cells[column.name] = None if cells[position] is None else self.cell(row, position)
                is_needed = column.required and record.cells[column.name] is None and position not in lacking
                is_needed = is_needed and not (column.unless and record.is_typed(column.unless))
                if is_needed and parse_cell(cells[position], column) is None:
                    message = tr("{column} is missing. Fill it in, or delete the row.")
                    self.note("error", message.format(column=column.title), row, position)
            yield record

    def _lacking_columns(self) -> set[int]:
        """One fault for a required column that the sheet lacks, rather than one in every row."""
        table, lacking = self.table, set()
        for position, column in enumerate(table.spec.columns):
            is_absent = table.source is not None and table.headings[position].source is None
            other = table.spec.index(column.unless) if column.unless else None
            if other is not None and table.column(other).refers and table.is_used(other):
                continue
            if column.required and is_absent and table.source and table.source.rows and not table.is_used(position):
                message = tr("There is no column headed {column}. Add it.").format(column=column.title)
                self.note("error", f"{message} {tr(column.help)}", None, position)
                lacking.add(position)
        return lacking


@dataclass
class Record:
    checked: Checked
    row: int
    cells: dict[str, Cell] = field(default_factory=dict)

    def text(self, name: str) -> str:
        cell = self.cells[name]
        return trimmed(cell) if isinstance(cell, str) else ""

    def optional(self, name: str) -> float | None:
        cell = self.cells[name]
        return cell if isinstance(cell, float) else None

    def number(self, name: str, blank: float = 0.0) -> float:
        """A blank is the schema's default, or else `blank`."""
        values = (self.cells[name], self.column(name).default)
        return next((value for value in values if isinstance(value, float)), blank)

    def column(self, name: str) -> Column:
        spec = self.checked.table.spec
        return spec.columns[spec.index(name)]

    def is_typed(self, name: str) -> bool:
        """Whether the cell holds anything, even something faulty."""
        table = self.checked.table
        return table.cell(self.row, table.spec.index(name)) is not None

    def error(self, name: str, message: str, cause: Cause | None = None) -> None:
        self.checked.note("error", message, self.row, self.checked.table.spec.index(name), cause)

    def warn(self, name: str, message: str, cause: Cause | None = None) -> None:
        self.checked.note("warning", message, self.row, self.checked.table.spec.index(name), cause)


class Unique:
    """Flags a row whose key an earlier row has."""

    def __init__(self, column: str, remedy: str = "") -> None:
        self._column, self._remedy = column, remedy or tr("Delete one of the rows, or merge them.")
        self._first: dict[object, Record] = {}

    def admits(self, record: Record, key: object) -> bool:
        first = self._first.setdefault(key, record)
        if first is not record:
            table = record.checked.table
            place = table.fault("error", "", first.row, table.spec.index(self._column)).cell
            place = place or tr("row {0}").format(first.row + 1)
            name = record.text(self._column)
            one = tr("{name} is listed twice: here and in {cell}.").format(name=quoted(name), cell=place)
            many = tr("{count} names are listed more than once in {table} ({names}).").replace("{table}", table.title)
            record.error(self._column, f"{one} {self._remedy}", Cause(f"{many} {self._remedy}", name))
        return first is record
