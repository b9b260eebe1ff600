"""The one catalogue of sentences, for every layer.

Pass `tr` a whole sentence as a literal, and fill its placeholders afterwards: `tr("{name} is late.").format(...)`.
scripts/catalogue.py collects those literals, so a sentence that is put together first cannot be translated.
"""

import gettext
import locale
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from mdvrp_desktop.bundled import bundled_folder

DOMAIN = "mdvrp"
FOLDER = bundled_folder("resources") / "translations"
ENGLISH, TURKISH = "en", "tr"
LANGUAGE_NAMES = {ENGLISH: "English", TURKISH: "Türkçe"}
"""Each in its own words, so that it can be found from any other."""
VARIABLE = "MDVRP_LANGUAGE"

_app_language = ENGLISH
_task_language: ContextVar[str | None] = ContextVar("language", default=None)


def tr(sentence: str) -> str:
    return _catalogue(language()).gettext(sentence)


def trn(singular: str, plural: str, count: int) -> str:
    """The form that goes with the count. Its placeholders are still to be filled."""
    return _catalogue(language()).ngettext(singular, plural, count)


def trc(context: str, sentence: str) -> str:
    """For an English word that needs several translations."""
    return _catalogue(language()).pgettext(context, sentence)


def for_tr(sentence: str) -> str:
    """Enters a constant in the catalogue. It goes through `tr` where it is shown."""
    return sentence


def language() -> str:
    return _task_language.get() or _app_language


def languages() -> list[str]:
    return [ENGLISH, *sorted(file.parents[1].name for file in FOLDER.glob(f"*/LC_MESSAGES/{DOMAIN}.mo"))]


def forced_language() -> str | None:
    """The one that the environment asks for, whatever the system and the planner's choice."""
    return first_spoken([os.environ.get(VARIABLE, "")])


def system_language() -> str:
    """That of the system's own menus and messages, or English where there is no catalogue for it."""
    if sys.platform == "win32":
        import ctypes

        names = [locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")]
    else:
        name = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "C")
        is_bare = name.partition(".")[0] in ("C", "POSIX")  # as in gettext, it overrules LANGUAGE
        names = [] if is_bare else [*os.environ.get("LANGUAGE", "").split(":"), name]
    return first_spoken(names) or ENGLISH


def first_spoken(locales: Iterable[str]) -> str | None:
    """Of names such as tr, tr-TR and tr_TR.UTF-8, the first language that there is a catalogue for."""
    codes, known = (re.split(r"[-_.@]", name.strip().lower())[0] for name in locales), languages()
    return next((code for code in codes if code in known), None)


def set_language(code: str) -> None:
    """For every thread."""
    global _app_language
    _app_language = code


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """For this thread alone, so that pages can be made in one language beside a window in another."""
    token = _task_language.set(code)
    try:
        yield
    finally:
        _task_language.reset(token)


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    return gettext.translation(DOMAIN, FOLDER, [code], fallback=True)
