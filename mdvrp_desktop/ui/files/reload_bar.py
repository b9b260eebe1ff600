"""Offers to reload a workbook that was changed meanwhile, as happens when the planner goes to Excel and back."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.actions import make_action, tool_button
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.files.workbooks import Workbooks
from mdvrp_desktop.ui.formatting import label
from mdvrp_desktop.ui.tasks import Task
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, set_role

if TYPE_CHECKING:
    from mdvrp_desktop.workbook.saving.origin import Origin


class ReloadBar(QFrame):
    def __init__(self, document: Document, workbooks: Workbooks) -> None:
        super().__init__()
        self._document, self._workbooks = document, workbooks
        self._dismissed: Origin | None = None
        self._text, self.button = label(wrap=True), QPushButton(tr("Reload"))
        self.button.clicked.connect(self._reload)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(MEDIUM + SMALL, SMALL, MEDIUM, SMALL)
        layout.addWidget(self._text, 1)
        layout.addWidget(self.button)
        layout.addWidget(tool_button(make_action(self, tr("Keep this version"), self._dismiss, icon="close")))
        set_role(self, "notice")
        document.file_changed.connect(self.hide)
        self.hide()

    def look_at_file(self) -> None:
        if self._document.path is not None and (origin := self._workbooks.origin) is not self._dismissed:
            from mdvrp_desktop.workbook.files import changed_on_disk

            Task.run(lambda _: origin if changed_on_disk(origin) else None, self._offer)

    def _offer(self, changed: "Origin | None") -> None:
        if changed is self._workbooks.origin and self._document.path is not None:
            self._text.setText(tr("{0} has been changed by another program.").format(self._document.title))
            self.show()

    def _reload(self) -> None:
        if self._document.path is not None:
            self._workbooks.open(self._document.path)

    def _dismiss(self) -> None:
        self._dismissed = self._workbooks.origin
        self.hide()
