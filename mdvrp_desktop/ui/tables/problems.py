"""The list of what is wrong with the inputs, and of why not everyone can be served. Each line leads to its cell."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QListWidget, QListWidgetItem, QPushButton, QWidget

from mdvrp_desktop.domain.diagnosis import Cause
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.faults import Fault, by_cause, has_errors
from mdvrp_desktop.ui.actions import make_action, tool_button
from mdvrp_desktop.ui.document import CellAddress, Document
from mdvrp_desktop.ui.formatting import label, number, tooltip
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.tables.sheet import Sheet
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, set_role, stack

_MOST_LINES = 100
_TALLEST = 150


class ProblemList(QFrame):
    locate_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._places: list[CellAddress | None] = []
        self._line_of_cell: dict[CellAddress | None, int] = {}
        self._listed: list[Fault | Cause] | None = None
        self.summary = label(wrap=True)
        self.split_button = QPushButton(tr("Split oversize orders"))
        self.split_button.setToolTip(tr("Turns on the setting that sends such an order as several loads"))
        self.split_button.clicked.connect(self._allow_splitting)
        self.locate_button = QPushButton(tr("Locate towns…"))
        self.locate_button.setToolTip(tr("Finds the missing coordinates from the names of towns"))
        self.locate_button.clicked.connect(self.locate_requested)
        self._fold = make_action(self, tr("Show or hide the list"), self._show_list, icon="down")
        self._fold.setCheckable(True)
        self.lines = QListWidget()
        self.lines.setWordWrap(True)
        self.lines.setIconSize(QSize(16, 16))
        self.lines.setSpacing(2)
        self.lines.setAccessibleName(tr("Problems"))
        self.lines.setObjectName("flush")
        self.lines.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.lines.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.lines.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.lines.itemClicked.connect(self._jump)
        self.lines.itemActivated.connect(self._jump)

        heading = QHBoxLayout()
        heading.setContentsMargins(MEDIUM, SMALL, SMALL, SMALL)
        heading.setSpacing(SMALL)
        heading.addWidget(self.summary, 1)
        self._fold_button = tool_button(self._fold)
        buttons: tuple[QWidget, ...] = (self.split_button, self.locate_button, self._fold_button)
        for button in buttons:
            heading.addWidget(button)
        stack(self, self.lines, margin=0, spacing=0).insertLayout(0, heading)
        set_role(self, "footer")
        document.problem_changed.connect(self._refresh)
        self._refresh()

    def go_to_next(self) -> None:
        if self.lines.count():
            self._go_to((self.lines.currentRow() + 1) % self.lines.count())

    def go_to_first(self) -> None:
        if self.lines.count():
            self._go_to(0)

    def point_at(self, place: CellAddress) -> None:
        """Highlights what is wrong with the current cell, if anything."""
        self.lines.setCurrentRow(self._line_of_cell.get(place, -1))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._show_list()

    def _go_to(self, line: int) -> None:
        self._fold.setChecked(False)
        self._show_list()
        self.lines.setCurrentRow(line)
        self._jump(self.lines.item(line))

    def _refresh(self) -> None:
        document = self._document
        faults = by_cause([*document.faults, *(fault for fault in document.file_warnings if not fault.is_error)])
        errors, warnings = ([fault for fault in faults if fault.is_error == wanted] for wanted in (True, False))
        found: list[Fault | Cause] = [*errors, *document.causes, *warnings]
        self._summarise(len(errors), len(warnings))
        self.split_button.setVisible(any(cause.kind == "oversize" for cause in document.causes))
        self.locate_button.setVisible(has_errors(errors) and self._lacks_positions())
        self._places = [self._place(each) for each in found[:_MOST_LINES]]
        self._line_of_cell = {
            self._place(cell): line
            for line, each in reversed(list(enumerate(found[:_MOST_LINES])))
            for cell in (each.each if isinstance(each, Fault) else [each])
        }
        if found != self._listed:
            self._listed = found
            self.lines.clear()
            for each, place in zip(found, self._places, strict=False):
                self.lines.addItem(self._line(each, place))
            if len(found) > _MOST_LINES:
                self.lines.addItem(
                    tr("The other {0} follow as these are mended.").format(number(len(found) - _MOST_LINES))
                )
            self._show_list()

    def _summarise(self, errors: int, warnings: int) -> None:
        problem = self._document.problem
        blank = [schema.SPECS[fault.table].title for fault in self._document.faults if self._is_blank_table(fault)]
        if problem is None and len(blank) == errors:
            self.summary.setText(tr("Still to fill in: {0}").format(", ".join(blank)))
            set_role(self.summary, "heading")
            return
        if problem is None:
            self.summary.setText(tr("To mend before solving: {0}").format(number(errors)))
        elif self._document.causes:
            self.summary.setText(tr("Not everyone can be served"))
        else:
            counts = map(number, (len(problem.depots), len(problem.orders), sum(v.count for v in problem.vehicles)))
            text = tr("Depots: {0}  ·  Orders: {1}  ·  Trucks: {2}").format(*counts)
            self.summary.setText(text + (tr("  ·  To check: {0}").format(number(warnings)) if warnings else ""))
        set_role(self.summary, "bad" if problem is None else "warning" if self._document.causes else "muted")

    def _is_blank_table(self, fault: Fault) -> bool:
        """A table that is not begun is the next step, and no mistake."""
        spec = schema.SPECS.get(fault.table)
        return fault.is_error and spec is not None and spec.required and self._document.tables[spec].is_empty

    def _show_list(self) -> None:
        count, folded = self.lines.count(), self._fold.isChecked()
        self._fold.setIcon(icon("up" if folded else "down"))
        self._fold_button.setVisible(count > 0)
        self.lines.setVisible(count > 0 and not folded)
        room, metrics = max(100, self.width() - 56), self.fontMetrics()
        texts = [self.lines.item(row).text() for row in range(min(count, 8))]
        heights = (metrics.boundingRect(0, 0, room, 0, Qt.TextFlag.TextWordWrap, text).height() + 6 for text in texts)
        self.lines.setFixedHeight(min(_TALLEST, sum(heights) + SMALL))

    def _line(self, found: Fault | Cause, place: CellAddress | None) -> QListWidgetItem:
        if isinstance(found, Cause):
            return QListWidgetItem(icon("warning", "warning"), found.message)
        where = found.place if place is None else self._describe(place, found.message)
        mark = icon(found.severity, "bad" if found.is_error else "warning")
        if self._is_blank_table(found):
            mark = icon("add", "muted")
        item = QListWidgetItem(mark, f"{where}: {found.message}" if where else found.message)
        if found.cell and self._document.path:
            item.setToolTip(tooltip(tr("In the file: {0}").format(found.place)))
        return item

    def _describe(self, place: CellAddress, message: str) -> str:
        table = self._document.tables[place.table]
        row = "" if place.row is None else tr("row {0}").format(place.row + 1)
        column = table.heading(place.column) if place.column is not None and place.column < len(table.headings) else ""
        if place.row is None and message.startswith(table.title):
            return ""
        return ", ".join(filter(None, (table.title, row, "" if message.startswith(column) else column)))

    def _place(self, found: Fault | Cause) -> CellAddress | None:
        if isinstance(found, Fault):
            return CellAddress(found.table, found.row, found.column) if found.table in schema.SPECS else None
        if found.kind == "lock":
            return CellAddress((schema.LOCKED_ROUTES if self._document.locks.trips else schema.PINS).name)
        return None

    def _jump(self, item: QListWidgetItem) -> None:
        row = self.lines.row(item)
        if row >= len(self._places):
            return
        assert self._listed is not None
        place, found = self._places[row], self._listed[row]
        if isinstance(found, Cause):
            self._document.selection.pick_orders(self._document.problem, found.orders)
            place = place or self._order_of(found)
        if place is not None:
            self._document.revealed.emit(place)

    def _order_of(self, cause: Cause) -> CellAddress:
        demands = Sheet(self._document.tables, schema.DEMANDS)
        row = next((row for row in range(len(demands.keys)) if demands.order_at(row) in cause.orders), None)
        return CellAddress(schema.VEHICLES.name) if row is None else CellAddress(schema.DEMANDS.name, row, 0)

    def _lacks_positions(self) -> bool:
        nodes = self._document.tables[schema.NODES]
        columns = [nodes.values(name) for name in ("ID", "Latitude", "X")]
        return any(key is not None and (north, x) == (None, None) for key, north, x in zip(*columns, strict=True))

    def _allow_splitting(self) -> None:
        tables = self._document.tables.with_setting("Split oversize orders", True)
        self._document.set_tables(tables, self.split_button.text())
