"""Distances and Durations, laid out in the order of the nodes."""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from mdvrp_desktop.domain.travel import Matrix
from mdvrp_desktop.domain.wording import amount, either, exact
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import closest, fold, name_parts, quoted
from mdvrp_desktop.tables.building.huge_legs import least_stand_in
from mdvrp_desktop.tables.building.nodes import Nodes
from mdvrp_desktop.tables.building.records import Checked
from mdvrp_desktop.tables.cells import objection, parse_cell, raw_text
from mdvrp_desktop.tables.faults import Cause
from mdvrp_desktop.tables.table import Bad, Table

_MOST_CELL_FAULTS = 1000
_MOST_MISSING = 20


@dataclass(frozen=True, eq=False)
class Numbers:
    """A matrix table's cells, in its own order."""

    values: Matrix
    """NaN for a blank or faulty cell."""
    faulty: tuple[tuple[int, int], ...]
    may_have_stand_ins: bool = False
    """Some number is huge, if only on the diagonal."""


@dataclass(frozen=True)
class Placed:
    """A matrix, with each node's row and column in it; -1 where it has none."""

    numbers: Numbers
    rows: tuple[int, ...]
    columns: tuple[int, ...]

    def in_node_order(self) -> Matrix:
        padded = np.pad(self.numbers.values, (0, 1), constant_values=np.nan)
        return padded[np.ix_(self.rows, self.columns)]


_parsed: WeakKeyDictionary[Table, Numbers] = WeakKeyDictionary()
"""Tables are immutable, so an edit elsewhere need not parse a million cells again."""


def place_matrix(checked: Checked, nodes: Nodes, needed: Sequence[str]) -> Placed | None:
    """`needed` are the nodes that a plan may visit. Labels of places that are not nodes are left aside."""
    table = checked.table
    if table not in _parsed:
        _parsed[table] = _numbers(table)
    numbers = _parsed[table]
    if not nodes.by_id or (not numbers.faulty and np.isnan(numbers.values).all()):
        return None
    labels = [raw_text(row.cells[0]) for row in table.rows]
    rows = _positions(checked, nodes, labels, along_top=False)
    columns = _positions(checked, nodes, table.across, along_top=True)
    if not (rows and columns):
        message = tr(
            "The labels of this matrix are not the nodes' IDs or Names. Label it with those, or clear the table."
        )
        checked.note("error", message, None, 0)
        return None
    _check_labels(checked, numbers)
    _check_cells(checked, numbers, rows, columns)
    _check_coverage(checked, nodes, needed, rows, columns)
    placed = Placed(numbers, *(tuple(found.get(id_, -1) for id_ in nodes.by_id) for found in (rows, columns)))
    _check_huge_legs(checked, placed)
    return _checked_for_zeros(checked, placed)


def _numbers(table: Table) -> Numbers:
    column = table.spec.wide
    assert column is not None
    values = np.full((len(table.rows), len(table.across)), np.nan)
    faulty = []
    for row, (cells, _) in enumerate(table.rows):
        if set(map(type, cells[1:])) <= {float, type(None)}:
            values[row] = cells[1:]
            doubtful = np.flatnonzero(~((values[row] >= 0) & (values[row] <= column.most))).tolist()
        else:
            doubtful = list(range(len(cells) - 1))
        for at in (at for at in doubtful if cells[at + 1] is not None):
            cell = parse_cell(cells[at + 1], column)
            is_faulty = objection(cell, column) is not None
            values[row, at] = cell if isinstance(cell, float) and not is_faulty else np.nan
            faulty += [(row, at)] * is_faulty
    return Numbers(values, tuple(faulty), least_stand_in(values, column.unit) is not None)


def _positions(checked: Checked, nodes: Nodes, labels: Sequence[str], along_top: bool) -> dict[str, int]:
    """A label is a node's ID, or else the Name of one or more nodes."""
    by_id: dict[str, int] = {}
    by_name: dict[str, int] = {}
    for position, label in enumerate(labels):
        ids = nodes.index.by_id(label)
        found = by_id if ids else by_name
        place = (None, position + 1) if along_top else (position, 0)
        if len(ids) > 1:
            message = tr("{name} could be {names}. Type the ID exactly.")
            checked.note("error", message.format(name=quoted(label), names=either(ids)), *place)
        elif any(id_ in found for id_ in nodes.index.candidates(label)):
            if along_top:
                message = tr("{name} has two columns. Keep one; for two places of one name, use their IDs.")
            else:
                message = tr("{name} has two rows. Keep one; for two places of one name, use their IDs.")
            checked.note("error", message.format(name=quoted(label)), *place)
        else:
            found |= dict.fromkeys(nodes.index.candidates(label), position)
    found = by_name | by_id
    return _by_part_of_name(nodes, labels, found) | found


def _by_part_of_name(nodes: Nodes, labels: Sequence[str], found: dict[str, int]) -> dict[str, int]:
    """“Kocaeli (İzmit)” is Kocaeli, and “C4 - Bursa” is C4, where nothing else could be meant."""
    taken = set(found.values())
    spare: dict[str, set[int]] = {}
    for position, label in enumerate(labels):
        for part in name_parts(label) if position not in taken else ():
            spare.setdefault(part, set()).add(position)
    matches = {}
    for id_, node in nodes.by_id.items():
        if spare and id_ not in found:
            whole = spare.get(fold(id_), set()) | spare.get(fold(node.name), set())
            partial = {at for part in name_parts(node.label) for at in spare.get(part, ()) if fold(labels[at]) == part}
            if len(positions := whole or partial) == 1:
                matches[id_] = positions.pop()
    return matches


