"""Excel's own tables (Format as Table). Excel calls a file damaged where one disagrees with its cells."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple
from xml.etree.ElementTree import Element

from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.cell_values import write_value
from mdvrp_desktop.workbook.saving.filters import move_filter, move_sort
from mdvrp_desktop.workbook.saving.following import follow
from mdvrp_desktop.workbook.saving.markup import (
    append,
    child,
    children,
    descendants,
    ensure,
    is_on,
    name_of,
    recount,
    whole,
)
from mdvrp_desktop.workbook.saving.moving import prune
from mdvrp_desktop.workbook.saving.references import BROKEN, TOKEN, Area, Move, area_of
from mdvrp_desktop.workbook.saving.sheet import Sheet
from mdvrp_desktop.workbook.saving.shuffle import Shuffle
from mdvrp_desktop.workbook.text_cells import escaped, unescaped

_NAME = r"\[(?!#)(@?)((?:'.|[^\[\]])++)\]"
_COLUMNS = re.compile(rf"{_NAME}(?::{_NAME})?")
_LONGEST_NAME = 255


class ExcelTable(NamedTuple):
    part: str
    root: Element
    area: Area

    @property
    def name(self) -> str:
        return self.root.get("displayName", "")

    @property
    def has_header(self) -> bool:
        return whole(self.root.get("headerRowCount"), 1) > 0

    @property
    def totals(self) -> int:
        return whole(self.root.get("totalsRowCount"))

    @property
    def columns(self) -> dict[int, Element]:
        """By the sheet's column."""
        return dict(enumerate(children(child(self.root, "tableColumns"), "tableColumn"), start=self.area.columns[0]))


def tables_on(sheet: Sheet) -> Iterator[ExcelTable]:
    for part in sheet.package.targets(sheet.part, "table") if sheet.part else ():
        root = sheet.package.tree(part)
        if area := area_of(root.get("ref"), sheet.name):
            yield ExcelTable(part, root, area)


def survives(book: Book, table: ExcelTable, move: Move) -> bool:
    """Whether it keeps its header, its totals and each column that a slicer filters by."""
    (top, bottom), new = table.area.rows, area_of(move.area(str(table.area)))
    if new is None or (table.has_header and move.rows.line(top) != new.rows[0]):
        return False
    if table.totals and (move.rows.line(bottom) != new.rows[1] or new.rows[1] - new.rows[0] <= table.has_header):
        return False
    gone = {column.get("id") for place, column in table.columns.items() if move.columns.line(place) is None}
    caches = book.package.trees(book.part, "slicerCache") if gone else ()
    slicers = (slicer for cache in caches for slicer in descendants(cache, "tableSlicerCache"))
    return not any(s.get("tableId") == table.root.get("id") and s.get("column") in gone for s in slicers)


def update_table(
    book: Book, sheet: Sheet, table: ExcelTable, move: Move, written: Mapping[tuple[int, int], str]
) -> None:
    """After the move. `written` is the text of the cells that were written, which may be its headings."""
    new, old_columns = area_of(move.area(str(table.area))), table.columns
    assert new is not None
    old_names = [unescaped(column.get("name", "")) for column in old_columns.values()]
    if not move.idle:
        new = new._replace(rows=(new.rows[0], max(new.rows[1], new.rows[0] + table.has_header + table.totals)))
        table.root.set("ref", str(new))
        for element in children(table.root, "autoFilter"):
            move_filter(sheet, element, move, new._replace(rows=(new.rows[0], new.rows[1] - table.totals)))
        prune(table.root, lambda element: name_of(element) != "sortState" or move_sort(element, move))
    listing = ensure(table.root, "tableColumns", after=("autoFilter", "sortState"))
    kept = {move.columns.line(place): column for place, column in old_columns.items()}
    ids = count(max((whole(column.get("id")) for column in listing), default=0) + 1)
    places = range(new.columns[0], new.columns[1] + 1)
    columns = {at: kept[at] if at in kept else append(listing, "tableColumn", id=str(next(ids))) for at in places}
    listing[:] = columns.values()
    recount(listing)
    names = _name_columns(sheet, columns, new.rows[0] if table.has_header else None, written)
    if old_names != [*names.values()] or list(columns.values()) != list(old_columns.values()):
        for query in book.package.trees(table.part, "queryTable"):
            _update_query(query, list(listing))
        old_places = dict(zip(map(str.lower, old_names), old_columns, strict=True))
        follow(book, _NewColumns(sheet.name, table.name.lower(), old_places, move.columns, names))


