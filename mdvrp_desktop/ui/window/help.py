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
    QTextCharFormat,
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
    QToolTip,
    QWidget,
)

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import bare, plain
from mdvrp_desktop.ui.formatting import message_box
from mdvrp_desktop.ui.icons import app_icon
from mdvrp_desktop.ui.preferences import APP_NAME
from mdvrp_desktop.ui.theme import LARGE, MEDIUM, theme
from mdvrp_desktop.ui.window.errors import log_folder, version
from mdvrp_desktop.ui.window.manual import Manual, title_of

_PICTURE = "\N{OBJECT REPLACEMENT CHARACTER}"
_WEB = ("http", "https")


class HelpWindow(QDialog):
    """Lists the planner's pages. A link still leads to a contributor's."""

    def __init__(self, parent: QWidget | None = None, manual: Manual | None = None) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(tr("Help"))
        self.resize(QSize(1080, 680).boundedTo(self.screen().availableSize() - QSize(40, 90)))
        self._manual = manual or Manual()
        self.contents, self.page = QListWidget(), _Page(self._manual)
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.contents.setAccessibleName(tr("Pages"))
        self.contents.setFixedWidth(230)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems([title_of(page) for page in self._manual.contents])
        self.contents.currentRowChanged.connect(self._show_listed)
        self.page.anchorClicked.connect(self._follow)
        self.search = QLineEdit(placeholderText=tr("Find on this page"), clearButtonEnabled=True)
        self.search.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        layout = QGridLayout(self)
        layout.setSpacing(MEDIUM)
        layout.addWidget(self.search, 0, 0)
        layout.addWidget(self.contents, 1, 0)
        layout.addWidget(self.page, 0, 1, 2, 1)
        layout.setColumnStretch(1, 1)
        self.contents.setCurrentRow(0)

    def _show_listed(self, row: int) -> None:
        if row >= 0:
            self.page.show_page(self._manual.contents[row])

    def _follow(self, url: QUrl) -> None:
        if url.scheme() in _WEB:
            QDesktopServices.openUrl(url)
        elif found := self._manual.follow(self.page.path, url.path(), url.fragment()):
            (page, anchor), listed = found, self._manual.contents
            self.contents.setCurrentRow(listed.index(page) if page in listed else -1)
            if page != self.page.path:
                self.page.show_page(page)
            self.page.scroll_to_heading(anchor)

    def _find(self) -> None:
        if (wanted := self.search.text().strip()) and not self.page.find_next(wanted):
            QToolTip.showText(self.search.mapToGlobal(self.search.rect().bottomLeft()), tr("Not found"), self.search)


def _searchable(text: str) -> str:
    """Without case or accents, so that İ, I, i and ı are one. Each letter stays where Qt counts it to be."""
    return "".join((plain(letter) or " ")[0] * (1 + (ord(letter) > 0xFFFF)) for letter in text)


class _Page(QTextBrowser):
    """Qt's Markdown, with room between paragraphs, plain tables and pictures that fit the width."""

    def __init__(self, manual: Manual) -> None:
        super().__init__(openLinks=False)
        self._manual, self.path = manual, Path()

    def show_page(self, path: Path) -> None:
        self.path = path
        self.document().setDocumentMargin(1.5 * LARGE)
        self.setMarkdown(path.read_text(encoding="utf-8"))
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _style_table(frame)
        for block in self._blocks():
            _space_out(block)
            self._unlink_dead_ends(block)
        self._fit_pictures()

    def scroll_to_heading(self, anchor: str) -> None:
        """Or to the top, where there is no such heading."""
        headings = (block for block in self._blocks() if block.blockFormat().headingLevel())
        found = next((block for block in headings if bare(block.text()) == bare(anchor)), None)
        top = self.document().documentLayout().blockBoundingRect(found).top() if found else 0
        self.verticalScrollBar().setValue(round(top))

    def find_next(self, text: str) -> bool:
        """Goes round the page."""
        page, wanted, cursor = _searchable(self.toPlainText()), _searchable(text), self.textCursor()
        after = page.find(wanted, cursor.selectionEnd())
        if (start := after if after >= 0 else page.find(wanted)) >= 0:
            cursor.setPosition(start)
            cursor.setPosition(start + len(wanted), QTextCursor.MoveMode.KeepAnchor)
            self.setTextCursor(cursor)
        return start >= 0

    def _unlink_dead_ends(self, block: QTextBlock) -> None:
        """A link to a file that is not installed, such as the README, becomes plain text."""
        for part in block.textFormats():
            url, style = QUrl(part.format.anchorHref()), part.format  # type: ignore[attr-defined]
            if style.isAnchor() and url.scheme() not in _WEB and not self._manual.follow(self.path, url.path(), ""):
                cursor = QTextCursor(block)
                cursor.setPosition(start := block.position() + part.start)  # type: ignore[attr-defined]
                cursor.setPosition(start + part.length, QTextCursor.MoveMode.KeepAnchor)  # type: ignore[attr-defined]
                cursor.setCharFormat(QTextCharFormat())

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
            if name and not (image := QImage(str(self.path.parent / name))).isNull():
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
