"""Problems with one cause, as one line."""

import re
from collections.abc import Iterable
from dataclasses import replace

from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import Fault

_PARTICULARS = re.compile(r"“[^”]*”|[0-9][0-9.,]*")


def one_for_each_cause(faults: Iterable[Fault]) -> list[Fault]:
    """Errors first. Faults share a cause where they are in one column and differ only in names and numbers."""
    groups: dict[tuple[object, ...], list[Fault]] = {}
    for fault in sorted(faults, key=lambda fault: not fault.is_error):
        wording = _PARTICULARS.sub("", fault.message).partition(".")[0]
        groups.setdefault((fault.severity, fault.sheet, fault.column, wording), []).append(fault)
    return [_joined(first, others) for first, *others in groups.values()]


def _joined(first: Fault, others: list[Fault]) -> Fault:
    if not others:
        return first
    cells = listed([fault.cell for fault in others if fault.cell], 4)
    sentence = tr("{message} The same in {cells}.") if cells else tr("{message} And {count} more like it.")
    return replace(first, message=sentence.format(message=first.message, cells=cells, count=len(others)))
