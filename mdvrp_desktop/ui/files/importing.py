"""Import into a table: pick the sheet, correct the guessed meaning of each column, see what comes in."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QRadioButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from mdvrp_desktop.ui.document import Document, Place
from mdvrp_desktop.ui.files.import_views import ChoiceValues, ColumnMeanings, Preview
from mdvrp_desktop.ui.files.workbooks import reporter
from mdvrp_desktop.ui.formatting import label, tell
from mdvrp_desktop.ui.tasks import CancelledError, Task, run_with_progress, wait_for
from mdvrp_desktop.ui.theme import LARGE, MEDIUM
from mdvrp_desktop.workbook import schema
from mdvrp_desktop.workbook.faults import WorkbookError
from mdvrp_desktop.workbook.importing import (
    Imported,
    ImportMapping,
    MappingMemory,
    guess_mapping,
    import_into,
    read_sheets,
)
from mdvrp_desktop.workbook.reading import Grid
from mdvrp_desktop.workbook.tables import Tables


def import_file(path: Path, document: Document, window: QWidget) -> str:
    """Returns a sentence on what came in."""
    try:
        text = window.tr("Reading {0}…").format(path.name)
        sheets = run_with_progress(window, text, lambda task: read_sheets(path, reporter(task)), cancellable=True)
    except CancelledError:
        return ""
    except WorkbookError as error:
        tell(window, window.tr("Cannot import"), str(error))
        return ""
    if not (sheets := [sheet for sheet in sheets if sheet.rows]):
        tell(window, window.tr("Cannot import"), window.tr("{0} is empty.").format(path.name))
        return ""
    dialog = ImportDialog(path.name, sheets, document.tables, window)
    imported = dialog.imported if dialog.exec() else None
    dialog.deleteLater()
    if imported is None:
        return ""
    place = Place(imported.table.name)
    document.set_tables(imported.tables, window.tr("Import into {0}").format(place.table), place)
    document.revealed.emit(place)
    return imported.summary


class ImportDialog(QDialog):
    def __init__(self, name: str, sheets: Sequence[Grid], tables: Tables, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Import from {0}").format(name))
        self.resize(960, 640)
        self.imported: Imported | None = None
        self._sheets, self._tables, self._memory = sheets, tables, MappingMemory()
        self._task: Task | None = None
        self._stale = False
        self.sheet, self.target, self.header_row = QComboBox(), QComboBox(), QSpinBox()
        self.sheet.addItems([sheet.name for sheet in sheets])
        self.sheet.setMaximumWidth(260)
        self.target.addItems([spec.name for spec in schema.SCHEMA])
        self.target.setMaxVisibleItems(len(schema.SCHEMA))
        self.header_row.setSpecialValueText(self.tr("None"))
        self.header_row.setKeyboardTracking(False)
        self.meanings, self.values, self.preview = ColumnMeanings(), ChoiceValues(), Preview()
        self.add_nodes = QCheckBox(self.tr("Add &unknown places to Nodes"))
        self.append, self.replace = QRadioButton(self.tr("&Append")), QRadioButton(self.tr("&Replace the table"))
        self.replace.setChecked(True)
        self._remembered = label(self.tr("As you imported such a file last time"), "good")
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self._buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.import_button.setText(self.tr("Import"))
        self._lay_out()
        self.mapping = self._guess()
        self._show_mapping(self.mapping)

        self.sheet.currentIndexChanged.connect(lambda: self._show_mapping(self._guess()))
        self.target.textActivated.connect(lambda table: self._show_mapping(self._guess(table)))
        self.header_row.valueChanged.connect(lambda row: self._show_mapping(self._guess(self.mapping.table, row - 1)))
        self.meanings.chosen.connect(lambda column, meaning: self._change(self.mapping.with_meaning(column, meaning)))
        self.values.chosen.connect(lambda text, choice: self._change(self.mapping.with_value(text, choice)))
        self.add_nodes.clicked.connect(lambda add: self._change(replace(self.mapping, add_missing_nodes=add)))
        self.append.toggled.connect(self._start_preview)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)

    def accept(self) -> None:
        self.settle()
        if self.import_button.isEnabled():
            with suppress(OSError):  # The import matters more than the memory of it.
                self._memory.remember(self._grid, self.mapping)
            super().accept()

    def done(self, outcome: int) -> None:
        if self._task is not None:
            self._task.blockSignals(True)
        super().done(outcome)

    def settle(self) -> None:
        while self._task is not None:
            wait_for(self._task, self, self.tr("Reading the sheet…"))

    @property
    def _grid(self) -> Grid:
        return self._sheets[self.sheet.currentIndex()]

    def _lay_out(self) -> None:
        choices, ending = QHBoxLayout(), QHBoxLayout()
        fields = {self.tr("&Sheet"): self.sheet, self.tr("Into the &table"): self.target}
        for text, field in (*fields.items(), (self.tr("&Headings in row"), self.header_row)):
            name = label(text)
            name.setBuddy(field)
            choices.addWidget(name)
            choices.addWidget(field)
            choices.addSpacing(MEDIUM)
        choices.addWidget(self._remembered, 1, Qt.AlignmentFlag.AlignRight)
        for choice in (self.append, self.replace, self.add_nodes):
            ending.addWidget(choice)
            ending.addSpacing(MEDIUM)
        ending.addWidget(self._buttons, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(LARGE, LARGE, LARGE, LARGE)
        layout.setSpacing(MEDIUM)
        layout.addLayout(choices)
        layout.addWidget(label(self.tr("What each column of your sheet means"), "heading"))
        layout.addWidget(self.meanings, 1)
        layout.addWidget(self.values)
        layout.addWidget(label(self.tr("What comes in"), "heading"))
        layout.addWidget(self.preview, 1)
        layout.addLayout(ending)

    def _guess(self, table: str | None = None, header_row: int | None = None) -> ImportMapping:
        grid, text = self._grid, self.tr("Reading the sheet…")
        return run_with_progress(
            self, text, lambda _: guess_mapping(grid, self._tables, table, header_row, self._memory)
        )

    def _show_mapping(self, mapping: ImportMapping) -> None:
        self.mapping, table = mapping, self._tables[mapping.table]
        self.target.setCurrentText(mapping.table)
        self.header_row.blockSignals(True)
        self.header_row.setMaximum(len(self._grid.rows))
        self.header_row.setValue(mapping.header_row + 1)
        self.header_row.blockSignals(False)
        self._remembered.setVisible(mapping.remembered)
        self.meanings.show_sheet(self._grid, mapping)
        self.add_nodes.setChecked(mapping.add_missing_nodes)
        self.add_nodes.setVisible(table.spec.columns[0].refers is not None)
        for choice in (self.append, self.replace):
            choice.setVisible(not table.is_empty)
        self._change(mapping)

    def _change(self, mapping: ImportMapping) -> None:
        self.mapping = mapping
        self.meanings.show_meanings(mapping)
        self.values.show_values(self._grid, mapping)
        self._start_preview()

    def _start_preview(self) -> None:
        self._stale = self._task is not None
        if not self._stale:
            inputs = self._tables, self._grid, self.mapping, self.append.isChecked()
            self._task = Task.run(lambda _: import_into(*inputs), self._show_preview, self._fail)

    def _show_preview(self, imported: Imported) -> None:
        self._task = None
        if self._stale:
            self._start_preview()
            return
        self.imported = imported
        self.preview.show_import(imported)
        self.import_button.setEnabled(not imported.table.is_empty)

    def _fail(self, error: Exception) -> None:
        self._task = self.imported = None
        self.import_button.setEnabled(False)
        raise error
