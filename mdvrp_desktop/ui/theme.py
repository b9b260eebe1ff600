"""Light and dark colours, spacing, and the style sheet made from them.

Widgets take a look through the `role` property (see `set_role`). Those that paint for themselves read `theme.colors`
and repaint on `theme.changed`.
"""

from dataclasses import asdict, dataclass
from string import Template
from typing import Literal

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from mdvrp_desktop.bundled import bundled_folder

SMALL, MEDIUM, LARGE = 4, 8, 16
"""The gaps and margins of every layout, in device-independent pixels."""

Mode = Literal["system", "light", "dark"]
Role = Literal["", "title", "heading", "muted", "good", "warning", "bad", "card", "bar", "footer", "notice", "primary"]
"""For labels: title to bad. For frames: card to notice. For buttons: primary."""


@dataclass(frozen=True)
class Colors:
    window: str
    surface: str
    stripe: str
    hover: str
    border: str
    outline: str
    text: str
    muted: str
    accent: str
    accent_hover: str
    on_accent: str
    selection: str
    good: str
    warning: str
    bad: str
    warning_fill: str
    bad_fill: str


LIGHT = Colors(
    window="#f2f4f7",
    surface="#ffffff",
    stripe="#f7f8fa",
    hover="#e6eaf0",
    border="#dde1e8",
    outline="#b9c1cd",
    text="#1b2430",
    muted="#5d6878",
    accent="#1766c8",
    accent_hover="#1255a8",
    on_accent="#ffffff",
    selection="#d8e7fb",
    good="#17753f",
    warning="#8f5b00",
    bad="#bd2a22",
    warning_fill="#fff3d6",
    bad_fill="#fde3e1",
)
DARK = Colors(
    window="#181c22",
    surface="#20252d",
    stripe="#252b34",
    hover="#303844",
    border="#343c48",
    outline="#525d6d",
    text="#e5e9ef",
    muted="#9da8b7",
    accent="#62a6f7",
    accent_hover="#85bbfa",
    on_accent="#0c1726",
    selection="#28456b",
    good="#66d191",
    warning="#f0bd5c",
    bad="#ff8e85",
    warning_fill="#41351b",
    bad_fill="#4b2626",
)


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.mode: Mode = "system"
        self.colors = LIGHT
        self._installed = False

    @property
    def dark(self) -> bool:
        return self.colors is DARK

    def apply(self, mode: Mode = "system") -> None:
        hints = QGuiApplication.styleHints()
        if not self._installed:
            self._installed = True
            QApplication.setStyle("Fusion")
            hints.colorSchemeChanged.connect(self._restyle)
        self.mode = mode
        # The title bar follows this hint on Windows.
        hints.setColorScheme(
            {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}.get(mode, Qt.ColorScheme.Unknown)
        )
        self._restyle()

    def _restyle(self) -> None:
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.colors = DARK if self.mode == "dark" or (self.mode == "system" and system_is_dark) else LIGHT
        sheet = _style_sheet(self.colors, app.font().pointSizeF())
        if sheet != app.styleSheet():
            app.setPalette(_palette(self.colors))
            app.setStyleSheet(sheet)
            self.changed.emit()


theme = Theme()


def set_role(widget: QWidget, role: Role) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def stack(parent: QWidget, *widgets: QWidget, margin: int = LARGE, spacing: int = MEDIUM) -> QVBoxLayout:
    """One under another, by default with a dialog's margins."""
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def _style_sheet(colors: Colors, points: float) -> str:
    resources = bundled_folder("resources")
    sizes = {"title_size": 1.9, "heading_size": 1.1}
    return Template((resources / "style.qss").read_text(encoding="utf-8")).substitute(
        asdict(colors),
        icons=(resources / "icons").as_posix(),
        **{name: f"{points * scale:.1f}pt" for name, scale in sizes.items()},
    )


def _palette(colors: Colors) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colors.surface), QColor(colors.window))
    roles_by_color = (
        (colors.surface, (role.Base, role.Button, role.ToolTipBase)),
        (colors.stripe, (role.AlternateBase,)),
        (colors.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)),
        (colors.muted, (role.PlaceholderText,)),
        (colors.selection, (role.Highlight,)),
        (colors.accent, (role.Link, role.LinkVisited, role.Accent)),
        (colors.border, (role.Mid, role.Midlight)),
    )
    for color, roles in roles_by_color:
        for each in roles:
            palette.setColor(each, QColor(color))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colors.outline))
    return palette
