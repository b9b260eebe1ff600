"""The planner's choice of parts, trucks, paper and letterhead. All but the trucks are remembered."""

from pathlib import Path

from PySide6.QtCore import QLocale, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.revisions import Revisions
from mdvrp_desktop.language import LANGUAGE_NAMES, language, languages, tr
from mdvrp_desktop.reports import summaries
from mdvrp_desktop.reports.options import PrintOptions
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.formatting import label, tooltip
from mdvrp_desktop.ui.theme import MEDIUM, SMALL
from mdvrp_desktop.ui.tick_list import TickList

_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)
_LONGEST_COMPANY = 90


class Choices(QWidget):
    changed = Signal()

    def __init__(
        self, problem: Problem, result: Result, revisions: Revisions | None = None, only_changed: bool = False
    ) -> None:
        super().__init__()
        self._revisions = revisions = revisions or Revisions()
        evaluation = result.evaluation
        self._weekly, self._booked = summaries.has_days(problem, result), bool(summaries.bookings(result))
        self.board = QCheckBox(tr("&Week board"))
        self.booking_list = QCheckBox(tr("&Booking list for the forwarder"))
        self.overview = QCheckBox(tr("&Overview for the manager"))
        self.loading_lists = QCheckBox(tr("&Loading list for each depot"))
        if self._weekly:
            self.loading_lists.setText(tr("&Loading list for each depot and day"))
        self.truck_sheets = QCheckBox(tr("&Route sheet for each truck"))
        self.haulier_list = QCheckBox(tr("List for the &haulier"))
        self.show_costs = QCheckBox(tr("Show &costs on route sheets"))
        self._hauled = bool(evaluation.going("carrier"))
        if self._hauled:
            self.show_costs.setText(tr("Show &costs to drivers and haulier"))
        self.only_changed = QCheckBox(tr("Only the sheets &that have changed"))
        self.only_changed.setChecked(only_changed and bool(revisions.issues))
        self.trucks = TickList()
        self.all_trucks, self.no_trucks = _button(tr("&All")), _button(tr("&None"))
        self.paper, self.language = QComboBox(), QComboBox()
        self.company = QLineEdit(maxLength=_LONGEST_COMPANY)
        self.choose_logo, self.remove_logo = _button(""), _button(tr("Remove"))
        self._logo: Path | None = None
        self._ticks = {
            "overview": self.overview,
            "board": self.board,
            "loading_lists": self.loading_lists,
            "truck_sheets": self.truck_sheets,
            "haulier_list": self.haulier_list,
            "booking_list": self.booking_list,
            "show_costs": self.show_costs,
        }
        self.paper.addItems(["A4", "Letter"])
        for code in languages():
            self.language.addItem(LANGUAGE_NAMES.get(code, code), code)
        self._list_trucks(problem, evaluation)
        self._arrange()
        self._recall()
        self._connect()

    def options(self, title: str) -> PrintOptions:
        return PrintOptions(
            overview=self.overview.isChecked(),
            loading_lists=self.loading_lists.isChecked(),
            truck_sheets=self.truck_sheets.isChecked(),
            trucks=frozenset(map(int, self.trucks.ticked())),
            paper="Letter" if self.paper.currentText() == "Letter" else "A4",
            show_costs=self.show_costs.isChecked(),
            company=self.company.text().strip(),
            logo=self._logo,
            title=title,
            haulier_list=self._hauled and self.haulier_list.isChecked(),
            board=self._weekly and self.board.isChecked(),
            booking_list=self._booked and self.booking_list.isChecked(),
            language=self.language.currentData(),
            revisions=self._revisions,
            only_changed=self.only_changed.isChecked(),
        )

    def remember(self) -> None:
        for key, tick in self._ticks.items():
            preferences.remember(f"print/{key}", tick.isChecked())
        preferences.remember("print/paper", self.paper.currentText())
        chosen = self.language.currentData()
        preferences.remember("print/language", "" if chosen == language() else chosen)
        preferences.remember("print/company", self.company.text())
        preferences.remember("print/logo", str(self._logo or ""))

    def _recall(self) -> None:
        for key, tick in self._ticks.items():
            tick.setChecked(preferences.recall(f"print/{key}", getattr(PrintOptions(), key)))
        usual = "Letter" if QLocale().territory() in _LETTER_COUNTRIES else "A4"
        self.paper.setCurrentText(preferences.recall("print/paper", usual))
        self.language.setCurrentIndex(
            max(0, self.language.findData(preferences.recall("print/language", "") or language()))
        )
        self.company.setText(preferences.recall("print/company", ""))
        self._set_logo(preferences.recall("print/logo", ""))
        self._offer_costs()

    def _offer_costs(self) -> None:
        self.show_costs.setEnabled(self.truck_sheets.isChecked() or (self._hauled and self.haulier_list.isChecked()))

    def _list_trucks(self, problem: Problem, evaluation: Evaluation) -> None:
        self.trucks.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.trucks.setAccessibleName(tr("Trucks"))
        names = {
            str(trip.index): " ".join(f"{trip.truck} · {problem.label(trip.trip.depot)}".split())
            for trip in evaluation.trips
            if trip.number == 1
        }
        self.trucks.offer(names, ticked=names)
        self.trucks.clearSelection()

    def _arrange(self) -> None:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(SMALL)
        for widget in (label(tr("What to print"), "heading"), *self._ticks.values(), self.only_changed):
            layout.addWidget(widget)
        self.haulier_list.setVisible(self._hauled)
        self.only_changed.setVisible(bool(self._revisions.issues))
        self.board.setVisible(self._weekly)
        self.booking_list.setVisible(self._booked)
        layout.addSpacing(MEDIUM)
        layout.addLayout(_row(label(tr("Trucks"), "heading"), self.all_trucks, self.no_trucks))
        layout.addWidget(self.trucks, 1)
        layout.addSpacing(MEDIUM)
        layout.addWidget(label(tr("Page"), "heading"))
        form = QFormLayout()
        form.addRow(tr("Pap&er"), self.paper)
        form.addRow(tr("Lang&uage"), self.language)
        form.addRow(tr("Co&mpany"), self.company)
        form.addRow(tr("Logo"), _row(self.choose_logo, self.remove_logo))
        layout.addLayout(form)

    def _connect(self) -> None:
        for tick in (*self._ticks.values(), self.only_changed):
            tick.toggled.connect(self.changed)
        self.language.currentIndexChanged.connect(self.changed)
        for signal in (self.trucks.itemChanged, self.paper.currentIndexChanged, self.company.textChanged):
            signal.connect(self.changed)
        self.truck_sheets.toggled.connect(self._offer_costs)
        self.haulier_list.toggled.connect(self._offer_costs)
        self.all_trucks.clicked.connect(lambda: self._tick_trucks(Qt.CheckState.Checked))
        self.no_trucks.clicked.connect(lambda: self._tick_trucks(Qt.CheckState.Unchecked))
        self.choose_logo.clicked.connect(self._ask_for_logo)
        self.remove_logo.clicked.connect(lambda: self._set_logo(""))

    def _tick_trucks(self, state: Qt.CheckState) -> None:
        for row in range(self.trucks.count()):
            self.trucks.item(row).setCheckState(state)

    def _ask_for_logo(self) -> None:
        folder = self._logo.parent if self._logo else preferences.last_folder()
        pictures = tr("Pictures (*.png *.jpg *.jpeg *.svg *.bmp *.gif)")
        if name := QFileDialog.getOpenFileName(self, tr("Choose a logo"), str(folder), pictures)[0]:
            self._set_logo(name)

    def _set_logo(self, name: str) -> None:
        self._logo = Path(name) if name else None
        self.choose_logo.setText(tr("Chan&ge…") if name else tr("Choose a lo&go…"))
        self.choose_logo.setToolTip(tooltip(name))
        self.remove_logo.setEnabled(bool(name))
        self.changed.emit()


def _button(text: str) -> QPushButton:
    button = QPushButton(text)
    button.setAutoDefault(False)
    return button


def _row(wide: QWidget, *others: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    row.addWidget(wide, 1)
    for widget in others:
        row.addWidget(widget)
    return row
