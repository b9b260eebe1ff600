"""The window's language: the system's, until the planner chooses one."""

from functools import partial

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QObject, QTranslator, Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QWidget

from mdvrp_desktop.language import (
    ENGLISH,
    LANGUAGE_NAMES,
    first_spoken,
    forced_language,
    language,
    languages,
    set_language,
    tr,
)
from mdvrp_desktop.ui import formatting, preferences

_SYSTEM = ""


class _Choice(QObject):
    changed = Signal()
    """The window is in another language than `wanted_language`, and should be built again."""


choice = _Choice()


def wanted_language() -> str:
    return forced_language() or first_spoken([_chosen(), *QLocale.system().uiLanguages()]) or ENGLISH


def apply_language(code: str) -> None:
    """For all that is made from now on, Qt's own buttons and dialogs included."""
    set_language(code)
    formatting.follow_language()
    app = QCoreApplication.instance()
    assert app is not None
    for old in app.findChildren(QTranslator):
        app.removeTranslator(old)
        old.deleteLater()
    qt, folder = QTranslator(app), QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if code != ENGLISH and qt.load(f"qtbase_{code}", folder):
        app.installTranslator(qt)


def language_menu(window: QWidget) -> QMenu:
    """Its title is in two languages, for whoever cannot read the window's."""
    menu = QMenu(f"{tr('Lan&guage')} ({'Dil' if language() == ENGLISH else 'Language'})", window)
    group, chosen = QActionGroup(menu), forced_language() or _chosen()
    names = {_SYSTEM: tr("As the &system")} | {code: LANGUAGE_NAMES.get(code, code) for code in languages()}
    for code, name in names.items():
        action = group.addAction(menu.addAction(name))
        action.setCheckable(True)
        action.setChecked(code == chosen)
        action.triggered.connect(partial(_choose, code))
    group.setEnabled(forced_language() is None)
    return menu


def _chosen() -> str:
    return first_spoken([preferences.recall("language", _SYSTEM)]) or _SYSTEM


def _choose(code: str, *_: object) -> None:
    preferences.remember("language", code)
    if wanted_language() != language():
        choice.changed.emit()