def _check_labels(checked: Checked, numbers: Numbers) -> None:
    for row, (cells, _) in enumerate(checked.table.rows):
        if isinstance(cells[0], Bad):
            checked.note("error", cells[0].reason, row, 0)
        elif cells[0] is None and not np.isnan(numbers.values[row]).all():
            checked.note("error", tr("This row has values and no node. Type the node's ID, or delete the row."), row, 0)


def _check_cells(checked: Checked, numbers: Numbers, rows: dict[str, int], columns: dict[str, int]) -> None:
    """The diagonal may hold anything, and so may the rows and columns of places that are not nodes."""
    used_rows, used_columns = set(rows.values()), set(columns.values())
    diagonal = {(row, columns.get(id_)) for id_, row in rows.items()}
    faulty = [at for at in numbers.faulty if at[0] in used_rows and at[1] in used_columns and at not in diagonal]
    for row, column in faulty[:_MOST_CELL_FAULTS]:
        checked.cell(row, column + 1)
    if len(faulty) > _MOST_CELL_FAULTS:
        message = tr("{count} more cells are faulty. Mend those listed first.")
        checked.note("error", message.format(count=amount(len(faulty) - _MOST_CELL_FAULTS)))


def _check_coverage(
    checked: Checked, nodes: Nodes, needed: Sequence[str], rows: dict[str, int], columns: dict[str, int]
) -> None:
    """A matrix may list other places, but one that stands where a node is missing may be that node, misspelt."""
    side, top = [raw_text(row.cells[0]) for row in checked.table.rows], list(checked.table.across)
    # A triangle may come without its empty row and column, and so with one label on each edge that the other lacks.
    is_triangle = side[1:] == top[:-1] or side[:-1] == top[1:]
    for found, labels, others in ((rows, side, top), (columns, top, side)):
        taken, opposite = set(found.values()), set(map(fold, others))
        spare = {label: position for position, label in enumerate(labels) if label and position not in taken}
        for id_ in [id_ for id_ in needed if id_ not in found][:_MOST_MISSING]:
            node = nodes.by_id[id_]
            if (label := closest(id_, spare) or closest(node.label, spare)) is None:
                continue
            is_lone = fold(label) not in opposite and len(side) == len(top) and not is_triangle
            place = (spare.pop(label), 0) if labels is side else (None, spare.pop(label) + 1)
            if is_lone or (labels is side and id_ not in columns):
                name = f"{quoted(id_)} ({node.name})" if node.name else quoted(id_)
                message = tr("{name} is not in Nodes. Did you mean {other}?").format(name=quoted(label), other=name)
                checked.note("error" if is_lone else "warning", message, *place)
    if len(set(rows.values())) < len(rows):
        message = tr("Some nodes share a Name, and so share a row here. To tell them apart, label the matrix by ID.")
        checked.note("warning", message, None, 0)


def _check_huge_legs(checked: Checked, placed: Placed) -> None:
    if not placed.numbers.may_have_stand_ins:
        return
    legs = placed.in_node_order()
    np.fill_diagonal(legs, np.nan)
    least = least_stand_in(legs, checked.table.column(1).unit)
    if least is None:
        return
    huge = np.argwhere((legs >= least) & np.isfinite(legs))
    if len(huge) > _MOST_CELL_FAULTS:
        message = tr(
            "{count} huge numbers such as {number} are read as real legs, which a truck may drive. "
            "Where there is no road, type “no road” instead."
        )
    else:
        message = tr("{number} is read as a real leg, which a truck may drive. If there is none, type “no road”.")
    for start, end in huge[: 1 if len(huge) > _MOST_CELL_FAULTS else None].tolist():
        text = message.format(count=amount(len(huge)), number=exact(float(legs[start, end])))
        checked.note("warning", text, placed.rows[start], placed.columns[end] + 1, Cause("huge legs"))


def _checked_for_zeros(checked: Checked, placed: Placed) -> Placed:
    """People fill the unused half of a triangular matrix with zeros, which would make those legs free."""
    both = sorted(
        {(row, column) for row, column in zip(placed.rows, placed.columns, strict=True) if min(row, column) >= 0}
    )
    rows, columns = [row for row, _ in both], [column for _, column in both]
    values = placed.numbers.values
    if np.count_nonzero(values == 0) <= np.count_nonzero(values[rows, columns] == 0):
        return placed
    square = values[np.ix_(rows, columns)]
    lopsided = (square == 0) & (square.T > 0)
    if not lopsided.any():
        return placed
    row, column = np.argwhere(lopsided)[0]
    place = (rows[row], columns[column] + 1)
    if len(both) < 3 or all(half.any() for half in (np.triu(square > 0, 1), np.tril(square > 0, -1))):
        message = tr("This leg is 0, and the opposite direction is not. If it is not known, clear the cell.")
        checked.note("warning", message, *place)
        return placed
    checked.note("warning", tr("Half of the matrix is zeros, which are read as blanks. Clear them to be sure."), *place)
    square[lopsided] = np.nan
    cleared = values.copy()
    cleared[np.ix_(rows, columns)] = square
    return Placed(Numbers(cleared, placed.numbers.faulty), placed.rows, placed.columns)