def _name_columns(
    sheet: Sheet, columns: Mapping[int, Element], header: int | None, written: Mapping[tuple[int, int], str]
) -> dict[int, str]:
    """Each column needs a name of its own, which is the text of its heading."""
    names = {at: unescaped(column.get("name", "")) for at, column in columns.items()}
    to_name = [at for at, name in names.items() if not name or (header, at) in written]
    taken = {name.lower() for at, name in names.items() if at not in to_name}
    for at in to_name:
        wanted = written.get((header or 0, at), "")[:_LONGEST_NAME] or f"Column{columns[at].get('id')}"
        options = (wanted if number == 1 else f"{wanted}{number}" for number in count(1))
        names[at] = name = next(option for option in options if option.lower() not in taken)
        taken.add(name.lower())
        columns[at].set("name", escaped(name).replace("\n", "_x000a_"))
        if header:
            write_value(sheet, (header, at), name)
    return names


def _update_query(query: Element, columns: list[Element]) -> None:
    """A query lists the table's columns too. New ones are not bound to it, and deleted ones stay away on a refresh."""
    refresh = child(query, "queryTableRefresh")
    if refresh is None or (listing := child(refresh, "queryTableFields")) is None:
        return
    fields = {field.get("id"): field for field in listing}
    next_id = max([whole(refresh.get("nextId")), *(whole(id_) + 1 for id_ in fields)])
    ordered = []
    for column in columns:
        if (field := fields.pop(column.get("queryTableFieldId"), None)) is None:
            id_ = column.get("id", "")
            field = append(listing, "queryTableField", id=str(next_id), dataBound="0", tableColumnId=id_)
            column.attrib |= {"uniqueName": id_, "queryTableFieldId": str(next_id)}
            next_id += 1
        ordered.append(field)
    listing[:] = ordered
    recount(listing)
    for name in filter(None, (field.get("name") for field in fields.values())):
        append(deleted := ensure(refresh, "queryTableDeletedFields", ["queryTableFields"]), "deletedField", name=name)
        deleted.set("count", str(len(deleted)))
    bound = [index for index, field in enumerate(ordered) if is_on(field.get("dataBound", "1"))] or [0]
    refresh.attrib |= {
        "nextId": str(next_id),
        "unboundColumnsLeft": str(bound[0]),
        "unboundColumnsRight": str(len(ordered) - 1 - bound[-1]),
    }


@dataclass(frozen=True)
class _NewColumns:
    """The change to formulas such as SUM(Orders[Tile]) and SUM(Orders[[#This Row],[Tile]:[Slab]])."""

    sheet: str
    table: str
    old: Mapping[str, int]
    shuffle: Shuffle
    new: Mapping[int, str]

    def formula(self, text: str, home: str) -> str:
        def rewritten(token: re.Match[str]) -> str:
            named = token["columns"] and token["name"].lower() == self.table
            if not (named or (token["own_columns"] and home == self.sheet)):
                return token[0]
            try:
                return _COLUMNS.sub(self._renamed, token[0])
            except KeyError:
                return BROKEN

        return TOKEN.sub(rewritten, text) if "[" in text else text

    def _renamed(self, match: re.Match[str]) -> str:
        """Raises KeyError where the columns are gone."""
        names = [re.sub("'(.)", r"\1", name).lower() for name in (match[2], match[4]) if name]
        if not all(name in self.old for name in names):
            return match[0]
        places = sorted(self.old[name] for name in names)
        span = self.shuffle.span((places[0], places[-1]), whole=len(names) > 1) or (0, 0)
        new = (re.sub(r"[\[\]#'@]", r"'\g<0>", self.new[place]) for place in span[: len(names)])
        return ":".join(f"[{match[1]}{name}]" for name in new)
