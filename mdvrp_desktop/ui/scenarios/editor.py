"""The workbook's scenarios, and the changes that make up the chosen one. Every edit goes to the document at once."""

from dataclasses import replace
from itertools import count

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QListWidget, QListWidgetItem, QPushButton, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import fold
from mdvrp_desktop.tables.scenarios import (
    FLEET_COLUMNS,
    Change,
    Scenario,
    describe,
    scenarios,
    with_scenario,
    without_scenario,
)
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import label
from mdvrp_desktop.ui.plan.widgets import Line, button
from mdvrp_desktop.ui.scenarios.change_dialog import ChangeDialog, node_labels
from mdvrp_desktop.ui.theme import LARGE, MEDIUM, SMALL, set_role


class ScenarioEditor(QWidget):
    chosen = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._scenarios: list[Scenario] = []
        self.names, self.changes = QListWidget(), QListWidget()
        self.names.setAccessibleName(tr("Scenarios"))
        self.changes.setAccessibleName(tr("Changes"))
        self.names.setSpacing(1)
        self.changes.setSpacing(1)
        for view in (self.names, self.changes):
            view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            view.setWordWrap(True)
        self.changes.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.new = button(tr("&New"), self._add_scenario)
        self.duplicate = button(tr("D&uplicate"), self._duplicate)
        self.rename = button(tr("Rena&me"), self._start_renaming)
        self.delete = button(tr("&Delete"), self._delete)
        self.add = button(tr("&Add a change…"), self._add_change)
        self.edit = button(tr("&Edit…"), self._edit_change)
        self.remove = button(tr("&Remove"), self._remove_changes)
        self.note = Line("muted")
        self._lay_out()
        self.names.currentRowChanged.connect(self._show_changes)
        # Queued, because renaming rebuilds the list whose editor is still closing.
        self.names.itemChanged.connect(self._take_name, Qt.ConnectionType.QueuedConnection)
        self.changes.itemSelectionChanged.connect(self._enable)
        self.changes.itemDoubleClicked.connect(self._edit_change)
        document.tables_changed.connect(self._reload)
        self._reload()

    def _lay_out(self) -> None:
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, MEDIUM)
        grid.setHorizontalSpacing(LARGE)
        grid.setVerticalSpacing(SMALL)
        grid.addWidget(label(tr("Scenarios"), "heading"), 0, 0)
        grid.addWidget(label(tr("What it changes"), "heading"), 0, 1)
        grid.addWidget(self.names, 1, 0)
        grid.addWidget(self.changes, 1, 1)
        grid.addLayout(_row(self.new, self.duplicate, self.rename, self.delete), 2, 0)
        right = _row(self.add, self.edit, self.remove)
        right.addSpacing(SMALL)
        right.addWidget(self.note, 1)
        grid.addLayout(right, 2, 1)
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 3)

    @property
    def scenario(self) -> Scenario | None:
        row = self.names.currentRow()
        return self._scenarios[row] if 0 <= row < len(self._scenarios) else None

    def choose(self, name: str) -> None:
        self.names.setCurrentRow([scenario.name for scenario in self._scenarios].index(name))

    def _reload(self) -> None:
        row, self._scenarios = self.names.currentRow(), scenarios(self._document.tables)
        self.names.blockSignals(True)
        while self.names.count() > len(self._scenarios):
            self.names.takeItem(self.names.count() - 1)
        for place, scenario in enumerate(self._scenarios):
            if place == self.names.count():
                item = QListWidgetItem(self.names)
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            self.names.item(place).setText(scenario.name)
        self.names.setCurrentRow(min(max(row, 0), self.names.count() - 1))
        self.names.blockSignals(False)
        self._show_changes()

    def _show_changes(self) -> None:
        scenario, labels = self.scenario, node_labels(self._document.tables)
        self.changes.clear()
        for change in scenario.changes if scenario else ():
            target = change.target if change.kind in FLEET_COLUMNS else labels.get(change.target, change.target)
            self.changes.addItem(describe(replace(change, target=target)))
        self._say(tr("Nothing yet: add a change.") if scenario and not scenario.changes else "")
        self._enable()
        self.chosen.emit()

    def _say(self, text: str, is_fault: bool = False) -> None:
        self.note.say(text)
        set_role(self.note, "bad" if is_fault else "muted")

    def _enable(self) -> None:
        for each in (self.duplicate, self.rename, self.delete, self.add):
            each.setEnabled(self.scenario is not None)
        self.edit.setEnabled(len(self.changes.selectedItems()) == 1)
        self.remove.setEnabled(bool(self.changes.selectedItems()))

    def _store(self, scenario: Scenario, text: str, replacing: str | None = None) -> None:
        self._document.set_tables(with_scenario(self._document.tables, scenario, replacing), text)

    def _is_free(self, name: str) -> bool:
        return all(fold(scenario.name) != fold(name) for scenario in self._scenarios)

    def _add_scenario(self, stem: str = "", changes: tuple[Change, ...] = ()) -> None:
        stem, first = (stem, 2) if stem else (tr("Scenario"), 1)
        names = (f"{stem} {number}" for number in count(first))
        self._store(Scenario(next(filter(self._is_free, names)), changes), tr("Add a scenario"))
        self.names.setCurrentRow(self.names.count() - 1)
        self._start_renaming()

    def _duplicate(self) -> None:
        if self.scenario is not None:
            self._add_scenario(self.scenario.name, self.scenario.changes)

    def _start_renaming(self) -> None:
        self.names.editItem(self.names.currentItem())

    def _take_name(self) -> None:
        for row, scenario in enumerate(self._scenarios):
            name = " ".join(self.names.item(row).text().split())
            if name == scenario.name:
                continue
            if fold(name) and (fold(name) == fold(scenario.name) or self._is_free(name)):
                self._store(replace(scenario, name=name), tr("Rename a scenario"), scenario.name)
            else:
                self._reload()
                self._say(tr("Each scenario needs a name of its own."), is_fault=True)
            return

    def _delete(self) -> None:
        if self.scenario is not None:
            tables = without_scenario(self._document.tables, self.scenario.name)
            self._document.set_tables(tables, tr("Delete a scenario"))

    def _add_change(self) -> None:
        self._ask_for_changes(None)

    def _edit_change(self) -> None:
        self._ask_for_changes(self.changes.currentRow())

    def _ask_for_changes(self, row: int | None) -> None:
        scenario = self.scenario
        if scenario is None:
            return
        dialog = ChangeDialog(self._document.tables, None if row is None else scenario.changes[row], self)
        if dialog.exec():
            changes = list(scenario.changes)
            at = len(changes) if row is None else row
            changes[at : at + 1] = dialog.changes()
            self._store(replace(scenario, changes=tuple(changes)), tr("Change a scenario"))
        dialog.deleteLater()

    def _remove_changes(self) -> None:
        if self.scenario is not None:
            gone = {index.row() for index in self.changes.selectedIndexes()}
            kept = tuple(change for row, change in enumerate(self.scenario.changes) if row not in gone)
            self._store(replace(self.scenario, changes=kept), tr("Change a scenario"))


def _row(*buttons: QPushButton) -> QHBoxLayout:
    layout = QHBoxLayout()
    layout.setSpacing(SMALL)
    for each in buttons:
        layout.addWidget(each)
    return layout
