"""One change of a scenario, put together from lists of the workbook's own names."""

from collections import defaultdict

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from mdvrp_desktop.domain.terms import canonical_term
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import cell_text, parse_cell
from mdvrp_desktop.tables.columns import Entity, Kind
from mdvrp_desktop.tables.references import names_of, orders_in
from mdvrp_desktop.tables.scenarios import (
    ALLOWED_TERMS,
    CLOSE_DEPOT,
    DUE_DATE,
    MAY_SPLIT,
    ORDER_CHANGES,
    SETTING,
    STOCK,
    TARGETS,
    TERM_LISTS,
    Change,
    Scenario,
    apply_scenario,
    value_column,
    with_scenario,
)
from mdvrp_desktop.tables.table import Cell, Table, Tables
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.ui.formatting import label
from mdvrp_desktop.ui.tables.clipboard import user_locale
from mdvrp_desktop.ui.theme import LARGE, MEDIUM
from mdvrp_desktop.ui.tick_list import TickList

_SETTINGS_WITHOUT_EFFECT = ("Currency", "Unit", "Format version")


def node_labels(tables: Tables) -> dict[str, str]:
    nodes = tables[schema.NODES]
    pairs = zip(nodes.values("ID"), nodes.values("Name"), strict=True)
    return {id_: name for id_, name in pairs if isinstance(id_, str) and isinstance(name, str)}


def _with_orders(tables: Tables, customers: dict[str, str]) -> dict[str, str]:
    """Each customer's numbered orders follow it."""
    numbers = defaultdict(list)
    for order in orders_in(tables):
        if order.numbered and order.id not in customers:
            numbers[order.customer].append(order.id)
    targets = {}
    for customer, name in customers.items():
        targets[customer] = name
        targets |= {number: "    " + tr("Order {number}").format(number=number) for number in numbers[customer]}
    return targets


