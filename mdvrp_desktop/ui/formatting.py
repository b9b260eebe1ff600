"""Numbers, money and times in the user's locale, and widgets that never take a user's text for markup."""

from collections.abc import Mapping
from datetime import timedelta
from html import escape
from math import ceil, isfinite

from PySide6.QtCore import QDate, QLocale, Qt
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget

from mdvrp_desktop.domain import wording
from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import moment
from mdvrp_desktop.language import TURKISH, language, tr
from mdvrp_desktop.ui.theme import Role, set_role

_GROUPED = QLocale.NumberOption.DefaultNumberOptions
"""The C locale, which a bare Linux has, would leave out the separators of thousands."""

_FORMULA_STARTS = ("=", "+", "-", "@")
_system_locale: QLocale | None = None
"""Qt's default, while the language has put another in its place."""


def follow_language() -> None:
    """Turkish has Turkish numbers and dates on any system. English has the system's, unless those are Turkish."""
    global _system_locale
    system, is_turkish = spreadsheet_locale(), language() == TURKISH
    agrees = (system.language() == QLocale.Language.Turkish) == is_turkish
    _system_locale = None if agrees else system
    QLocale.setDefault(system if agrees else QLocale("tr_TR" if is_turkish else "en_GB"))


def spreadsheet_locale() -> QLocale:
    """Excel writes and reads the clipboard as the system does, whatever the window's language."""
    return _system_locale or QLocale()


def _locale() -> QLocale:
    return QLocale("tr_TR") if language() == TURKISH else QLocale()


def number(value: float, decimals: int = 2, *, trim: bool = True) -> str:
    """1,250.5 or 1.250,5. Without `trim` the decimals stay, so that a column lines up."""
    if not isfinite(value):
        return tr("unlimited")
    locale = _locale()
    locale.setNumberOptions(_GROUPED)
    text: str = locale.toString(round(float(value), decimals) + 0.0, "f", decimals)  # type: ignore[call-overload]
    return text.rstrip(locale.zeroDigit()).rstrip(locale.decimalPoint()) if trim and decimals else text


def money(value: float, currency: str = "", decimals: int = 2, *, signed: bool = False) -> str:
    sign = "+" if signed and round(value, decimals) > 0 else ""
    return with_unit(sign + number(value, decimals, trim=False), currency)


def km(value: float, decimals: int = 0) -> str:
    return with_unit(number(value, decimals, trim=False), "km")


def percent(share: float, decimals: int = 0) -> str:
    return (
        wording.percent(share, decimals) if language() == TURKISH else f"{number(100 * share, decimals, trim=False)}%"
    )


def gap(share: float) -> str:
    """Rounded up, so that "at most" stays true."""
    return percent(ceil(share * 1000 - 1e-9) / 1000, 1)


def status(result: Result) -> str:
    """The result's headline, with its figure in the user's locale."""
    if result.status == "feasible" and result.gap is not None and result.gap < 1:
        text = tr("At most {0} above the best possible")
        return result.limited(text.format(gap(max(result.gap, 0.001))))
    return result.headline


def duration(hours: float) -> str:
    return moment(hours, Settings())


def clock(hours: float, settings: Settings) -> str:
    """A weekday, date and time where the plan has a start, else hours and minutes after the start."""
    if settings.plan_start is None or not isfinite(hours) or abs(hours) > 24 * 365 * 100:
        return duration(hours)
    when = settings.plan_start + timedelta(minutes=round(hours * 60))
    return f"{_locale().toString(QDate(when.year, when.month, when.day), 'ddd d MMM')} {when:%H:%M}"


def day(hours: float, settings: Settings) -> str:
    """The weekday and date of `clock`, or nothing where it has none."""
    return "" if clock(hours, settings) == duration(hours) else clock(hours, settings).rsplit(" ", 1)[0]


def with_unit(text: str, unit: str) -> str:
    return f"{text}\N{NO-BREAK SPACE}{unit}" if unit else text


def quantity(units: float, settings: Settings) -> str:
    """In the planner's own unit, if there is one."""
    from mdvrp_desktop.reports.unit_names import unit_name  # not before the window is up

    return with_unit(number(units), unit_name(settings))


def goods(quantities: Mapping[str, float]) -> str:
    return ", ".join(f"{number(units)} {product}" for product, units in quantities.items())


def label(text: str = "", role: Role = "", *, wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    set_role(widget, role)
    return widget


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so make it markup that shows exactly this text."""
    wrapping = "pre" if max(map(len, text.splitlines()), default=0) <= 70 else "pre-wrap"
    return f'<p style="white-space: {wrapping}">{escape(text)}</p>' if text else ""


def menu_text(text: str) -> str:
    """For menus, buttons and tabs, where & marks a shortcut."""
    return " ".join(text.replace("&", "&&").split())


def message_box(
    parent: QWidget | None, title: str, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning
) -> QMessageBox:
    box = QMessageBox(icon, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def tell(parent: QWidget | None, title: str, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> None:
    box = message_box(parent, title, text, icon)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget | None, title: str, text: str, *choices: str) -> int | None:
    """The index of the choice, the first being the default, or None for Cancel."""
    box = message_box(parent, title, text, QMessageBox.Icon.Question)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.AcceptRole) for choice in choices]
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next((index for index, button in enumerate(buttons) if button is box.clickedButton()), None)


def for_spreadsheet(text: str) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe, which `from_spreadsheet` takes off."""
    return f"'{text}" if text.lstrip("'").startswith(_FORMULA_STARTS) else text


def from_spreadsheet(text: str) -> str:
    return text.removeprefix("'") if text.lstrip("'").startswith(_FORMULA_STARTS) else text
