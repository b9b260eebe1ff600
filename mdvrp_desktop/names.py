"""Matching names as people type them: case, spaces and accents do not matter."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache

from mdvrp_desktop.language import TURKISH, language, tr

_PLAIN_LETTERS = str.maketrans({"ı": "i", "ø": "o", "ł": "l", "đ": "d", "’": "'", "–": "-", "—": "-", "×": "x"})
_INVISIBLE = " \t\r\n\u00a0\u200b\u200e\u200f\u2060\ufeff"
_WHOLE_NUMBER = re.compile(r"0*([0-9]+?)(?:[.,]0)?")
_TURKISH_ALPHABET = "abcçdefgğhıijklmnoöpqrsştuüvwxyz"
_TURKISH_RANKS = {letter: chr(0x100 + rank) for rank, letter in enumerate(_TURKISH_ALPHABET)}
_MOST_SUGGESTIONS = 50  # each compares with every name, and a wrong sheet can ask for thousands


def trimmed(text: str) -> str:
    return text.strip().strip(_INVISIBLE).replace("\u00a0", " ")


def plain(text: str) -> str:
    """In lower case, without accents, and with single spaces."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN_LETTERS)
        text = "".join(letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))
    return " ".join(text.lower().split())


@lru_cache(maxsize=50_000)
def fold(name: str) -> str:
    """The same for every way of typing one ID. Spreadsheets drop leading zeros, so 007 is 7."""
    key = plain(name).replace(" ", "")
    number = _WHOLE_NUMBER.fullmatch(key)
    return number[1] if number else key


def upper(text: str) -> str:
    """In Turkish, the capital of i is İ."""
    return (text.replace("i", "İ") if language() == TURKISH else text).upper()


def lower(text: str) -> str:
    """In Turkish, I is the capital of ı. In no language does İ leave a second dot behind."""
    return (text.replace("I", "ı") if language() == TURKISH else text).replace("İ", "i").lower()


def capitalised(text: str) -> str:
    return upper(text[:1]) + text[1:]


def sort_key(text: str) -> list[str | int]:
    """C2 comes before C10. In Turkish, ç, ğ, ı, ö, ş and ü are letters of their own; in English, accents are not."""
    if language() == TURKISH:
        letters = lower(unicodedata.normalize("NFC", " ".join(text.split())))
        parts = (letter if letter in _TURKISH_RANKS or letter == " " else plain(letter) for letter in letters)
        text = "".join(_TURKISH_RANKS.get(letter, letter) for part in parts for letter in part)
    else:
        text = plain(text)
    return [int(part) if at % 2 else part for at, part in enumerate(re.split(r"([0-9]{1,18})", text))]


def name_parts(name: str) -> set[str]:
    """Folded: both towns of “Kocaeli (İzmit)”, or the ID and the town of “C4 - Bursa”."""
    return {fold(part) for part in re.split(r"[()]| [-–] ", name)} - {""}


def bare(heading: str) -> str:
    """The same for every way of typing one heading: punctuation does not matter either."""
    return "".join(filter(str.isalnum, plain(heading)))


def bare_set(names: str) -> frozenset[str]:
    return frozenset(bare(name) for name in names.split(","))


def closest(text: str, names: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_key = {fold(name): name for name in names}
    matches = get_close_matches(fold(text)[:100], by_key, n=1, cutoff=cutoff)
    return by_key[matches[0]] if matches else None


def quoted(text: object) -> str:
    """Text for a message: on one line, and not too long."""
    line = " ".join(str(text).split())
    return f"“{line if len(line) <= 60 else line[:57] + '…'}”"


class NameIndex:
    """Finds the ID that a cell means: as written, else loosely, else by a label such as a node's name."""

    def __init__(self, ids: Iterable[str] = (), labels: Mapping[str, str] | None = None) -> None:
        self.ids = dict.fromkeys(ids)
        self._by_id = _grouped((id_, id_) for id_ in self.ids)
        self._labels = labels or {}
        self._by_label = _grouped((label, id_) for id_, label in self._labels.items() if label)
        self._suggestions: dict[str, str] = {}

    def by_id(self, text: str) -> list[str]:
        text = trimmed(text)
        return [text] if text in self.ids else self._by_id.get(fold(text), [])

    def candidates(self, text: str) -> list[str]:
        return self.by_id(text) or self._by_label.get(fold(text), [])

    def find(self, text: str) -> str | None:
        found = self.candidates(text)
        return found[0] if len(found) == 1 else None

    def __contains__(self, text: str) -> bool:
        return bool(self.candidates(text))

    def suggestion(self, text: str) -> str:
        """A sentence to append to a message, or nothing."""
        if text not in self._suggestions and len(self._suggestions) < _MOST_SUGGESTIONS:
            known = self._by_label | self._by_id
            key = closest(text, known, cutoff=0.5 if len(text) < 4 else 0.6)
            label = f" ({self._labels[known[key][0]]})" if key and key not in self._by_id else ""
            name = quoted(known[key][0]) + label if key else ""
            self._suggestions[text] = " " + tr("Did you mean {name}?").format(name=name) if key else ""
        return self._suggestions.get(text, "")


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for name, id_ in pairs:
        groups.setdefault(fold(name), []).append(id_)
    return groups