class ChangeDialog(QDialog):
    """Gives one change for each customer, order, depot or truck that is ticked."""

    def __init__(self, tables: Tables, change: Change | None, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Edit the change") if change else tr("Add a change"))
        self._tables = tables
        self.kind, self.item, self.value = QComboBox(), QComboBox(), QLineEdit()
        self.everyone, self.switch = QCheckBox(), QCheckBox(tr("Yes"))
        self.targets, self.terms = TickList(), TickList()
        self.fault, self._item_title, self._terms_title = label(role="bad", wrap=True), label(), label()
        self._terms_title.setBuddy(self.terms)
        has_terms = bool(names_of(tables, Entity.TERM))
        for kind in schema.SCENARIO_CHANGES:
            if has_terms or kind not in TERM_LISTS:
                self.kind.addItem(local_word(kind), kind)
        self._lay_out()
        self.kind.setCurrentIndex(max(0, self.kind.findData(change.kind if change else None)))
        self._show_kind(change)
        self.kind.currentIndexChanged.connect(lambda _: self._show_kind(None))
        self.item.currentIndexChanged.connect(self._show_value_field)
        self.everyone.toggled.connect(self.targets.setDisabled)

    def _lay_out(self) -> None:
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._form = form = QFormLayout(self)
        form.setContentsMargins(LARGE, LARGE, LARGE, LARGE)
        form.setHorizontalSpacing(LARGE)
        form.setVerticalSpacing(MEDIUM)
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)
        self.kind.setMinimumWidth(320)
        for ticks in (self.targets, self.terms):
            ticks.setFixedHeight(8 * self.fontMetrics().height() + 20)
        form.addRow(tr("&Change"), self.kind)
        form.addRow(tr("&For"), self.everyone)
        form.addRow("", self.targets)
        form.addRow(self._item_title, self.item)
        form.addRow(self._terms_title, self.terms)
        form.addRow(tr("New &value"), self.value)
        form.addRow(tr("New v&alue"), self.switch)
        form.addRow(self.fault)
        form.addRow(buttons)

    def _show_kind(self, change: Change | None) -> None:
        kind, tables = self.kind.currentData(), self._tables
        change = change or Change(kind, target="-")
        entity = TARGETS.get(kind)
        labels = {} if entity is Entity.VEHICLE else node_labels(tables)
        names = names_of(tables, entity) if entity else []
        targets = {n: f"{labels[n]} ({n})" if labels.get(n, n) != n else n for n in names}
        self.targets.offer(_with_orders(tables, targets) if kind in ORDER_CHANGES else targets, [change.target])
        everyone = {Entity.CUSTOMER: tr("All customers"), Entity.DEPOT: tr("All depots")}
        self.everyone.setText(everyone.get(entity or Entity.VEHICLE, tr("All trucks")))
        self.everyone.setChecked(not change.target and kind != CLOSE_DEPOT)
        self.targets.setDisabled(self.everyone.isChecked())
        terms = [canonical_term(term) for term in str(change.value or "").split("/")]
        self.terms.offer({term: term for term in names_of(tables, Entity.TERM)}, terms)
        self._offer_items(kind, change.item)
        self._form.setRowVisible(self.everyone, entity is not None and kind != CLOSE_DEPOT)
        self._form.setRowVisible(self.targets, entity is not None)
        self._form.setRowVisible(self.item, kind in (STOCK, SETTING))
        self._form.setRowVisible(self.terms, kind in TERM_LISTS)
        self._terms_title.setText(tr("&Allow only") if kind == ALLOWED_TERMS else tr("&Allow also"))
        self._show_value_field()
        column = value_column(kind, change.item)
        if column is not None and kind not in TERM_LISTS:
            self.value.setText(cell_text(change.value, column, user_locale(self._tables)))
            typed = parse_cell(self.value.text(), column)
            self.switch.setChecked(typed != schema.NO if kind == MAY_SPLIT else typed is True)

    def _offer_items(self, kind: str, current: str) -> None:
        self.item.clear()
        if kind == STOCK:
            self.item.addItem(tr("All products"), "")
        settings = [name for name in schema.SETTING_VALUES if name not in _SETTINGS_WITHOUT_EFFECT]
        for name in {STOCK: names_of(self._tables, Entity.PRODUCT), SETTING: settings}.get(kind, []):
            self.item.addItem(local_word(name) if kind == SETTING else name, name)
        self.item.setCurrentIndex(max(0, self.item.findData(current)))
        self._item_title.setText(tr("Product") if kind == STOCK else tr("Setting"))

    def _show_value_field(self) -> None:
        kind = self.kind.currentData()
        column = None if kind in TERM_LISTS else value_column(kind, self.item.currentData() or "")
        is_tick = kind == MAY_SPLIT or (column is not None and column.kind is Kind.TICK)
        self.value.clear()
        hints = {
            STOCK: tr("A quantity, or unlimited"),
            SETTING: tr("Blank is the default"),
            DUE_DATE: tr("A date and time. Blank is no due date"),
        }
        self.value.setPlaceholderText(
            " / ".join(map(local_word, column.choices if column else ())) or hints.get(kind, "")
        )
        self._form.setRowVisible(self.value, column is not None and not is_tick)
        self._form.setRowVisible(self.switch, is_tick)
        self._form.setRowVisible(self.fault, False)

    def changes(self) -> list[Change]:
        kind, item = self.kind.currentData(), self.item.currentData() or ""
        column = value_column(kind, item)
        value: Cell = None
        if kind in TERM_LISTS:
            value = "/".join(self.terms.ticked())
        elif kind == MAY_SPLIT:
            value = schema.YES if self.switch.isChecked() else schema.NO
        elif column is not None and column.kind is Kind.TICK:
            value = True if self.switch.isChecked() else None
        elif column is not None:
            value = parse_cell(self.value.text(), column, user_locale(self._tables))
        if isinstance(value, float) and column is not None and value == float("inf"):
            value = local_word(column.infinity)
        targets = [""] if kind not in TARGETS or self.everyone.isChecked() else self.targets.ticked()
        return [Change(kind, target, item, value) for target in targets]

    def _objection(self) -> str:
        changes = self.changes()
        if not changes:
            return tr("Tick what the change is for.")
        if changes[0].kind in TERM_LISTS and not changes[0].value:
            return tr("Tick at least one term.")
        alone = self._tables.with_tables(Table.new(schema.SCENARIOS))
        tried = changes if changes[0].kind == CLOSE_DEPOT else changes[:1]
        faults = apply_scenario(with_scenario(alone, Scenario("Trial", tuple(tried))), "Trial")[1]
        return faults[0].message if faults else ""

    def accept(self) -> None:
        self.fault.setText(self._objection())
        self._form.setRowVisible(self.fault, bool(self.fault.text()))
        if not self.fault.text():
            super().accept()
