"""The type that pages are set in. It ships with the app, so pages are alike everywhere, even without system fonts."""

from functools import cache
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontDatabase, QFontMetricsF, QTextLayout, QTextOption

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.reports.sheets.content import Style

BLACK, INK, GREY, RULE, TINT, WHITE = "#000000", "#17324f", "#4f5863", "#aab2bd", "#eef1f5", "#ffffff"

MAGNIFIED = 10
"""Fonts come in whole pixels, so text is measured and painted at ten to the point."""


class Setting(NamedTuple):
    size: float
    bold: bool
    colour: str


SETTINGS: dict[Style, Setting] = {
    "title": Setting(18, True, INK),
    "section": Setting(11, True, INK),
    "figure": Setting(10, True, BLACK),
    "body": Setting(8.5, False, BLACK),
    "strong": Setting(8.5, True, BLACK),
    "muted": Setting(8, False, GREY),
    "label": Setting(7.5, False, GREY),
    "heading": Setting(7.5, True, INK),
    "tiny": Setting(6, True, BLACK),
    "caption": Setting(6, False, BLACK),
}


@cache
def _family() -> str:
    for weight in ("Regular", "Bold"):
        QFontDatabase.addApplicationFontFromData(
            (bundled_folder("resources") / f"fonts/Roboto-{weight}.ttf").read_bytes()
        )
    return "Roboto"


def _font(setting: Setting) -> QFont:
    font = QFont(_family())
    font.setPixelSize(round(setting.size * MAGNIFIED))
    font.setBold(setting.bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setFeature(QFont.Tag("liga"), 0)  # a joined "fi" cannot be searched for in a PDF
    return font


class Typeface:
    """Measures in points. Each thread needs its own."""

    def __init__(self) -> None:
        self.fonts = {style: _font(setting) for style, setting in SETTINGS.items()}
        self._metrics = {style: QFontMetricsF(font) for style, font in self.fonts.items()}
        self._widths: dict[tuple[str, Style], float] = {}

    def width(self, text: str, style: Style) -> float:
        """Of its longest line."""
        if (text, style) not in self._widths:
            widest = max(map(self._metrics[style].horizontalAdvance, _lines(text)), default=0.0)
            self._widths[text, style] = widest / MAGNIFIED
        return self._widths[text, style]

    def wrapped(self, text: str, style: Style, width: float) -> list[str]:
        if self.width(text, style) <= width + 0.01:
            return _lines(text)
        return [piece for line in _lines(text) for piece in self._broken(line, style, width)]

    def elided(self, text: str, style: Style, width: float) -> str:
        return self._metrics[style].elidedText(" ".join(_lines(text)), Qt.TextElideMode.ElideRight, width * MAGNIFIED)

    def _broken(self, text: str, style: Style, width: float) -> list[str]:
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout = QTextLayout(text, self.fonts[style])
        layout.setTextOption(option)
        layout.beginLayout()
        units, pieces = text.encode("utf-16-le"), []  # Qt counts in UTF-16
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width * MAGNIFIED)
            start = 2 * line.textStart()
            pieces.append(units[start : start + 2 * line.textLength()].decode("utf-16-le", "replace").rstrip())
        layout.endLayout()
        return pieces


def _lines(text: str) -> list[str]:
    """Without blank lines, and with a space for each tab or control character."""
    if text.isprintable():
        return [text] if text else []
    lines = ("".join(sign if _is_visible(sign) else " " for sign in line).strip() for line in text.splitlines())
    return [line for line in lines if line]


def _is_visible(sign: str) -> bool:
    return sign.isprintable() or sign in "\N{ZERO WIDTH JOINER}\N{ZERO WIDTH NON-JOINER}"
