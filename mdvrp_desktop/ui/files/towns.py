"""Gives nodes without coordinates the position of their town, from the offline list."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractItemModel, Qt, QTimer
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QMessageBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from mdvrp_desktop.geo.town_search import search
from mdvrp_desktop.geo.towns import Town
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.locating import Located, locate_nodes, with_positions
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import label, number, tell
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.tables.model import Index
from mdvrp_desktop.ui.tasks import run_with_progress
from mdvrp_desktop.ui.theme import stack

_NAME, _TOWN = 0, 1


def locate_towns(document: Document, window: QWidget) -> str:
    """Returns a sentence on what was done."""
    tables, title = document.tables, tr("Locate towns")
    found = run_with_progress(window, tr("Looking up towns…"), lambda _: locate_nodes(tables))
    if not found:
        text = tr("No node lacks coordinates. To locate one afresh, clear its latitude and longitude.")
        tell(window, title, text, QMessageBox.Icon.Information)
        return ""
    dialog = TownsDialog(found, window)
    chosen = dialog.chosen() if dialog.exec() else {}
    dialog.deleteLater()
    if not chosen:
        return ""
    document.set_tables(with_positions(tables, chosen), title)
    return tr("Located {0} of {1}. Their positions are marked approximate.").format(len(chosen), len(found))


class TownsDialog(QDialog):
    def __init__(self, found: Sequence[Located], parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Locate towns"))
        self.resize(720, 520)
        # Those that need the planner come first.
        self._found = sorted(found, key=lambda each: (each.sure is not None, not each.candidates))
        self.candidates = [list(each.candidates) for each in self._found]
        self.places = [each.sure for each in self._found]
        self._model = QStandardItemModel(0, 2, self)
        self._model.setHorizontalHeaderLabels([tr("Town to look up"), tr("Position")])
        for each in self._found:
            self._model.appendRow([QStandardItem(each.name), QStandardItem()])
        self.view, self._summary = QTableView(), label(role="muted")
        self.view.setModel(self._model)
        self.view.setAccessibleName(tr("Towns"))
        self.view.setItemDelegateForColumn(_TOWN, _TownChooser(self))
        # Not on arrival in a cell: the arrow keys would then change the town that they pass.
        self.view.setEditTriggers(QTableView.EditTrigger.EditKeyPressed | QTableView.EditTrigger.AnyKeyPressed)
        self.view.clicked.connect(self._edit)
        self.view.setCurrentIndex(self._model.index(0, _TOWN if self.candidates[0] else _NAME))
        self.view.setTabKeyNavigation(False)
        self.view.setWordWrap(False)
        self.view.verticalHeader().hide()
        self.view.setColumnWidth(_NAME, 230)
        self.view.horizontalHeader().setSectionResizeMode(_TOWN, QHeaderView.ResizeMode.Stretch)
        self.view.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self._ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        self._ok.setText(tr("Use these positions"))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        advice = tr(
            "Each position is a town's centre, and will be marked approximate. Where several towns share a name, "
            "click or press Space to choose one. Where none was found, type a town nearby over the name; "
            "the node keeps its own."
        )
        stack(self, label(advice, wrap=True), self.view, self._summary, buttons)
        for row in range(len(found)):
            self._show_row(row)
        self._summarise()
        (self._ok if all(self.places) else self.view).setFocus()
        self._model.itemChanged.connect(self._look_up)

    def chosen(self) -> dict[int, Town]:
        return {each.row: place for each, place in zip(self._found, self.places, strict=True) if place}

    def choose(self, row: int, place: Town | None) -> None:
        self.places[row] = place
        self._show_row(row)
        self._summarise()

    def _edit(self, index: Index) -> None:
        if self._model.itemFromIndex(index).isEditable() and self.view.indexWidget(index) is None:
            self.view.edit(index)

    def _look_up(self, item: QStandardItem) -> None:
        if item.column() == _NAME:
            found = search(item.text())
            self.candidates[item.row()] = list(found.candidates)
            self.choose(item.row(), found.sure)

    def _show_row(self, row: int) -> None:
        item, place, count = self._model.item(row, _TOWN), self.places[row], len(self.candidates[row])
        undecided = tr("Choose among {0}…").format(count) if count else tr("Not found")
        if count == 1:
            undecided = tr("Perhaps {0}: choose it to confirm…").format(self.candidates[row][0].label)
        item.setText(_describe(place) if place else undecided)
        item.setIcon(icon("ok", "good") if place else icon("down", "warning") if count else icon("error", "muted"))
        item.setEditable(count > 0)

    def _summarise(self) -> None:
        count = len(self.chosen())
        self._summary.setText(tr("Located {0} of {1}.").format(count, len(self._found)))
        self._ok.setEnabled(count > 0)


def _describe(place: Town) -> str:
    return f"{place.label}   ({number(place.latitude)}°  {number(place.longitude)}°)"


class _TownChooser(QStyledItemDelegate):
    def __init__(self, dialog: TownsDialog) -> None:
        super().__init__(dialog)
        self._dialog = dialog

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        box, row = QComboBox(parent), index.row()
        places = [None, *self._dialog.candidates[row]]
        box.addItems([_describe(place) if place else tr("Leave without a position") for place in places])
        box.setCurrentIndex(places.index(self._dialog.places[row]))
        box.currentIndexChanged.connect(lambda chosen: self._dialog.choose(row, places[chosen]))
        box.activated.connect(lambda: self.closeEditor.emit(box, QStyledItemDelegate.EndEditHint.NoHint))
        QTimer.singleShot(0, box, box.showPopup)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The box is filled when it is made, and tells the dialog of each choice itself."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        """See `setEditorData`."""
