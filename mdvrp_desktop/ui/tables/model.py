"""One table of the document as a Qt model, with a blank last row to type in."""

from datetime import datetime, time
from math import isfinite
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import fold
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import cell_text, parse_cell
from mdvrp_desktop.tables.columns import Column, Entity, Kind, TableSpec
from mdvrp_desktop.tables.faults import Fault, Severity
from mdvrp_desktop.tables.table import Bad, Cell
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.document import CellAddress, Document
from mdvrp_desktop.ui.plan.table_model import on_two_lines
from mdvrp_desktop.ui.tables import edits
from mdvrp_desktop.ui.tables.clipboard import user_locale
from mdvrp_desktop.ui.tables.sheet import Changes, Sheet

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_ROOT = QModelIndex()
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_HEADING_ROLES = frozenset((Role.DisplayRole.value, Role.TextAlignmentRole.value, Role.ToolTipRole.value))
_NUMERIC = (Kind.NUMBER, Kind.WHOLE, Kind.MOMENT, Kind.DATE_TIME)
_SAMPLED_ROWS = 40
_DAYS_OFFERED = 21
_LONGEST_ROW_HEADING = 18
_ASSUMED = ("Max trips", "Loading (min)", "Service (min)", "Collected")
"""An import tells the planner to fill these in, so they have to be in sight."""


class Look(NamedTuple):
    """All that painting needs of a cell, in one call."""

    text: str
    aside: str = ""
    """The name beside an ID."""
    faint: bool = False
    """A default, or a row that the other tables imply."""
    numeric: bool = False
    tick: bool | None = None
    mark: Severity | None = None


