"""Regenerates docs/pictures from the samples: python scripts/make_pictures.py [--language tr] [NAME ...]

In another language than English, it makes the guide's pictures in docs/LANGUAGE/pictures. It needs no display, solves
for real, and leaves the user's settings alone.
"""

import argparse
import os
import tempfile
from collections.abc import Callable
from datetime import date
from pathlib import Path

os.environ["QT_QPA_PLATFORM"] = "offscreen"

import openpyxl
from PySide6.QtCore import QEventLoop, QLocale, Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.language import ENGLISH, TURKISH, language, languages
from mdvrp_desktop.samples import samples
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.tables.distances import with_roads
from mdvrp_desktop.tables.locating import locate_nodes
from mdvrp_desktop.tables.table import Row, Table, Tables
from mdvrp_desktop.ui import preferences, tasks
from mdvrp_desktop.ui.advice.panel import show_advice
from mdvrp_desktop.ui.document import CellAddress
from mdvrp_desktop.ui.files.import_review import ImportDialog
from mdvrp_desktop.ui.files.import_sheet import SheetDialog
from mdvrp_desktop.ui.files.towns import TownsDialog
from mdvrp_desktop.ui.plan.exports import ExportsPage
from mdvrp_desktop.ui.printing.dialog import PrintDialog
from mdvrp_desktop.ui.scenarios.dialog import ScenariosDialog
from mdvrp_desktop.ui.solving.options import OptionsDialog, SolveOptions
from mdvrp_desktop.ui.solving.update_dialog import UpdateDialog
from mdvrp_desktop.ui.theme import theme
from mdvrp_desktop.ui.window.languages import apply_language
from mdvrp_desktop.ui.window.launch import create_application
from mdvrp_desktop.ui.window.main_window import MainWindow
from mdvrp_desktop.workbook.importing import read_sheets

TOWNS = ("Bozüyük", "Gemlik Port", "Ereğli", "Mersin", "Gölbaşı", "Hall 4", "Aliağa", "Konya")
LAPTOP = 1366, 705
GUIDES_PICTURES = {"import", "window", "board", "print"}
TURKISH_EXPORT = {
    "Open orders": "Açık siparişler", "Order No": "Sipariş No", "Customer": "Müşteri", "Town": "Şehir",
    "Product": "Ürün", "Pallets": "Palet", "Incoterm": "Teslim Şekli", "Delivery Date": "Termin", "Status": "Durum",
    "Salesman": "Satış Temsilcisi", "Wall tile": "Duvar karosu", "Floor tile": "Yer karosu", "Open": "Açık",
    "Cancelled": "İptal", "Factories": "Fabrikalar", "Factory": "Fabrika", "Bozüyük Plant": "Bozüyük Fabrikası",
    "Fleet": "Araçlar", "Vehicle": "Araç", "Count": "Adet", "Capacity (pallets)": "Kapasite (palet)",
    "Cost per km": "Km maliyeti",
}  # fmt: skip


def write_example_export(path: Path) -> None:
    """The one in docs/import.md."""
    tuesday, friday = date(2027, 3, 16), date(2027, 3, 19)
    sheets: dict[str, list[list[object]]] = {
        "Open orders": [
            ["Order No", "Customer", "Town", "Product", "Pallets", "Incoterm", "Delivery Date", "Status", "Salesman"],
            ["SO-1", "Ege Yapı", "İzmir", "Wall tile", 9, "DAP", tuesday, "Open", "Ali"],
            ["SO-1", "Ege Yapı", "İzmir", "Floor tile", 4, "DAP", tuesday, "Open", "Ali"],
            ["SO-2", "Ege Yapı", "İzmir", "Wall tile", 2, "EXW", friday, "Open", "Ali"],
            ["SO-3", "Demir Karo", "Ereğli", "Floor tile", 6, "CPT", friday, "Open", "Ece"],
            ["SO-4", "Uludağ Banyo", "Bursa", "Wall tile", 5, "DAP", friday, "Cancelled", "Ece"],
        ],
        "Factories": [["Factory", "Town"], ["Bozüyük Plant", "Bozüyük"]],
        "Fleet": [["Vehicle", "Count", "Capacity (pallets)", "Cost per km"], ["TIR", 2, 24, 1.2]],
    }
    book = openpyxl.Workbook(write_only=True)
    words = TURKISH_EXPORT if language() == TURKISH else {}
    for name, rows in sheets.items():
        sheet = book.create_sheet(words.get(name, name))
        for row in rows:
            sheet.append([words.get(str(cell), cell) for cell in row])
    book.save(path)


