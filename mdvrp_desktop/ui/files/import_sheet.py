"""Corrects how one sheet is imported: what it holds, its headings' row, and the meaning of each column."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QDialogButtonBox, QHBoxLayout, QSpinBox, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.ui.files.import_views import ChoiceValues, ColumnMeanings, Preview
from mdvrp_desktop.ui.formatting import label
from mdvrp_desktop.ui.tasks import run_with_progress
from mdvrp_desktop.ui.theme import MEDIUM, stack
from mdvrp_desktop.workbook.importing import Request, Review, run_import
from mdvrp_desktop.workbook.importing.guessing import guess_mapping
from mdvrp_desktop.workbook.importing.importer import adds_places
from mdvrp_desktop.workbook.importing.mapping import IGNORE, KINDS, Action, ImportMapping


def kind_name(kind: str) -> str:
    names = {
        IGNORE: tr("Nothing to import"),
        schema.DEMANDS.name: tr("Orders"),
        schema.NODES.name: tr("Depots and customers"),
    }
    return names.get(kind) or local_word(kind)


class SheetDialog(QDialog):
    def __init__(self, request: Request, review: Review, index: int, parent: QWidget) -> None:
        super().__init__(parent)
        self.request, self.review, self._index, self._grid = request, review, index, request.sheets[index].grid
        self.setWindowTitle(tr("How to read {sheet}").format(sheet=request.sheets[index].name))
        self.resize(1040, 640)
        self.kind = _choice_box({kind_name(kind): kind for kind in (*KINDS, IGNORE)})
        self.kind.setMaxVisibleItems(self.kind.count())
        self.header_row = QSpinBox(maximum=len(self._grid.rows))
        self.header_row.setKeyboardTracking(False)
        self.header_row.setSpecialValueText(tr("None"))
        self.decimal = _choice_box({tr("Automatic"): None, "1,250.5": ".", "1.250,5": ","})
        self.dates = _choice_box({tr("Automatic"): None, tr("Day first"): True, tr("Month first"): False})
        self.action = _choice_box(
            {tr("Add to it, and update it"): Action.ADD, tr("Replace it"): Action.REPLACE, tr("Keep it"): Action.KEEP}
        )
        self.meanings, self.values, self.preview = ColumnMeanings(), ChoiceValues(), Preview()
        self.add_places = QCheckBox(tr("Add &unknown places to Nodes"))
        self._choosing: tuple[int, ImportMapping, ImportMapping] | None = None
        self._lay_out()
        self._show(with_sheet=True)

        self.kind.activated.connect(self._choose_kind)
        self.header_row.valueChanged.connect(lambda row: self._guess(self.mapping.kind, row - 1))
        self.meanings.chosen.connect(self._choose_meaning)
        self.values.chosen.connect(lambda *choice: self._change(self.mapping.with_value(*choice)))
        self.add_places.clicked.connect(lambda add: self._change(replace(self.mapping, add_missing_places=add)))
        self.decimal.activated.connect(lambda: self._change(replace(self.mapping, decimal=self.decimal.currentData())))
        self.dates.activated.connect(lambda: self._change(replace(self.mapping, day_first=self.dates.currentData())))
        self.action.activated.connect(
            lambda: self._change(replace(self.mapping, action=Action(self.action.currentData())))
        )

    @property
    def mapping(self) -> ImportMapping:
        return self.request.sheets[self._index].mapping

    def _lay_out(self) -> None:
        choices, ending = QHBoxLayout(), QHBoxLayout()
        _add_field(choices, tr("The &sheet holds"), self.kind)
        _add_field(choices, tr("&Headings in row"), self.header_row)
        choices.addStretch()
        _add_field(choices, tr("&Numbers"), self.decimal)
        _add_field(choices, tr("&Dates"), self.dates)
        self._action_name = _add_field(ending, tr("The workbook's &table"), self.action)
        ending.addSpacing(MEDIUM)
        ending.addWidget(self.add_places)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        ending.addWidget(buttons, 1)
        layout = stack(self)
        layout.addLayout(choices)
        layout.addWidget(label(tr("What each column of your sheet means"), "heading"))
        layout.addWidget(self.meanings, 1)
        layout.addWidget(self.values)
        layout.addWidget(label(tr("What comes in"), "heading"))
        layout.addWidget(self.preview, 1)
        layout.addLayout(ending)

    def _choose_kind(self) -> None:
        kind, old = self.kind.currentData(), self.mapping
        if kind and old.kind and KINDS[kind] is old.spec:
            self._change(replace(old, kind=kind, role_is_guessed=False))
        else:
            self._guess(kind, None)

    def _choose_meaning(self, column: int, meaning: str) -> None:
        """The arrow keys pass through meanings that other columns have, which get them back."""
        last, before, after = self._choosing or (None, self.mapping, self.mapping)
        before = before if last == column and after is self.mapping else self.mapping
        self._change(before.with_meaning(column, meaning))
        self._choosing = column, before, self.mapping

    def _guess(self, kind: str, header_row: int | None) -> None:
        grid, tables, old = self._grid, self.request.tables, self.mapping
        mapping = run_with_progress(
            self, tr("Reading the sheet…"), lambda _: guess_mapping(grid, tables, kind, header_row)
        )
        self._change(replace(mapping, decimal=old.decimal, day_first=old.day_first), with_sheet=True)

    def _change(self, mapping: ImportMapping, *, with_sheet: bool = False) -> None:
        request = self.request.with_mapping(self._index, mapping)
        self.review = run_with_progress(self, tr("Reading the sheet…"), lambda _: run_import(request))
        self.request = request
        self._show(with_sheet=with_sheet)

    def _show(self, *, with_sheet: bool) -> None:
        mapping, tables = self.mapping, self.request.tables
        if with_sheet:
            self.header_row.blockSignals(True)
            self.header_row.setValue(mapping.header_row + 1)
            self.header_row.blockSignals(False)
            self.meanings.show_sheet(self._grid, mapping)
        self.kind.setCurrentIndex(self.kind.findData(mapping.kind))
        for box, value in ((self.decimal, mapping.decimal), (self.dates, mapping.day_first)):
            box.setCurrentIndex(0 if value is None else box.findData(value))
        has_table = bool(mapping.kind) and not tables[mapping.spec].is_empty
        for widget in (self._action_name, self.action):
            widget.setVisible(has_table)
        if has_table:
            self.action.setCurrentIndex(list(Action).index(self.request.action_for(mapping)))
        self.add_places.setVisible(mapping.names_places)
        self.add_places.setChecked(mapping.names_places and adds_places(mapping, not tables[schema.NODES].is_empty))
        self.meanings.show_meanings(mapping)
        self.values.show_values(self._grid, mapping)
        self.preview.show_account(self.review.accounts[self._index], self.review.tables)


def _choice_box(choices: Mapping[str, object]) -> QComboBox:
    box = QComboBox()
    for text, value in choices.items():
        box.addItem(text, value)
    return box


def _add_field(row: QHBoxLayout, text: str, field: QWidget) -> QWidget:
    name = label(text)
    name.setBuddy(field)
    row.addSpacing(MEDIUM if row.count() else 0)
    row.addWidget(name)
    row.addWidget(field)
    return name
