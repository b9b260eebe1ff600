"""The pages in a scrolling column. Only those in view are painted, on a background thread."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.pages.marks import Page, paint_page
from mdvrp_desktop.reports.pages.typeface import Typeface
from mdvrp_desktop.ui.tasks import Task
from mdvrp_desktop.ui.theme import LARGE, theme

_WIDEST_PAGE = 900


class Preview(QAbstractScrollArea):
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.pages: Sequence[Page] = ()
        self._message = ""
        self._tops = [0]
        """Where each page's room begins in the column, and then where the last one's ends."""
        self._pictures: dict[int, QImage] = {}
        self._painting: Task | None = None
        self.setAccessibleName(tr("Preview"))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)
        self.verticalScrollBar().valueChanged.connect(self.moved)

    @property
    def current(self) -> int:
        """The index of the page in the middle of the view."""
        return min(len(self.pages) - 1, self._index_at(self.viewport().height() // 2))

    def show_pages(self, pages: Sequence[Page], message: str = "") -> None:
        """The message stands in for them where there are none."""
        self.pages, self._message, self._pictures = pages, message, {}
        self._fit_scroll_bar()
        self.viewport().update()
        self.moved.emit()

    def stop(self) -> None:
        self.pages = ()
        if self._painting:
            self._painting.wait()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bar()

    def paintEvent(self, event: QPaintEvent) -> None:
        view = self.viewport().rect()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(view, QColor(theme.colors.border))
            if not self.pages:
                painter.setPen(QColor(theme.colors.text))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(view.adjusted(LARGE, 0, -LARGE, 0), flags, self._message)
                return
            for index in range(self._index_at(0), min(len(self.pages), self._index_at(view.height()) + 1)):
                area, picture = self._area(index), self._pictures.get(index)
                painter.fillRect(area, Qt.GlobalColor.white)
                if picture is not None:
                    painter.drawImage(area, picture)
                if picture is None or picture.size() != self._picture_size(index):
                    self._request(index)

    def _page_size(self, index: int) -> QSize:
        width = max(100, min(_WIDEST_PAGE, self.viewport().width() - 2 * LARGE))
        paper = self.pages[index].size
        return QSize(width, round(width * paper.height() / paper.width()))

    def _picture_size(self, index: int) -> QSize:
        return self._page_size(index) * self.devicePixelRatioF()

    def _index_at(self, y: int) -> int:
        return bisect_right(self._tops, self.verticalScrollBar().value() + y) - 1

    def _area(self, index: int) -> QRect:
        size = self._page_size(index)
        top = LARGE + self._tops[index] - self.verticalScrollBar().value()
        return QRect((self.viewport().width() - size.width()) // 2, top, size.width(), size.height())

    def _fit_scroll_bar(self) -> None:
        bar = self.verticalScrollBar()
        pitches = [self._page_size(index).height() + LARGE for index in range(len(self.pages))]
        self._tops = [0, *accumulate(pitches)]
        bar.setRange(0, max(0, LARGE + self._tops[-1] - self.viewport().height()))
        bar.setPageStep(max(pitches, default=1))

    def _request(self, index: int) -> None:
        """One at a time: each finished picture repaints the view, which asks for the next that it lacks."""
        if self._painting is None:
            pages, size = self.pages, self._picture_size(index)
            self._painting = Task.run(lambda _: (pages, index, _picture(pages[index], size)), self._take)

    def _take(self, painted: tuple[Sequence[Page], int, QImage]) -> None:
        pages, index, picture = painted
        self._painting = None
        if pages is self.pages:
            self._pictures[index] = picture
            for other in [other for other in self._pictures if not self._is_near_the_view(other)]:
                del self._pictures[other]
        self.viewport().update()

    def _is_near_the_view(self, index: int) -> bool:
        return self._index_at(0) - 2 <= index <= self._index_at(self.viewport().height()) + 2


def _picture(page: Page, size: QSize) -> QImage:
    image = QImage(size, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        paint_page(painter, page, size.toSizeF(), Typeface())
    return image
