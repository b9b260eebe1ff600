"""The commands for estimated distances, and the bar that offers them and shows their progress.

`tables.distances` brings the whole builder of problems with it, so it is imported only once the window is up.
"""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMenu, QMessageBox, QProgressBar, QPushButton

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.road_estimates import Comparison
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.schema.settings import BY_ROADS, ESTIMATE_BY
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.actions import make_action, tool_button
from mdvrp_desktop.ui.document import CellAddress, Document
from mdvrp_desktop.ui.formatting import ask, label, number, tell
from mdvrp_desktop.ui.tasks import CancelledError, Task, run_with_progress
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, set_role

_QUIET_MS = 300
_MOST_DECLINED = 50


class DistanceBar(QFrame):
    starting = Signal()
    """A command is about to read the tables, so anything half typed should enter them."""
    noted = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._offer = ""
        self._declined: set[str] = set()
        self._compared: tuple[Problem, Comparison | None] | None = None
        self.text, self.progress, self.button = label(wrap=True), QProgressBar(maximum=1000), QPushButton()
        self.progress.setTextVisible(False)
        self.progress.setFixedWidth(200)
        self.close_button = tool_button(make_action(self, tr("Not for this workbook"), self._decline, icon="close"))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(MEDIUM + SMALL, SMALL, MEDIUM, SMALL)
        layout.addWidget(self.text, 1)
        for widget in (self.progress, self.button, self.close_button):
            layout.addWidget(widget)
        set_role(self, "notice")
        self._quiet = QTimer(self, singleShot=True, interval=_QUIET_MS)
        self._quiet.timeout.connect(lambda: self._show("cancel", tr("Working out road distances…"), tr("Cancel")))
        self.button.clicked.connect(self._act)
        document.measured.connect(self._show_progress)
        document.problem_changed.connect(self._look)
        document.file_changed.connect(self._look)
        document.loaded.connect(self._declined.clear)
        self.hide()

    def add_commands(self, menu: QMenu) -> None:
        self.roads_action = make_action(self, tr("Estimate by &roads"), self.switch_roads)
        self.roads_action.setCheckable(True)
        self.compare_action = make_action(self, tr("&Compare with my distances…"), self.compare)
        self.write_action = make_action(self, tr("&Write the legs into Distances"), self.write_legs)
        actions: list[QAction] = [self.roads_action, self.compare_action, self.write_action]
        menu.addActions(actions)
        self._document.tables_changed.connect(lambda: self.roads_action.setChecked(self._by_roads))

    @property
    def _by_roads(self) -> bool:
        return self._document.tables.setting(ESTIMATE_BY) == BY_ROADS

    def switch_roads(self) -> None:
        from mdvrp_desktop.tables import distances

        self.starting.emit()
        on = not self._by_roads
        name = tr("Estimate by roads") if on else tr("Estimate by the straight line")
        self._document.set_tables(distances.with_roads(self._document.tables, on), name)

    def compare(self) -> None:
        from mdvrp_desktop.tables import distances

        title = tr("Compare with my distances")
        if (problem := self._valid_problem(title)) is None:
            return
        comparison = run_with_progress(self.window(), title, lambda _: distances.comparison_of(problem))
        text = "\n\n".join(distances.comparison_sentences(problem, comparison))
        if comparison is None or not comparison.is_worth_calibrating:
            tell(self.window(), title, text, QMessageBox.Icon.Information)
        elif ask(self.window(), title, text, tr("&Calibrate")) == 0:
            self._document.set_tables(distances.calibrated(self._document.tables, problem, comparison), tr("Calibrate"))
            self.noted.emit(tr("The factor in Settings is now {factor}.").format(factor=number(comparison.factor, 3)))

    def write_legs(self) -> None:
        from mdvrp_desktop.tables import distances

        title = tr("Write the legs into Distances")
        if (problem := self._valid_problem(title)) is None:
            return
        before = self._document.tables
        try:
            tables, count = run_with_progress(
                self.window(), title, lambda _: distances.with_legs_written(before, problem), cancellable=True
            )
        except CancelledError:
            return
        except distances.TooManyLegsError as error:
            tell(self.window(), title, str(error))
            return
        place = CellAddress(schema.DISTANCES.name)
        if count:
            self._document.set_tables(tables, title, place)
            done = trn(
                "Wrote {count} leg. Correct it if need be.", "Wrote {count} legs. Correct those you know.", count
            )
        else:
            done = tr("Distances has every leg already.")
        self._document.revealed.emit(place)
        self.noted.emit(done.format(count=number(count)))

    def _valid_problem(self, title: str) -> Problem | None:
        self.starting.emit()
        self._document.settle()
        if self._document.problem is None:
            tell(self.window(), title, tr("First mend the problems listed under the table."))
        return self._document.problem

    def _show_progress(self, share: float) -> None:
        self.progress.setValue(round(1000 * share))
        if self._offer != "cancel" and not self._quiet.isActive():
            self._quiet.start()

    def _look(self) -> None:
        from mdvrp_desktop.tables import distances

        self._quiet.stop()
        problem = self._document.problem
        if self._document.measuring_stopped:
            self._show("resume", tr("The road distances are not worked out yet."), tr("Go on"))
        elif problem is None:
            if self._offer != "roads" or self._by_roads or not self._document.title:  # No flicker while typing.
                self._show("")
        elif not self._is_declined("roads") and distances.could_use_roads(problem):
            text = tr("Distances are estimated by the straight line. Along roads they are closer to the real km.")
            self._show("roads", text, tr("Use roads"))
        elif self._compared is None or self._compared[0].travel is not problem.travel:
            self._show("")
            if not self._is_declined("calibrate"):
                Task.run(lambda _: (problem, _useful_comparison(problem)), self._take_comparison)
        elif (found := self._compared[1]) and found.is_worth_calibrating and not self._is_declined("calibrate"):
            self._show("calibrate", distances.comparison_headline(found), tr("Calibrate…"))
        else:
            self._show("")

    def _take_comparison(self, compared: tuple[Problem, Comparison | None]) -> None:
        if self._document.problem and compared[0].travel is self._document.problem.travel:
            self._compared = compared
            self._look()

    def _show(self, offer: str, text: str = "", action: str = "") -> None:
        self._offer = offer
        self.text.setText(text)
        self.button.setText(action)
        self.progress.setVisible(offer == "cancel")
        self.close_button.setVisible(offer in ("roads", "calibrate"))
        self.setVisible(bool(offer))

    def _act(self) -> None:
        document = self._document
        commands = {"roads": self.switch_roads, "calibrate": self.compare}
        command = (commands | {"cancel": document.stop_measuring, "resume": document.resume_measuring})[self._offer]
        if self._offer != "calibrate":
            self._show("")
        command()

    def _key(self, offer: str) -> str:
        return f"{offer} {self._document.path}"

    def _is_declined(self, offer: str) -> bool:
        return offer in self._declined or self._key(offer) in preferences.recall("declined-offers", [])

    def _decline(self) -> None:
        self._declined.add(self._offer)
        if self._document.path is not None:
            earlier = preferences.recall("declined-offers", [])
            preferences.remember("declined-offers", [self._key(self._offer), *earlier][:_MOST_DECLINED])
        self._show("")
        self._look()


def _useful_comparison(problem: Problem) -> Comparison | None:
    from mdvrp_desktop.tables import distances

    return distances.comparison_of(problem) if distances.relies_on_estimates(problem) else None
