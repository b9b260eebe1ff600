"""The parts of the dialog for one imported sheet: the sheet, the codes in a column such as Status, and the outcome."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QGridLayout, QTableWidget, QTableWidgetItem, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import cell_text
from mdvrp_desktop.tables.faults import column_letters, has_errors
from mdvrp_desktop.tables.table import Bad, Table, Tables
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.ui.formatting import label, tooltip
from mdvrp_desktop.ui.tables.clipboard import user_locale
from mdvrp_desktop.ui.theme import SMALL, set_role, stack, theme
from mdvrp_desktop.workbook.importing import Account
from mdvrp_desktop.workbook.importing.mapping import (
    IGNORE,
    VALUE_CHOICES,
    ImportMapping,
    choice_values,
    meaning_title,
    meanings_for,
    sample_rows,
)
from mdvrp_desktop.workbook.importing.problems import one_for_each_cause
from mdvrp_desktop.workbook.reading import Grid

_ROWS, _COLUMNS = 20, 120
"""As much as is shown of a sheet."""
_MOST_VALUES, _VALUES_ACROSS = 12, 4
_MOST_FAULTS = 2
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class _Sample(QTableWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setDefaultSectionSize(140)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)

    def fill(self, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.setRowCount(0)
        self.setColumnCount(0)
        self.setColumnCount(min(len(headings), _COLUMNS))
        self.setRowCount(len(rows))
        self.setHorizontalHeaderLabels([" ".join(heading.split()) for heading in headings[:_COLUMNS]])
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts[: self.columnCount()]):
                self.setItem(row, column, QTableWidgetItem(text))


class ColumnMeanings(_Sample):
    """The top of the sheet, with a dropdown over each column."""

    chosen = Signal(int, str)

    def __init__(self) -> None:
        super().__init__(tr("Your sheet"))
        self.boxes: list[QComboBox] = []

    def show_sheet(self, grid: Grid, mapping: ImportMapping) -> None:
        titles = [f"{column_letters(column)}: {title}" for column, title in enumerate(mapping.titles)]
        self.fill(titles, [[], *sample_rows(grid, mapping, _ROWS)])
        self.setRowHeight(0, self.fontMetrics().height() + 14)
        self.boxes = [QComboBox(maxVisibleItems=16) for _ in range(self.columnCount())]
        meanings = [meaning for meaning in meanings_for(mapping.kind) if meaning != IGNORE]
        for column, box in enumerate(self.boxes):
            box.setAccessibleName(tr("Meaning of column {column}").format(column=titles[column]))
            box.setObjectName("meaning")
            box.addItem(tr("Leave out"), IGNORE)
            for meaning in meanings:
                box.addItem(meaning_title(mapping.kind, meaning), meaning)
            box.activated.connect(lambda _, column=column, box=box: self.chosen.emit(column, box.currentData()))
            self.setCellWidget(0, column, box)

    def show_meanings(self, mapping: ImportMapping) -> None:
        for column, (box, meaning) in enumerate(zip(self.boxes, mapping.meanings, strict=False)):
            box.setCurrentIndex(box.findData(meaning))
            set_role(box, "muted" if meaning == IGNORE else "")
            color = QColor(theme.colors.muted if meaning == IGNORE else theme.colors.text)
            for item in filter(None, (self.item(row, column) for row in range(1, self.rowCount()))):
                item.setForeground(color)


class ChoiceValues(QWidget):
    """Which of the sheet's own words mean Depot or Customer, and which statuses are planned."""

    chosen = Signal(str, str, str)
    """A meaning, a code and its choice."""

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[tuple[str, str], QComboBox] = {}
        self._layout = QGridLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setColumnStretch(2 * _VALUES_ACROSS, 1)

    def show_values(self, grid: Grid, mapping: ImportMapping) -> None:
        values = dict(list(choice_values(grid, mapping).items())[:_MOST_VALUES])
        self.setVisible(bool(values))
        if list(values) != list(self.boxes):
            for child in self.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
                child.hide()
                child.deleteLater()
            self.boxes = {code: self._add_box(index, *code) for index, code in enumerate(values)}
        for code, choice in values.items():
            self.boxes[code].setCurrentIndex(self.boxes[code].findData(choice))

    def _add_box(self, index: int, meaning: str, text: str) -> QComboBox:
        box, name = QComboBox(), tr("{column} “{code}”").format(column=local_word(meaning), code=text[:20])
        for choice in VALUE_CHOICES[meaning]:
            box.addItem(local_word(choice), choice)
        box.setAccessibleName(name)
        box.activated.connect(lambda: self.chosen.emit(meaning, text, box.currentData()))
        row, column = divmod(index, _VALUES_ACROSS)
        self._layout.addWidget(label(name), row, 2 * column, Qt.AlignmentFlag.AlignRight)
        self._layout.addWidget(box, row, 2 * column + 1)
        return box


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.table, self.summary, self.faults = _Sample(tr("What comes in")), label(wrap=True), label(wrap=True)
        stack(self, self.table, self.summary, self.faults, margin=0, spacing=SMALL).setStretch(0, 1)

    def show_account(self, account: Account, tables: Tables) -> None:
        table, locale = account.table or Table.new(schema.NODES), user_locale(tables)
        fixed = len(table.spec.columns)
        columns = [c for c in range(min(len(table.headings), _COLUMNS)) if c >= fixed or table.is_used(c)]
        rows = range(min(len(table.rows), _ROWS))
        texts = [[cell_text(table.cell(row, c), table.column(c, row), locale) for c in columns] for row in rows]
        self.table.fill([table.heading(column) for column in columns], texts)
        for shown, column in enumerate(columns):
            if (heading := self.table.horizontalHeaderItem(shown)) and any(
                isinstance(table.cell(row, column), float) for row in rows
            ):
                heading.setTextAlignment(_RIGHT)
        for row in rows:
            for shown, column in enumerate(columns):
                cell, item = table.cell(row, column), self.table.item(row, shown)
                if item and isinstance(cell, Bad):
                    item.setBackground(QColor(theme.colors.bad_fill))
                    item.setToolTip(tooltip(cell.reason))
                elif item and isinstance(cell, float):
                    item.setTextAlignment(_RIGHT)
        self.summary.setText(" ".join([account.summary, *account.details]))
        faults = one_for_each_cause(account.faults)
        lines = [str(fault) for fault in faults[:_MOST_FAULTS]]
        if len(faults) > _MOST_FAULTS:
            lines.append(
                tr("And {count} more, which you can mend after importing.").format(count=len(faults) - _MOST_FAULTS)
            )
        self.faults.setText("\n".join(lines))
        self.faults.setVisible(bool(lines))
        set_role(self.faults, "bad" if has_errors(faults) else "warning")
