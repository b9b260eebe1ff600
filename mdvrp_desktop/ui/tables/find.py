"""Find, across the tables."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import plain
from mdvrp_desktop.tables.cells import cell_text, parse_cell
from mdvrp_desktop.tables.schema import SPECS
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.ui.actions import make_action, tool_button
from mdvrp_desktop.ui.document import CellAddress
from mdvrp_desktop.ui.formatting import label
from mdvrp_desktop.ui.tables.clipboard import user_locale
from mdvrp_desktop.ui.tables.sheet import Sheet
from mdvrp_desktop.ui.theme import MEDIUM, SMALL


def matches(sheet: Sheet, query: str) -> Iterator[tuple[int, int]]:
    """Text matches in part, whatever its case and accents. A quantity or a distance matches as a whole."""
    wanted, locale, spec = plain(query), user_locale(sheet.tables), sheet.spec
    value = parse_cell(query, spec.wide, locale) if spec.wide else None
    first = len(spec.columns)
    for row in range(len(sheet.keys)):
        for column in range(first):
            cell, kind = sheet.cell(row, column), sheet.column(column, row)
            name = sheet.nodes.name_beside(cell) if kind.refers else ""
            if cell is not None and wanted in plain(f"{cell_text(cell, kind, locale)} {name}"):
                yield row, column
        cells = sheet.table.rows[row].cells if row < len(sheet.table.rows) else ()
        if isinstance(value, float) and value in cells:
            yield from ((row, column) for column in range(first, len(cells)) if cells[column] == value)


def find_next(tables: Tables, names: Sequence[str], start: CellAddress, query: str, step: int) -> CellAddress | None:
    """The match after `start` (step 1), before it (-1) or from it on (0), going round the tables."""
    here, direction = (start.row or 0, start.column or 0), -1 if step < 0 else 1
    for turn in range(len(names) + 1):
        name = names[(names.index(start.table) + direction * turn) % len(names)]
        found = matches(Sheet(tables, SPECS[name]), query)
        for at in found if step >= 0 else reversed(list(found)):
            if turn or (at >= here if step == 0 else at > here if step > 0 else at < here):
                return CellAddress(name, *at)
    return None


class FindBar(QWidget):
    sought = Signal(str, int)
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.field = QLineEdit(placeholderText=tr("Find in the tables"))
        self.field.setAccessibleName(tr("Find in the tables"))
        self.field.textEdited.connect(lambda: self.seek(0))
        self.outcome = label(role="bad")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(MEDIUM, 0, SMALL, SMALL)
        layout.setSpacing(SMALL)
        layout.addWidget(self.field, 1)
        layout.addWidget(self.outcome)
        for action in (
            make_action(self, tr("Previous match"), lambda: self.seek(-1), icon="up"),
            make_action(self, tr("Next match"), lambda: self.seek(1), icon="down"),
            make_action(self, tr("Close"), self._close, icon="close"),
        ):
            layout.addWidget(tool_button(action))
        self.hide()

    def open(self) -> None:
        self.show()
        self.field.setFocus()
        self.field.selectAll()

    def seek(self, step: int) -> None:
        self.outcome.clear()
        if self.field.text().strip():
            self.sought.emit(self.field.text(), step)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._close()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.seek(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        else:
            super().keyPressEvent(event)

    def _close(self) -> None:
        self.hide()
        self.closed.emit()
