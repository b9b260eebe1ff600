"""The plan panel: the headline over tabs of routes, summaries, terms, charts and locks."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QStackedLayout, QTabWidget, QToolButton, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.reports import summaries
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import number
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.plan.headline import Headline
from mdvrp_desktop.ui.plan.linking import picked_orders
from mdvrp_desktop.ui.plan.lock_notes import pins
from mdvrp_desktop.ui.plan.menu_parts import add_remark
from mdvrp_desktop.ui.plan.menus import menu_for
from mdvrp_desktop.ui.plan.notes import AttentionPage, LocksPage
from mdvrp_desktop.ui.plan.plan_editing import PlanEditor
from mdvrp_desktop.ui.plan.progress import History
from mdvrp_desktop.ui.plan.summaries import SummaryView, SwitchedSummary, TermsPage
from mdvrp_desktop.ui.plan.widgets import EmptyState, Refresher, column, strip
from mdvrp_desktop.ui.selection import Filter

_AROUND_A_TAB = 20


class _Tab(QWidget):
    """Builds its page when it is first seen, and imports the large ones only then, so that a workbook opens quickly."""

    def __init__(self, title: str, build: Callable[[str], QWidget]) -> None:
        super().__init__()
        self.title, self._build = title, build
        self._page: QWidget | None = None

    @property
    def page(self) -> QWidget:
        if self._page is None:
            self._page = self._build(self.title)
            column(self, self._page)
            self._page.show()
        return self._page

    def showEvent(self, _event: QShowEvent) -> None:
        self.page.show()


class PlanPanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._editor = document, PlanEditor(document, self)
        self.history = History(document, self)
        self.empty, self.headline = EmptyState(), Headline(document)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName(tr("Plan"))
        self._tabs = self._make_tabs()
        for tab in self._tabs.values():
            self.tabs.addTab(tab, tab.title)
        self.show_all = QToolButton()
        self.show_all.setText(tr("Filtered"))
        self.show_all.setToolTip(tr("Show all depots and trucks"))
        self.show_all.setIcon(icon("close"))
        self.show_all.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.show_all.clicked.connect(lambda: document.selection.set_filter())
        self.change = QToolButton()
        self.change.setText(tr("Change…"))
        self.change.setToolTip(tr("Move, pin or lock what is selected. Stops can also be dragged."))
        self.change.clicked.connect(self._show_menu)
        self.tabs.setCornerWidget(strip(self.show_all, self.change, margin=0))
        self._content = QWidget()
        column(self._content, self.headline, self.tabs, stretch=self.tabs)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.empty)
        self._pages.addWidget(self._content)
        self.headline.attention_requested.connect(partial(self.show_page, "attention"))
        document.selection.choices_requested.connect(partial(self.show_page, "exports"))
        document.loaded.connect(partial(self.tabs.setCurrentIndex, 0))
        Refresher(self, document, self._refresh)

    def _make_tabs(self) -> dict[str, _Tab]:
        document = self._document
        depots = {tr("Totals"): summaries.depot_summary, tr("By product"): summaries.depot_products}
        days = {
            tr("Trucks"): summaries.trucks_by_day,
            tr("Depots"): summaries.depots_by_day,
            tr("Loading list"): summaries.loading_list,
        }
        return {
            "routes": _Tab(tr("Routes"), self._routes_page),
            "trucks": _Tab(tr("Trucks"), partial(SummaryView, document, summary=summaries.vehicle_summary)),
            "depots": _Tab(tr("Depots"), partial(SwitchedSummary, document, choices=depots)),
            "days": _Tab(tr("By day"), partial(SwitchedSummary, document, choices=days)),
            "customers": _Tab(tr("Customers"), partial(SummaryView, document, summary=summaries.customer_summary)),
            "exports": _Tab(tr("Exports"), self._exports_page),
            "terms": _Tab(tr("Terms"), partial(TermsPage, document)),
            "charts": _Tab(tr("Charts"), self._charts_page),
            "locks": _Tab(tr("Locks"), partial(LocksPage, document)),
            "attention": _Tab(tr("Attention"), partial(AttentionPage, document)),
        }

    def _routes_page(self, title: str) -> QWidget:
        from mdvrp_desktop.ui.plan.routes import RouteList

        return RouteList(self._document, title)

    def _exports_page(self, title: str) -> QWidget:
        from mdvrp_desktop.ui.plan.exports import ExportsPage

        return ExportsPage(self._document, title)

    def _charts_page(self, _title: str) -> QWidget:
        from mdvrp_desktop.ui.plan.charts import ChartsPage

        return ChartsPage(self._document, self.history)

    def show_page(self, key: str) -> QWidget:
        """Brings up routes, trucks, depots, days, customers, exports, terms, charts, locks or attention."""
        self.tabs.setCurrentWidget(self._tabs[key])
        return self._tabs[key].page

    def _show_menu(self) -> None:
        menu = menu_for(
            self._editor, picked_orders(self._document), min(self._document.selection.picked.trips, default=None)
        )
        if menu.isEmpty():
            add_remark(menu, tr("Select a stop or a route first, here or on the map"))
        menu.popup(self.change.mapToGlobal(self.change.rect().bottomLeft()))

    def _refresh(self) -> None:
        document = self._document
        problem, result, locks = document.shown_problem, document.shown_result, document.locks
        if problem is None or result is None:
            self.empty.say(*self._next_step())
            self._pages.setCurrentWidget(self.empty)
            return
        evaluation = result.evaluation
        counts = {
            "locks": len(locks.trips) + len(list(pins(problem, locks))),
            "attention": len(evaluation.violations) + len(evaluation.missing) or len(result.problems + result.assumes),
        }
        wanted = {"terms": bool(problem.has_terms), "days": summaries.has_days(problem, result), **counts}
        wanted["exports"] = any(order.destination for order in problem.orders)
        self._tabs["customers"].title = tr("Orders") if problem.has_order_numbers else tr("Customers")
        for index, (key, tab) in enumerate(self._tabs.items()):
            if not wanted.get(key, True) and self.tabs.currentIndex() == index:
                self.tabs.setCurrentIndex(0)
            self.tabs.setTabVisible(index, bool(wanted.get(key, True)))
            self.tabs.setTabText(index, f"{tab.title} ({number(counts[key])})" if key in counts else tab.title)
        self.show_all.setVisible(document.selection.filter != Filter())
        self._pages.setCurrentWidget(self._content)
        self._fit_tabs()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._fit_tabs()

    def _fit_tabs(self) -> None:
        """They move closer together before one would hide behind a scroll arrow."""
        bar, buttons = self.tabs.tabBar(), [each for each in (self.show_all, self.change) if not each.isHidden()]
        texts = [bar.tabText(at) for at in range(bar.count()) if bar.isTabVisible(at)] + [b.text() for b in buttons]
        needed = sum(self.fontMetrics().horizontalAdvance(text) + _AROUND_A_TAB for text in texts) + 2 * _AROUND_A_TAB
        tight = needed > self.width()
        if (sheet := "QTabBar::tab { padding: 5px 4px }" if tight else "") != bar.styleSheet():
            bar.setStyleSheet(sheet)
            styles = Qt.ToolButtonStyle
            self.show_all.setToolButtonStyle(styles.ToolButtonIconOnly if tight else styles.ToolButtonTextBesideIcon)

    def _next_step(self) -> tuple[str, str]:
        document, problem = self._document, self._document.problem
        if document.solving:
            return tr("Looking for a first plan…"), tr("Routes appear here as soon as there are any.")
        if problem is None or not problem.orders:
            if all(not table.is_empty for table in document.tables if table.spec.required) and problem is None:
                return tr("No plan yet"), tr("Mend the problems listed under the tables, then press Solve.")
            return tr("No plan yet"), tr("Fill in Nodes, Demands and Vehicles, then press Solve.")
        if document.causes:
            advice = tr("Mend this first, or press Solve for the best partial plan.")
            return tr("Not everyone can be served"), f"{document.causes[0].message}\n{advice}"
        counts = len(problem.orders), len(problem.depots), sum(vehicle.count for vehicle in problem.vehicles)
        advice = tr("Orders: {0}   Depots: {1}   Trucks: {2}\nPress Solve to make the plan.")
        return tr("Ready to plan"), advice.format(*map(number, counts))
