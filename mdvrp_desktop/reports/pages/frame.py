"""What every page carries: its sheet's name, the company, the plan's warnings, and its number."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QImage, QImageReader, QPageSize, QPainter

from mdvrp_desktop.domain.wording import date_text
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import upper
from mdvrp_desktop.reports.options import Paper, PrintError, PrintOptions
from mdvrp_desktop.reports.pages.flow import Band, height_of, stacked
from mdvrp_desktop.reports.pages.issuing import Issuing
from mdvrp_desktop.reports.pages.marks import Mark, Page, Picture, Text, box, rule
from mdvrp_desktop.reports.pages.typeface import BLACK, INK, WHITE, Typeface
from mdvrp_desktop.reports.sheets.content import Sheet

_MARGIN = 34.0
_HEAD = 42.0
_FOOT = 20.0
_LOGO = QSize(110, 34)
_LOGO_DOTS_PER_POINT = 5
_COMPANY_WIDTH = 170.0
_COMPANY_LINES = 3


def page_size(paper: Paper) -> QPageSize:
    return QPageSize(QPageSize.PageSizeId.Letter if paper == "Letter" else QPageSize.PageSizeId.A4)


class Frame:
    def __init__(
        self,
        options: PrintOptions,
        issuing: Issuing,
        warnings: Sequence[str],
        typeface: Typeface,
        landscape: bool = False,
    ) -> None:
        self._typeface, self._issuing = typeface, issuing
        self._size = page_size(options.paper).sizePoints().toSizeF()
        if landscape:
            self._size.transpose()
        self.width = self._size.width() - 2 * _MARGIN
        self._letterhead, self._title_width = self._lay_out_letterhead(options)
        self._warnings = [band for text in warnings for band in (self._warning(text), Band(2))]
        self.room = self._size.height() - 2 * _MARGIN - _HEAD - _FOOT - height_of(self._warnings) - 6
        title = typeface.elided(options.title, "label", self.width / 3)
        printed = tr("Printed {time}").format(time=date_text(datetime.now(), "%d %b %Y %H:%M"))
        self._imprint = " · ".join(filter(None, [title, printed]))

    def shortens(self, title: str) -> bool:
        return self._typeface.width(" ".join(title.split()), "title") > self._title_width

    def page(self, sheet: Sheet, body: Sequence[Band], number: int, count: int) -> Page:
        title = self._typeface.elided(sheet.title, "title", self._title_width)
        kind = revised = sheet.kind
        if revision := self._issuing.revision(sheet):
            revised = tr("{sheet} · Revision {number}").format(sheet=sheet.kind, number=revision)
            kind = revised if revision > 1 else kind
        head = [Text(0, 9, upper(kind), "heading"), Text(0, 29, title, "title"), *self._letterhead]
        bands = [Band(_HEAD, [*head, rule(0, _HEAD - 5, self.width, INK, 1.5)]), *self._warnings, Band(4), *body]
        numbering = tr("{sheet} · Page {page} of {pages}").format(sheet=revised, page=number, pages=count)
        foot: list[Mark] = [
            rule(0, 0, self.width),
            Text(0, 10, self._imprint, "label"),
            Text(self.width - self._typeface.width(numbering, "label"), 10, numbering, "label"),
        ]
        marks = stacked(bands, _MARGIN, _MARGIN) + stacked([Band(0, foot)], _MARGIN, self._size.height() - _MARGIN - 12)
        return self._issuing.stamped(Page(self._size, marks, f"{sheet.kind}: {title}"), sheet)

    def _warning(self, text: str) -> Band:
        """White on black, so that it stands out on any printer."""
        return Band(15, [box(QRectF(0, 0, self.width, 15), fill=BLACK), Text(6, 10.5, text, "strong", WHITE)])

    def _lay_out_letterhead(self, options: PrintOptions) -> tuple[list[Mark], float]:
        """The marks, and the width that they leave."""
        marks: list[Mark] = []
        right = self.width
        if options.logo:
            image = _read_logo(options.logo)
            size = image.size().toSizeF().scaled(_LOGO.toSizeF(), Qt.AspectRatioMode.KeepAspectRatio)
            area = QRectF(right - size.width(), (_LOGO.height() - size.height()) / 2 - 1, size.width(), size.height())
            marks.append(Picture(area, image))
            right = area.left() - 8
        lines = self._typeface.wrapped(options.company, "figure", _COMPANY_WIDTH)
        if len(lines) > _COMPANY_LINES:
            rest = self._typeface.elided(" ".join(lines[_COMPANY_LINES - 1 :]), "figure", _COMPANY_WIDTH)
            lines[_COMPANY_LINES - 1 :] = [rest]
        widths = [self._typeface.width(line, "figure") for line in lines]
        for number, (line, width) in enumerate(zip(lines, widths, strict=True)):
            marks.append(Text(right - width, 25.5 - 5.5 * len(lines) + 11 * number, line, "figure", INK))
        return marks, right - max(widths, default=0.0) - 12


def _read_logo(path: Path) -> QImage:
    """On white, since some printers turn a transparent ground black, and no larger than is worth printing."""
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    reader.setDecideFormatFromContent(True)
    largest = _LOGO * _LOGO_DOTS_PER_POINT
    if reader.size().isValid():
        reader.setScaledSize(reader.size().scaled(largest, Qt.AspectRatioMode.KeepAspectRatio).expandedTo(QSize(1, 1)))
    image = reader.read()
    if image.isNull():
        message = tr("The logo {path} cannot be read. Choose a PNG, JPEG or SVG picture, or print without a logo.")
        raise PrintError(message.format(path=path))
    flat = QImage(image.size(), QImage.Format.Format_RGB32)
    flat.fill(WHITE)
    with QPainter(flat) as painter:
        painter.drawImage(flat.rect(), image)
    return flat
