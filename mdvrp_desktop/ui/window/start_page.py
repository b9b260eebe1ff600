"""The first thing that a planner sees: their own workbooks on the left, the samples on the right."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QLabel, QPushButton, QScrollArea, QVBoxLayout, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.samples import samples
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.formatting import label, tooltip
from mdvrp_desktop.ui.icons import app_icon, icon
from mdvrp_desktop.ui.theme import LARGE, MEDIUM, SMALL, theme

_COLUMN_WIDTH = 480
_MOST_RECENT = 4


class Tile(QPushButton):
    """A button with a title and a line or two under it."""

    def __init__(self, icon_name: str, title: str, detail: str, on_click: Callable[[], object]) -> None:
        super().__init__()
        self.setObjectName("tile")
        self.setAccessibleName(title)
        self.setAccessibleDescription(detail)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFixedWidth(_COLUMN_WIDTH)
        self.clicked.connect(lambda: on_click())
        picture, heading = QLabel(), label(title)
        picture.setPixmap(icon(icon_name, "accent").pixmap(QSize(24, 24), self.devicePixelRatioF()))
        heading.setStyleSheet("font-weight: 600;")
        layout = QGridLayout(self)
        layout.setContentsMargins(LARGE, MEDIUM + 2, LARGE, MEDIUM + 2)
        layout.setHorizontalSpacing(LARGE - SMALL)
        layout.setVerticalSpacing(0)
        layout.addWidget(picture, 0, 0, 2, 1)
        layout.addWidget(heading, 0, 1)
        layout.addWidget(label(detail, "muted", wrap=True), 1, 1)
        layout.setColumnStretch(1, 1)
        self.setFixedHeight(layout.totalHeightForWidth(_COLUMN_WIDTH))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)


class StartPage(QScrollArea):
    new_requested = Signal()
    open_requested = Signal()
    import_requested = Signal()
    file_chosen = Signal(object, str)
    """A path, and the title of a sample."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        theme.changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        page = QWidget()
        grid = QGridLayout(page)
        grid.setContentsMargins(LARGE, LARGE, LARGE, LARGE)
        grid.setSpacing(LARGE)
        grid.setColumnMinimumWidth(2, MEDIUM)
        grid.addLayout(self._banner(), 1, 1, 1, 3)
        grid.addLayout(self._own_column(), 2, 1)
        grid.addLayout(self._samples_column(), 2, 3)
        for stretch, row, column in ((2, 0, 0), (3, 3, 4)):
            grid.setRowStretch(row, stretch)
            grid.setColumnStretch(column, 1)
        if old := self.takeWidget():
            old.deleteLater()  # One of its tiles may be in the middle of its click.
        self.setWidget(page)

    def _banner(self) -> QHBoxLayout:
        picture = QLabel()
        picture.setPixmap(app_icon().pixmap(QSize(60, 60), self.devicePixelRatioF()))
        words = QVBoxLayout()
        words.setSpacing(0)
        words.addWidget(label(preferences.APP_NAME, "title"))
        words.addWidget(label(tr("The depot, truck, route and Incoterm for every order, at the least cost."), "muted"))
        banner = QHBoxLayout()
        banner.addWidget(picture)
        banner.addLayout(words, 1)
        return banner

    def _own_column(self) -> QVBoxLayout:
        importing = tr("Your ERP's export, in Excel or CSV. Or drop it on this window.")
        opening = tr("One that you have saved here, or filled in from the template.")
        widgets: list[QWidget] = [
            label(tr("Start"), "heading"),
            Tile("import", tr("Import your orders"), importing, self.import_requested.emit),
            Tile("open", tr("Open a workbook"), opening, self.open_requested.emit),
            Tile("new", tr("New workbook"), tr("Type in the tables, or paste from Excel."), self.new_requested.emit),
        ]
        if recent := preferences.recent_files()[:_MOST_RECENT]:
            widgets.append(label(tr("Recent"), "heading"))
            widgets[-1].setContentsMargins(0, MEDIUM, 0, 0)
        for path in recent:
            name, folder = (
                self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, _COLUMN_WIDTH - 110)
                for text in (path.name, str(path.parent))
            )
            widgets.append(Tile("table", name, folder, partial(self.file_chosen.emit, path, "")))
            widgets[-1].setToolTip(tooltip(str(path)))
        return _column(widgets)

    def _samples_column(self) -> QVBoxLayout:
        tiles = [
            Tile("truck", sample.title, sample.description, partial(self.file_chosen.emit, sample.path, sample.title))
            for sample in samples()
        ]
        hint = label(tr("Open one and press Solve. You work on a copy."), "muted")
        return _column([label(tr("Try a sample"), "heading"), *tiles, hint])


def _column(widgets: list[QWidget]) -> QVBoxLayout:
    column = QVBoxLayout()
    column.setSpacing(MEDIUM)
    for widget in widgets:
        column.addWidget(widget)
    column.addStretch()
    return column
