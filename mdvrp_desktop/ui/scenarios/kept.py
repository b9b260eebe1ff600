"""The scenarios' plans as they are saved with the workbook. Light enough for the window's start."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from mdvrp_desktop.names import fold
from mdvrp_desktop.ui.document import Document

if TYPE_CHECKING:
    from mdvrp_desktop.tables.scenarios import Change
    from mdvrp_desktop.workbook.saving.scenario_plans import ScenarioPlans
    from mdvrp_desktop.workbook.saving.stored_plan import StoredPlan

Key = tuple["Change", ...]
"""A plan belongs to a set of changes, so it outlives a new name. The current inputs have none."""


class KeptPlans(QObject):
    """One for each document."""

    added = Signal()
    replaced = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.plans: dict[Key, StoredPlan] = {}
        document.loaded.connect(self.forget)

    @classmethod
    def of(cls, document: Document) -> "KeptPlans":
        return document.findChild(cls) or cls(document)

    def add(self, key: Key, plan: "StoredPlan") -> None:
        self.plans[key] = plan
        self._document.undo_stack.resetClean()  # There is something to save, though nothing to undo.
        self.added.emit()

    def forget(self) -> None:
        self.replaced.emit()  # First, since it ends a run that may add one more.
        self.plans = {}

    def take(self, saved: "ScenarioPlans") -> None:
        keys = {fold(name): key for name, key in self._keys().items()} if saved else {}
        self.plans = {keys[fold(name)]: plan for name, plan in saved.items() if fold(name) in keys}

    def by_name(self) -> "ScenarioPlans":
        return {name: self.plans[key] for name, key in self._keys().items() if key in self.plans} if self.plans else {}

    def _keys(self) -> dict[str, Key]:
        from mdvrp_desktop.tables.scenarios import scenarios

        return {"": (), **{scenario.name: scenario.changes for scenario in scenarios(self._document.tables)}}
