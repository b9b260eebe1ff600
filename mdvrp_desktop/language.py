"""The one catalogue of sentences, for every layer.

Pass `tr` a whole sentence as a literal, and fill its placeholders afterwards: `tr("{name} is late.").format(...)`.
scripts/catalogue.py collects those literals, so a sentence that is put together first cannot be translated.
"""

import gettext
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from mdvrp_desktop.bundled import bundled_folder

DOMAIN = "mdvrp"
FOLDER = bundled_folder("resources") / "translations"
ENGLISH = "en"

_app_language = ENGLISH
_task_language: ContextVar[str | None] = ContextVar("language", default=None)


def tr(sentence: str) -> str:
    return _catalogue(language()).gettext(sentence)


def trn(singular: str, plural: str, count: int) -> str:
    """The form that goes with the count. Its placeholders are still to be filled."""
    return _catalogue(language()).ngettext(singular, plural, count)


def for_tr(sentence: str) -> str:
    """Enters a constant in the catalogue. It goes through `tr` where it is shown."""
    return sentence


def language() -> str:
    return _task_language.get() or _app_language


def languages() -> list[str]:
    return [ENGLISH, *sorted(file.parents[1].name for file in FOLDER.glob(f"*/LC_MESSAGES/{DOMAIN}.mo"))]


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
