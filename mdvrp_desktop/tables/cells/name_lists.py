"""Several names in one cell, such as Van/Rigid."""

import re

from mdvrp_desktop.names import NameIndex, trimmed

_SEPARATOR = re.compile(r"([/,;|\n])")
_MOST_PIECES_IN_A_NAME = 4


def split_names(text: str, known: NameIndex) -> list[str]:
    """As typed. `known` keeps a name such as “7,5 t” whole."""
    pieces, names, start = _SEPARATOR.split(text), [], 0
    while start < len(pieces):
        ends = range(min(len(pieces), start + 2 * _MOST_PIECES_IN_A_NAME - 1), start, -2)
        end = next((end for end in ends if "".join(pieces[start:end]) in known), start + 1)
        names.append(trimmed("".join(pieces[start:end])))
        start = end + 1
    return [name for name in names if name]
