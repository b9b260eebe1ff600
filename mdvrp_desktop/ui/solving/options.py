"""The advanced choices for a solve. Most planners never open them."""

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.formatting import label
from mdvrp_desktop.ui.theme import LARGE, MEDIUM, SMALL

if TYPE_CHECKING:
    from mdvrp_desktop.solver.options import Method


@dataclass(frozen=True)
class SolveOptions:
    time_limit: float | None = None
    workers: int | None = None
    seed: int = 0
    method: "Method" = "auto"
    from_scratch: bool = False


USUAL = SolveOptions()


class OptionsDialog(QDialog):
    def __init__(self, options: SolveOptions, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Solve options"))
        self.time_limit = QSpinBox(maximum=86_400, singleStep=10, suffix=tr(" s"))
        self.workers = QSpinBox(maximum=os.cpu_count() or 1)
        self.seed = QSpinBox(maximum=999_999)
        self.from_scratch = QCheckBox(tr("Start from s&cratch"))
        self.published = QCheckBox(tr("Use the &published formulation"))
        for box in (self.time_limit, self.workers):
            box.setSpecialValueText(tr("Automatic"))
        form = QFormLayout(self)
        form.setContentsMargins(LARGE, LARGE, LARGE, LARGE)
        form.setHorizontalSpacing(LARGE)
        form.setVerticalSpacing(2)
        rows = (
            (
                tr("&Time limit"),
                self.time_limit,
                tr("Automatic takes the workbook's setting, or suits its size."),
            ),
            (tr("C&ores"), self.workers, tr("Fewer leave more of the PC for other work.")),
            (tr("&Seed"), self.seed, tr("Another number takes the search another way.")),
            ("", self.from_scratch, tr("Otherwise the search improves the current plan.")),
            ("", self.published, tr("The study's own model: far slower, and for small problems.")),
        )
        for name, field, hint in rows:
            note = label(hint, "muted")
            note.setContentsMargins(0, 0, 0, MEDIUM + SMALL)
            form.addRow(name, field)
            form.addRow("", note)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel | standard.RestoreDefaults)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons.button(standard.RestoreDefaults).clicked.connect(self._restore_defaults)
        form.addRow(buttons)
        self._show(options)
        self.time_limit.selectAll()  # So that typing replaces the word Automatic.

    def options(self) -> SolveOptions:
        return SolveOptions(
            time_limit=self.time_limit.value() or None,
            workers=self.workers.value() or None,
            seed=self.seed.value(),
            method="arc" if self.published.isChecked() else "auto",
            from_scratch=self.from_scratch.isChecked(),
        )

    def _restore_defaults(self) -> None:
        self._show(USUAL)

    def _show(self, options: SolveOptions) -> None:
        self.time_limit.setValue(round(options.time_limit or 0))
        self.workers.setValue(options.workers or 0)
        self.seed.setValue(options.seed)
        self.from_scratch.setChecked(options.from_scratch)
        self.published.setChecked(options.method == "arc")