def pause(milliseconds: int = 500) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_while(busy: Callable[[], bool]) -> None:
    while busy():
        pause(100)


class Studio:
    def __init__(self, folder: Path, wanted: set[str]) -> None:
        self.folder, self.wanted = folder, wanted
        self.window = MainWindow(recovery_root=folder)
        self.document = self.window.document
        self.window.setWindowState(Qt.WindowState.WindowNoState)
        self.window.resize(*LAPTOP)
        self.window.show()

    def wants(self, *names: str) -> bool:
        return not self.wanted or bool(self.wanted.intersection(names))

    def shoot(self, name: str, widget: QWidget) -> None:
        if self.wants(name):
            widget.show()
            pause()
            path = bundled_folder("docs") / ("" if language() == ENGLISH else language()) / "pictures" / f"{name}.png"
            path.parent.mkdir(parents=True, exist_ok=True)
            if not widget.grab().save(str(path), quality=0):
                raise OSError(f"{path} could not be written")
            print(path.name)
        if isinstance(widget, QDialog):
            widget.reject()

    def open_sample(self, file: str, solve_for: float = 0) -> None:
        sample = next(sample for sample in samples() if sample.path.name == file)
        self.document.undo_stack.setClean()
        self.window.files.open(sample.path, sample.title)
        if solve_for:
            self.window.runner.options = SolveOptions(time_limit=solve_for)
            self.window.runner.start()
            self.window.runner.options = SolveOptions()
            wait_while(lambda: self.document.solving)

    def start_page(self) -> None:
        self.window.resize(1100, 520)
        self.shoot("start", self.window)
        self.window.resize(*LAPTOP)
        self.shoot("options", OptionsDialog(SolveOptions(), self.window))

    def whole_window(self) -> None:
        self.open_sample("hundred-orders.xlsx", solve_for=20)
        pause()
        self.window.workspace.map.tracer.settle()
        self.shoot("window", self.window)

    def plan(self) -> None:
        self.open_sample("export-week.xlsx", solve_for=30)
        workspace = self.window.workspace
        workspace.show_pane(workspace.tables, False)
        for pane, hidden, size in ((workspace.map, workspace.plan, 620), (workspace.plan, workspace.map, 560)):
            workspace.show_pane(pane, True)
            workspace.show_pane(hidden, False)
            self.window.resize(1000, size)
            for page in ("map",) if pane is workspace.map else ("routes", "choices", "terms", "charts"):
                if pane is workspace.plan:
                    shown = workspace.plan.show_page("exports" if page == "choices" else page)
                    self.document.selection.pick(orders=["SO-2101"] if page == "choices" else [])
                    if isinstance(shown, ExportsPage):
                        pause()
                        while shown.view.busy:
                            pause()
                workspace.map.tracer.settle()
                self.shoot(page, pane)
        workspace.reset_layout()
        self.window.resize(*LAPTOP)
        workspace.plan.show_page("routes")
        pause()
        workspace.show_board(True)
        self.shoot("board", self.window)
        workspace.show_board(False)
        self._dialogs_of_the_plan()

    def _dialogs_of_the_plan(self) -> None:
        if self.wants("print"):
            printing = PrintDialog(self.document, self.window)
            printing.resize(1000, 720)
            printing.show()
            pause(2000)
            wait_while(lambda: any(bar.isVisible() for bar in printing.findChildren(QProgressBar)))
            self.shoot("print", printing)
        if self.wants("scenarios"):
            scenarios = ScenariosDialog(self.document, self.window)
            scenarios.resize(1100, 640)
            scenarios.runner.start()
            wait_while(lambda: scenarios.runner.running)
            self.shoot("scenarios", scenarios)
        if self.wants("advice"):
            advice = show_advice(self.document, self.window, SolveOptions())
            wait_while(lambda: advice.running)
            advice.resize(900, 480)
            self.shoot("advice", advice)

    def late_order(self) -> None:
        self.open_sample("export-week.xlsx", solve_for=10)
        demands, bar = self.document.tables[schema.DEMANDS], self.window.update_bar
        cells = list(demands.rows[-1].cells)
        cells[schema.DEMANDS.index("Order")] = "SO-2121"
        late = demands.with_rows([*demands.rows, Row(tuple(cells))])
        self.document.set_tables(self.document.tables.with_tables(late), "Edit")
        self.document.settle()
        QTimer.singleShot(1000, lambda: self.window.findChild(UpdateDialog).accept())
        bar.start()
        waiting = bar.offer.text()
        wait_while(lambda: bar.offer.text() == waiting)
        self.window.workspace.map.tracer.settle()
        self.shoot("update", self.window)

    def roads(self) -> None:
        self.open_sample("three-sheets.xlsx")
        self.document.set_tables(with_roads(self.document.tables), "Roads")
        self.window.runner.start()
        wait_while(lambda: self.document.solving)
        workspace = self.window.workspace
        workspace.show_pane(workspace.tables, False)
        workspace.show_pane(workspace.plan, False)
        self.window.resize(1000, 620)
        workspace.map.tracer.settle()
        self.shoot("roads", workspace.map)
        workspace.reset_layout()
        self.window.resize(*LAPTOP)

    def inputs(self) -> None:
        self.open_sample("study-case-1.xlsx")
        self.window.resize(1100, 560)
        panel, demands = self.window.workspace.tables, self.document.tables[schema.DEMANDS]
        panel.show_table(schema.ALLOWANCES.name)
        self.shoot("tables", panel)
        product = len(schema.DEMANDS.columns)
        mistakes = {(2, product): parse_cell("12O", demands.column(product)), (4, product + 1): -40.0}
        self.document.set_tables(self.document.tables.with_tables(demands.with_cells(mistakes)), "Edit")
        self.document.settle()
        panel.reveal(CellAddress(schema.DEMANDS.name, 2, product))
        self.shoot("problems", panel)

    def imports(self) -> None:
        path = self.folder / "week-11.xlsx"
        write_example_export(path)
        importing = ImportDialog(path.name, read_sheets([path]), None, None, self.window)
        importing.resize(900, 540)
        self.shoot("import", importing)
        self.shoot("import-sheet", SheetDialog(importing.request, importing.review, 0, self.window))
        nodes = Table.new(schema.NODES, rows=[(str(n), name, schema.CUSTOMER) for n, name in enumerate(TOWNS)])
        towns = TownsDialog(locate_nodes(Tables().with_tables(nodes)), self.window)
        towns.resize(720, 420)
        self.shoot("towns", towns)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--language", choices=languages(), default=ENGLISH)
    parser.add_argument("names", nargs="*", metavar="NAME")
    options = parser.parse_args()
    create_application()
    QLocale.setDefault(QLocale("en_GB"))
    apply_language(options.language)
    theme.apply("light")
    with tempfile.TemporaryDirectory() as folder:
        preferences.use_folder(Path(folder))
        studio = Studio(Path(folder), set(options.names) or (set() if language() == ENGLISH else GUIDES_PICTURES))
        scenes = (
            (studio.start_page, ("start", "options")),
            (studio.whole_window, ("window",)),
            (studio.plan, ("map", "routes", "choices", "terms", "charts", "board", "print", "scenarios", "advice")),
            (studio.late_order, ("update",)),
            (studio.roads, ("roads",)),
            (studio.inputs, ("tables", "problems")),
            (studio.imports, ("import", "import-sheet", "towns")),
        )
        for scene, names in scenes:
            if studio.wants(*names):
                scene()
        studio.document.undo_stack.setClean()
        studio.window.close()
        tasks.stop_all()


if __name__ == "__main__":
    main()
