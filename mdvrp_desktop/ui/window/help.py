"""The manual, shown offline from the bundled docs, and the About box."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QImage,
    QKeySequence,
    QResizeEvent,
    QShortcut,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QMessageBox,
    QTextBrowser,
    QWidget,
)

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.formatting import message_box
from mdvrp_desktop.ui.icons import app_icon
from mdvrp_desktop.ui.preferences import APP_NAME
from mdvrp_desktop.ui.theme import LARGE, MEDIUM, theme
from mdvrp_desktop.ui.window.errors import log_folder, version

_PICTURE = "\N{OBJECT REPLACEMENT CHARACTER}"
_FIRST_PAGES = ("guide", "plan", "week", "ports", "printing", "import", "workbook", "roads", "saving")


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(tr("Help"))
        self.resize(QSize(1080, 680).boundedTo(self.screen().availableSize() - QSize(40, 140)))
        pages = sorted(bundled_folder("docs").glob("*.md"))
        self._pages = [page for name in _FIRST_PAGES for page in pages if page.stem == name]
        self._pages += [page for page in pages if page.stem not in _FIRST_PAGES]
        self.contents, self.page = QListWidget(), _Page()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.contents.setAccessibleName(tr("Pages"))
        self.contents.setFixedWidth(230)
        self.contents.addItems([_title(page) for page in self._pages])
        self.contents.currentRowChanged.connect(lambda row: self.page.show_page(self._pages[row]))
        self.page.anchorClicked.connect(self._follow)
        self._search = QLineEdit(placeholderText=tr("Find on this page"), clearButtonEnabled=True)
        self._search.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self, self._search.setFocus)
        layout = QGridLayout(self)
        layout.setSpacing(MEDIUM)
        layout.addWidget(self._search, 0, 0)
        layout.addWidget(self.contents, 1, 0)
        layout.addWidget(self.page, 0, 1, 2, 1)
        layout.setColumnStretch(1, 1)
        self.contents.setCurrentRow(0)

    def _follow(self, url: QUrl) -> None:
        if url.scheme() in ("http", "https"):
            QDesktopServices.openUrl(url)
            return
        names = [page.name for page in self._pages]
        if url.fileName() in names:
            self.contents.setCurrentRow(names.index(url.fileName()))
        self.page.scroll_to_heading(url.fragment())

    def _find(self) -> None:
        if not self.page.find(self._search.text()):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self._search.text())


def _title(page: Path) -> str:
    return page.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ").replace("`", "")


class _Page(QTextBrowser):
    """Qt's Markdown, with room between paragraphs, plain tables and pictures that fit the width."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._folder = Path()

    def show_page(self, path: Path) -> None:
        self._folder = path.parent
        self.document().setDocumentMargin(1.5 * LARGE)
        self.setMarkdown(path.read_text(encoding="utf-8"))
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _style_table(frame)
        for block in self._blocks():
            _space_out(block)
        self._fit_pictures()

    def scroll_to_heading(self, anchor: str) -> None:
        for block in self._blocks():
            words = "".join(c for c in block.text().lower() if c.isalnum() or c in " -")
            if block.blockFormat().headingLevel() and words.replace(" ", "-") == anchor:
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures()

    def _blocks(self) -> list[QTextBlock]:
        return [self.document().findBlockByNumber(number) for number in range(self.document().blockCount())]

    def _fit_pictures(self) -> None:
        document, ratio = self.document(), self.devicePixelRatioF()
        room = max(200, self.width() - 5 * LARGE)
        for text_format in document.allFormats():
            name = text_format.toImageFormat().name() if text_format.isImageFormat() else ""
            if name and not (image := QImage(str(self._folder / name))).isNull():
                width = round(min(room, image.width()) * ratio)
                image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
                image.setDevicePixelRatio(ratio)
                document.addResource(QTextDocument.ResourceType.ImageResource.value, QUrl(name), image)
        document.markContentsDirty(0, document.characterCount())


def _style_table(table: QTextTable) -> None:
    style = table.format()
    style.setBorderCollapse(True)
    style.setBorder(1)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(QColor(theme.colors.border))
    style.setCellPadding(5)
    table.setFormat(style)


def _space_out(block: QTextBlock) -> None:
    cursor, style = QTextCursor(block), block.blockFormat()
    if style.headingLevel():
        style.setTopMargin(LARGE + MEDIUM)
        style.setBottomMargin(MEDIUM)
    elif block.text() == _PICTURE:
        style.setTopMargin(LARGE)
        style.setBottomMargin(LARGE)
    cursor.setBlockFormat(style)


def show_about(parent: QWidget) -> None:
    box = message_box(parent, tr("About {0}").format(APP_NAME), f"{APP_NAME} {version()}")
    box.setIconPixmap(app_icon().pixmap(64))
    box.setInformativeText(
        tr(
            "Plans export deliveries: each order's depot, truck, place in the route and Incoterm, at the least cost. "
            "It makes no network connection.\n\n"
            "The model follows G. Özden-Gürçan and S. Köse, “Solving multi-depot vehicle routing problem with "
            "incoterms: A case study for export logistics”, Sigma J Eng Nat Sci 44(2), 2026.\n\n"
            "Towns: GeoNames (CC BY 4.0). Coasts and borders: Natural Earth (public domain). "
            "Roads: © OpenStreetMap contributors (ODbL). "
            "Incoterms® is a trademark of the International Chamber of Commerce.\n\n"
            "Built with Qt and PySide6 (LGPL), pyqtgraph, python-mip and CBC, numba, NumPy, NetworkX, openpyxl and "
            "calamine.\n\nThe log is in {0}",
        ).format(log_folder())
    )
    box.setStandardButtons(QMessageBox.StandardButton.Close)
    box.exec()
