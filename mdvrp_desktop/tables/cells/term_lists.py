"""Several delivery terms in one cell, such as FOB/CFR."""

import re
from functools import lru_cache

from mdvrp_desktop.domain.terms import BY_ROAD, INCOTERMS, canonical_term
from mdvrp_desktop.names import NameIndex, fold, trimmed

_SEPARATORS = re.compile(r"[/,;|+\\\n]| (?:or|and|veya|ve|ya da|&) (?!F\b)", re.IGNORECASE)


def is_term(text: str, own_terms: NameIndex) -> bool:
    return canonical_term(text) in INCOTERMS or text in own_terms


def split_terms(text: str, own_terms: NameIndex) -> list[str]:
    """`own_terms` keeps a name such as “Ex depot, loaded” whole."""
    pieces = [text] if is_term(text, own_terms) else _SEPARATORS.split(text)
    terms = []
    for piece in filter(None, map(trimmed, pieces)):
        words = re.split(r"[\s-]+", piece)
        if is_term(piece, own_terms) or not is_term(words[0], own_terms):
            terms.append(piece)
        else:  # FOB CFR, or a rule with its named place: FOB Mersin
            terms += [word for word in words if is_term(word, own_terms)]
    return [canonical_term(term) for term in terms]


@lru_cache(maxsize=1000)
def term_keys(text: str) -> frozenset[str]:
    """The same for every way of typing one list."""
    return frozenset(map(fold, split_terms(text, NameIndex())))


def is_by_sea(terms: str) -> bool:
    """Whether all the terms in a cell are for carriage by sea alone."""
    found = [canonical_term(term) for term in split_terms(terms, NameIndex())]
    return bool(found) and all(term in BY_ROAD for term in found)