class TableModel(QAbstractTableModel):
    refused = Signal(str)
    columns_changed = Signal()
    refilled = Signal()
    repaint_needed = Signal(object)
    """Some rows, or None for all. `dataChanged` would also reset a cell that is being typed in."""

    def __init__(self, document: Document, spec: TableSpec) -> None:
        super().__init__()
        self.document, self.spec = document, spec
        self.sheet = Sheet(document.tables, spec)
        self.locale = user_locale(document.tables)
        self._chosen: dict[int, bool] = {}
        self._faults: dict[tuple[int | None, int | None], Fault] = {}
        self.names_rows = False
        """The row headings stand in for the first column while it is scrolled out of sight."""
        self.two_line_headings: set[int] = set()
        self._currency = ""
        self._aligned: dict[int, int] = {}
        self.columns = self._shown_columns()
        """The table's column behind each of the model's."""
        self._size = [len(self.sheet.keys) + 1, len(self.columns)]
        self.refresh()

    def refresh(self) -> None:
        """Catches up with the document, keeping the selection and anything that is being typed."""
        document, sheet, faults, columns = self.document, self.sheet, self._faults, self.columns
        faulty_cells = (fault for line in document.faults for fault in line.each)
        own = sorted((f for f in faulty_cells if f.table == self.spec.name), key=lambda fault: fault.is_error)
        self._faults = {(fault.row, fault.column): fault for fault in own}
        currency, self._currency = self._currency, str(document.tables.setting("Currency") or "")
        rows: list[int] | None = []
        if sheet.tables is not document.tables:
            self.sheet, self.locale = Sheet(document.tables, self.spec), user_locale(document.tables)
            rows = self.sheet.rows_changed_since(sheet)
            aligned, self._aligned = self._aligned, {}
            if rows is None or len(rows) > _SAMPLED_ROWS:
                rows = None
            else:
                touched = {c for c in aligned for row in rows if self.sheet.cell(row, c) != sheet.cell(row, c)}
                self._aligned = {c: decimals for c, decimals in aligned.items() if c not in touched}
                rows = None if any(self._column_decimals(c) != aligned[c] for c in touched) else rows
        self.columns = self._shown_columns()
        self._resize(len(self.sheet.keys) + 1, len(self.columns))
        if (currency, columns, sheet.headings) != (self._currency, self.columns, self.sheet.headings):
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)
            self.columns_changed.emit()
            rows = None
        elif self.sheet is not sheet and self.sheet.is_refilled_since(sheet):
            self.refilled.emit()
        if faults != self._faults:
            rows = None
        if rows != []:
            self.repaint_needed.emit(rows)

    def choose_column(self, column: int, shown: bool) -> None:
        self._chosen[column] = shown
        self.refresh()

    def can_hide(self, column: int) -> bool:
        return not self.spec.columns[column].required and not self.sheet.table.is_used(column)

    def look(self, row: int, shown_column: int) -> Look:
        if shown_column >= len(self.columns):
            return Look("")
        sheet, column = self.sheet, self.columns[shown_column]
        cell, kind, fault = sheet.cell(row, column), sheet.column(column, row), self._fault_at(row, column)
        mark = fault.severity if fault else None
        if isinstance(cell, Bad):
            return Look(" ".join(cell.text.split()), mark="error")
        if row >= len(sheet.keys):
            return Look("")
        if kind.kind is Kind.TICK:
            return Look("", tick=cell is True, mark=mark)
        numeric = kind.kind in _NUMERIC or isinstance(cell, float | time | datetime)
        if cell is None:
            default = None if sheet.is_across(column) or sheet.keys[row] is None else kind.default
            return Look(self._text(default, kind, column), faint=True, numeric=numeric, mark=mark)
        aside = sheet.nodes.name_beside(cell) if kind.refers and kind.refers.family is Entity.NODE else ""
        return Look(self._text(cell, kind, column), aside, sheet.is_implied(row, column), numeric, mark=mark)

    def has_choices(self, row: int, shown_column: int) -> bool:
        kind = self.sheet.column(self.columns[shown_column], row)
        return (
            bool(kind.choices or kind.refers or kind.lists)
            or self.offers_days(shown_column)
            or self.holds_hours(shown_column)
        )

    def holds_hours(self, shown_column: int) -> bool:
        return self.spec is schema.NODES and self.columns[shown_column] == self.spec.index("Hours")

    def offers_days(self, shown_column: int) -> bool:
        is_time = self.sheet.column(self.columns[shown_column]).kind is Kind.MOMENT
        return is_time and self.spec is schema.DEMANDS and isinstance(self.sheet.tables.setting("Plan start"), datetime)

    def days(self, column: int) -> list[str]:
        """The plan's first weeks, as they would be typed."""
        start, kind = self.sheet.tables.setting("Plan start"), self.sheet.column(column)
        assert isinstance(start, datetime)
        days = (start.toordinal() + number for number in range(_DAYS_OFFERED))
        return [self._typed(datetime.fromordinal(day), kind) for day in days if day <= datetime.max.toordinal()]

    def heading(self, shown_column: int) -> str:
        column = self.columns[shown_column]
        name, title, kind = self.sheet.headings[column], self.sheet.title(column), self.sheet.column(column)
        says_its_unit = kind.unit == "°" or "hours" in name or (kind.unit != "money" and kind.unit in name.lower())
        unit = "" if self.sheet.is_across(column) or says_its_unit else self.unit(kind)
        return f"{title} ({unit})" if unit else title

    def unit(self, kind: Column) -> str:
        return self._currency if kind.unit == "money" else "" if kind.kind is Kind.MOMENT else local_word(kind.unit)

    def set_cells(self, changes: Changes, text: str) -> None:
        if changes:
            try:
                self.apply(edits.set_cells(self.sheet, changes), text, *min(changes))
            except edits.RefusedError as refusal:
                self.refused.emit(str(refusal))

    def apply(self, edit: edits.Edit, text: str, row: int | None = None, column: int | None = None) -> None:
        if edit.tables is not self.document.tables:
            self.document.set_tables(edit.tables, text, CellAddress(self.spec.name, row, column), edit.renames)
            self.refresh()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._size[0]

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._size[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid() or index.column() >= len(self.columns):
            return None
        row, column = index.row(), self.columns[index.column()]
        if role in (Role.EditRole, Role.AccessibleTextRole):
            return self._typed(self.sheet.cell(row, column), self.sheet.column(column, row))
        if role == Role.DisplayRole:
            return self.look(row, index.column()).text
        return formatting.tooltip(self.explanation(row, column)) if role == Role.ToolTipRole else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value == self.data(index, Role.EditRole):
            return False
        row, column = index.row(), self.columns[index.column()]
        kind = self.sheet.column(column, row)
        if kind.kind is Kind.CHOICE and value.strip():
            begun = [choice for choice in kind.choices if fold(local_word(choice)).startswith(fold(value))]
            value = begun[0] if len(begun) == 1 else value
        text = tr("Edit {0}").format(self.spec.title)
        self.set_cells({(row, column): parse_cell(value, kind, self.locale)}, text)
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role not in _HEADING_ROLES:
            return None
        if orientation == Qt.Orientation.Vertical:
            return self.row_heading(section) if role == Role.DisplayRole else None
        if section >= len(self.columns):
            return None
        if role == Role.DisplayRole:
            return on_two_lines(self.heading(section)) if section in self.two_line_headings else self.heading(section)
        column = self.columns[section]
        if role == Role.TextAlignmentRole:
            kind = self.sheet.column(column).kind
            side = Qt.AlignmentFlag.AlignRight if kind in _NUMERIC else Qt.AlignmentFlag.AlignLeft
            return (Qt.AlignmentFlag.AlignHCenter if kind is Kind.TICK else side) | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ToolTipRole:
            fault = self._faults.get((None, column))
            name = self.sheet.nodes.name_beside(self.sheet.headings[column]) if self.spec.is_matrix else ""
            return formatting.tooltip(fault.message if fault else name or tr(self.sheet.column(column).help))
        return None

    def row_heading(self, row: int) -> str:
        if row >= len(self.sheet.keys):
            return "+"
        key = self.sheet.keys[row]
        if not self.names_rows or not isinstance(key, str):
            return str(row + 1)
        name = "" if self.spec.is_matrix or self.sheet.node_at(row) != key else self.sheet.nodes.name_beside(key)
        return _shortened(name or self._typed(key, self.sheet.column(0)))

    def explanation(self, row: int, column: int) -> str:
        """What is wrong with a cell; else, in Settings, what it is for."""
        cell, fault = self.sheet.cell(row, column), self._fault_at(row, column)
        if fault or isinstance(cell, Bad):
            return cell.reason if isinstance(cell, Bad) else fault.message if fault else ""
        return tr(self.sheet.column(1, row).help) if self.spec is schema.SETTINGS else ""

    def _fault_at(self, row: int, column: int) -> Fault | None:
        if not self._faults:
            return None
        return self._faults.get((row, column)) or (self._faults.get((row, None)) if column == 0 else None)

    def _text(self, cell: Cell, kind: Column, column: int) -> str:
        if cell is None:
            return ""
        if isinstance(cell, float) and isfinite(cell):
            return formatting.number(cell, max(self._column_decimals(column), self._decimals(cell)), trim=False)
        return " ".join(self._typed(cell, kind).split())

    def _typed(self, cell: Cell, kind: Column) -> str:
        """An order's date stands alone: in Due it means the day's end, which 00:00 would belie."""
        text = cell_text(cell, kind, self.locale)
        return text.removesuffix(" 00:00") if isinstance(cell, datetime) and self.spec is schema.DEMANDS else text

    def _decimals(self, value: float) -> int:
        """Small numbers get as many as it takes not to read as 0."""
        if value.is_integer():
            return 0
        most = 10 if abs(value) < 0.01 else 2 if self.spec.is_matrix else 4
        return len(f"{value:.{most}f}".rstrip("0").partition(".")[2])

    def _column_decimals(self, column: int) -> int:
        """The same all down a column, so that its digits line up."""
        if column not in self._aligned:
            sampled = 0 if self.spec is schema.SETTINGS else 8 if self.spec.is_matrix else _SAMPLED_ROWS
            rows = range(min(len(self.sheet.keys), sampled))
            cells = (self.sheet.cell(row, column) for row in rows)
            self._aligned[column] = min(4, max((self._decimals(c) for c in cells if isinstance(c, float)), default=0))
        return self._aligned[column]

    def _shown_columns(self) -> list[int]:
        """A column that has held something stays, so that clearing it does not make it vanish."""
        table, specs = self.sheet.table, self.spec.columns
        faulty = {column for _, column in self._faults}
        unseen = [column for column in range(len(specs)) if not self._chosen.get(column)]
        self._chosen.update((column, True) for column in unseen if column in faulty or table.is_used(column))
        flat = self.spec is schema.NODES and self._chosen.get(self.spec.index("X"), False)
        usual = [column.core and not (flat and column.unit == "°") for column in specs]
        if not self.document.tables[schema.IMPORT_COLUMNS].is_empty:
            usual = [is_usual or column.name in _ASSUMED for is_usual, column in zip(usual, specs, strict=True)]
        shown = [c for c in range(len(self.sheet.headings)) if c >= len(specs) or self._chosen.get(c, usual[c])]
        if self.spec is schema.DEMANDS:  # An order's terms, dates and note would push its quantities out of sight.
            shown.sort(key=range(self.spec.index("Order") + 1, len(specs)).__contains__)
        return shown

    def _resize(self, rows: int, columns: int) -> None:
        steps = (
            (rows, self.beginInsertRows, self.endInsertRows, self.beginRemoveRows, self.endRemoveRows),
            (columns, self.beginInsertColumns, self.endInsertColumns, self.beginRemoveColumns, self.endRemoveColumns),
        )
        for axis, (new, begin_insert, end_insert, begin_remove, end_remove) in enumerate(steps):
            old = self._size[axis]
            if new != old:
                (begin_insert if new > old else begin_remove)(_ROOT, min(old, new), max(old, new) - 1)
                self._size[axis] = new
                (end_insert if new > old else end_remove)()


def _shortened(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_ROW_HEADING else f"{line[: _LONGEST_ROW_HEADING - 1]}…"
