"""Import into a table: pick the sheet, correct the guessed meaning of each column, see what comes in."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QRadioButton,
    QSpinBox,
    QWidget,
)

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.ui.document import Document, Place
from mdvrp_desktop.ui.files.import_views import ChoiceValues, ColumnMeanings, Preview
from mdvrp_desktop.ui.files.workbooks import reporter
from mdvrp_desktop.ui.formatting import label, number, tell
from mdvrp_desktop.ui.tasks import CancelledError, Task, run_with_progress, wait_for
from mdvrp_desktop.ui.theme import MEDIUM, stack
from mdvrp_desktop.workbook.importing import (
    Imported,
    ImportMapping,
    MappingMemory,
    guess_mapping,
    import_into,
    read_sheets,
)
from mdvrp_desktop.workbook.reading import Grid


def import_file(path: Path, document: Document, window: QWidget) -> str:
    """Returns a sentence on what came in."""
    try:
        text = tr("Reading {0}…").format(path.name)
        sheets = run_with_progress(window, text, lambda task: read_sheets(path, reporter(task)), cancellable=True)
    except CancelledError:
        return ""
    except WorkbookError as error:
        tell(window, tr("Cannot import"), str(error))
        return ""
    if not (sheets := [sheet for sheet in sheets if sheet.rows]):
        tell(
            window,
            tr("Cannot import"),
            tr("{0} is empty.").format(path.name),
        )
        return ""
    summary, again, sheet = "", True, 0
    counts: dict[str, int] = {}
    while again:
        dialog = ImportDialog(path.name, sheets, sheet, document.tables, window)
        dialog.show_earlier(summary)
        imported = dialog.imported if dialog.exec() else None
        again, sheet = imported is not None and dialog.wants_more, dialog.sheet.currentIndex()
        dialog.deleteLater()
        if imported is not None:
            place = Place(imported.table.name)
            counts[place.table] = len(imported.table.rows)
            summary = tr("Rows imported into {0}").format(
                ", ".join(f"{table}: {number(count)}" for table, count in counts.items())
            )
            document.set_tables(imported.tables, tr("Import into {0}").format(place.table), place)
            document.revealed.emit(place)
    return summary


class ImportDialog(QDialog):
    def __init__(self, name: str, sheets: Sequence[Grid], sheet: int, tables: Tables, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import from {0}").format(name))
        self.resize(960, 640)
        self.imported: Imported | None = None
        self._sheets, self._tables, self._memory = sheets, tables, MappingMemory()
        self._task: Task | None = None
        self._stale = self.wants_more = False
        self.sheet, self.target, self.header_row = QComboBox(), QComboBox(), QSpinBox()
        self.sheet.addItems([each.name for each in sheets])
        self.sheet.setCurrentIndex(sheet)
        self.sheet.setMaximumWidth(260)
        self.target.addItems([spec.name for spec in schema.SCHEMA])
        self.target.setMaxVisibleItems(len(schema.SCHEMA))
        self.header_row.setSpecialValueText(tr("None"))
        self.header_row.setKeyboardTracking(False)
        self.decimal = _choice_box({tr("Automatic"): None, "1,250.5": ".", "1.250,5": ","})
        self.dates = _choice_box({tr("Automatic"): None, tr("Day first"): True, tr("Month first"): False})
        self.meanings, self.values, self.preview = ColumnMeanings(), ChoiceValues(), Preview()
        self.add_nodes = QCheckBox(tr("Add &unknown places to Nodes"))
        self.append, self.replace = QRadioButton(tr("&Append")), QRadioButton(tr("&Replace the table"))
        self.replace.setChecked(True)
        self._remembered = label(tr("As you imported such a file last time"), "good")
        self.earlier = label(role="good", wrap=True)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self._buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.import_button.setText(tr("Import"))
        self.more_button = self._buttons.addButton(tr("Import, then &more…"), QDialogButtonBox.ButtonRole.ActionRole)
        self.more_button.setToolTip(tr("Imports, and comes back for another table from this file"))
        self._lay_out()
        self.mapping = self._guess()
        self._show_mapping(self.mapping)

        self.sheet.currentIndexChanged.connect(lambda: self._show_mapping(self._guess()))
        self.target.textActivated.connect(lambda table: self._show_mapping(self._guess(table)))
        self.header_row.valueChanged.connect(lambda row: self._show_mapping(self._guess(self.mapping.table, row - 1)))
        self.meanings.chosen.connect(lambda column, meaning: self._change(self.mapping.with_meaning(column, meaning)))
        self.values.chosen.connect(lambda text, choice: self._change(self.mapping.with_value(text, choice)))
        self.add_nodes.clicked.connect(lambda add: self._change(replace(self.mapping, add_missing_nodes=add)))
        self.decimal.activated.connect(lambda: self._change(replace(self.mapping, decimal=self.decimal.currentData())))
        self.dates.activated.connect(lambda: self._change(replace(self.mapping, day_first=self.dates.currentData())))
        self.append.toggled.connect(self._start_preview)
        self._buttons.accepted.connect(self.accept)
        self.more_button.clicked.connect(self._accept_and_return)
        self._buttons.rejected.connect(self.reject)

    def show_earlier(self, summary: str) -> None:
        """After "Import, then more": what has come in stays, whichever way this dialog is left."""
        self.earlier.setText(tr("{0}. Choose the next sheet or table.").format(summary))
        self.earlier.setVisible(bool(summary))
        if summary:
            self._buttons.button(QDialogButtonBox.StandardButton.Cancel).setText(tr("Close"))

    def accept(self) -> None:
        self.settle()
        if self.import_button.isEnabled():
            self._memory.remember(self._grid, self.mapping)
            super().accept()

    def done(self, outcome: int) -> None:
        if self._task is not None:
            self._task.blockSignals(True)
        super().done(outcome)

    def settle(self) -> None:
        while self._task is not None:
            wait_for(self._task, self, tr("Reading the sheet…"))

    @property
    def _grid(self) -> Grid:
        return self._sheets[self.sheet.currentIndex()]

    def _accept_and_return(self) -> None:
        self.accept()
        self.wants_more = self.result() == QDialog.DialogCode.Accepted

    def _lay_out(self) -> None:
        choices, outcome, ending = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        _add_field(choices, tr("&Sheet"), self.sheet)
        _add_field(choices, tr("Into the &table"), self.target)
        _add_field(choices, tr("&Headings in row"), self.header_row)
        choices.addStretch()
        choices.addWidget(self._remembered)
        outcome.addWidget(label(tr("What comes in"), "heading"), 1)
        _add_field(outcome, tr("&Numbers"), self.decimal)
        _add_field(outcome, tr("&Dates"), self.dates)
        for choice in (self.append, self.replace, self.add_nodes):
            ending.addWidget(choice)
            ending.addSpacing(MEDIUM)
        ending.addWidget(self._buttons, 1)
        layout = stack(self, self.earlier)
        layout.addLayout(choices)
        layout.addWidget(label(tr("What each column of your sheet means"), "heading"))
        layout.addWidget(self.meanings, 1)
        layout.addWidget(self.values)
        layout.addLayout(outcome)
        layout.addWidget(self.preview, 1)
        layout.addLayout(ending)

    def _guess(self, table: str | None = None, header_row: int | None = None) -> ImportMapping:
        grid, text = self._grid, tr("Reading the sheet…")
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
        for box, value in ((self.decimal, mapping.decimal), (self.dates, mapping.day_first)):
            box.setCurrentIndex(0 if value is None else box.findData(value))
        self.add_nodes.setChecked(mapping.add_missing_nodes)
        self.add_nodes.setVisible(bool(mapping.place_columns))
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
        for button in (self.import_button, self.more_button):
            button.setEnabled(not imported.table.is_empty)

    def _fail(self, error: Exception) -> None:
        self._task = self.imported = None
        self.import_button.setEnabled(False)
        raise error


def _choice_box(choices: Mapping[str, object]) -> QComboBox:
    box = QComboBox()
    for text, value in choices.items():
        box.addItem(text, value)
    return box


def _add_field(row: QHBoxLayout, text: str, field: QWidget) -> None:
    name = label(text)
    name.setBuddy(field)
    row.addSpacing(MEDIUM if row.count() else 0)
    row.addWidget(name)
    row.addWidget(field)
