"""Finds each place that an export names among the workbook's, or adds it. A place of another kind is never touched."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import count

from mdvrp_desktop.geo.town_address import km_apart, search_address
from mdvrp_desktop.language import ENGLISH, TURKISH
from mdvrp_desktop.names import bare, fold, plain
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.table import Cell, Row, Table
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.workbook.importing import fields as f
from mdvrp_desktop.workbook.importing.lines import Line
from mdvrp_desktop.workbook.reading.coordinates import read_pair

_NODES = schema.NODES
_POSITION = ("Latitude", "Longitude", "X", "Y")
_SAME_TOWN_KM, _SAME_PROVINCE_KM = 30, 120
_SAME_STREET = 0.6


@dataclass(frozen=True)
class Site:
    """A place as an export gives it."""

    type_: str
    code: str
    name: str = ""
    street: str = ""
    locality: tuple[str, ...] = ()
    """The narrowest first."""
    country: str = ""
    position: tuple[tuple[str, Cell], ...] = ()
    details: tuple[tuple[str, Cell], ...] = field(default=(), compare=False)

    @property
    def typed_codes(self) -> list[str]:
        """Folded: the IDs that it has in either language if its code is taken, such as Depot 1."""
        return [fold(f"{local_word(self.type_, code)} {self.code}") for code in (ENGLISH, TURKISH)]

    @property
    def address(self) -> str:
        parts = [self.street, *(part for part in self.locality if not plain(self.street).endswith(plain(part)))]
        return ", ".join(dict.fromkeys(filter(None, [*parts, self.country if any(parts) else ""])))


def site_of(line: Line, type_: str, code: str, name: str, fields: Iterable[str]) -> Site:
    """`fields` are those that describe a place in the line's sheet."""
    cells = {name: line.cells[name] for name in fields if name in line.cells}
    for paired in (f.PAIR, "Latitude"):
        if pair := read_pair(raw_text(cells.get(paired))):
            cells["Latitude"], cells["Longitude"] = pair
    position = tuple((axis, cells[axis]) for axis in _POSITION if axis in cells)
    others = (column.name for column in f.PLACE_COLUMNS if column.name not in (*_POSITION, "Type", "Address"))
    return Site(
        line.text("Type") or type_,
        code,
        "" if name == code else name,
        line.text("Address"),
        tuple(filter(None, map(line.text, f.LOCALITY))),
        line.text(f.COUNTRY),
        () if all(value == 0 for _, value in position) else position,  # An ERP's empty number is 0.
        tuple((name, cells[name]) for name in others if name in cells),
    )


class Places:
    def __init__(self, nodes: Table) -> None:
        self._table = nodes
        self._rows = [
            dict(zip((column.name for column in _NODES.columns), row.cells, strict=True)) for row in nodes.rows
        ]
        self._gone: set[int] = set()
        self._ids: set[str] = set()
        self._by_key: dict[str, list[int]] = {}
        self.added: list[str] = []
        self.changed: set[str] = set()
        self.differing: set[str] = set()
        """Places that keep their own address, though the export has another in the same town."""
        self.branches: list[str] = []
        """New places of customers that have another."""
        self.renamed: list[str] = []
        """New places whose code belongs to a place of another kind."""
        for row in range(len(self._rows)):
            self._index(row)

    @property
    def table(self) -> Table:
        sources = [row.source for row in self._table.rows]
        rows = [
            Row(tuple(cells[column.name] for column in _NODES.columns), sources[at] if at < len(sources) else None)
            for at, cells in enumerate(self._rows)
            if at not in self._gone
        ]
        return self._table if tuple(rows) == self._table.rows else self._table.with_rows(rows)

    def enter(self, sites: Iterable[Site], *, overwrite: bool, is_list: bool = False) -> dict[Site, str]:
        """Gives each site's ID. In a list of places a code is enough; in orders, the town has to agree too."""
        distinct, rows = list(dict.fromkeys(sites)), dict[Site, int]()
        claimed: set[int] = set()
        for exactly in (True, False):  # So that no loose match takes the row that another site matches exactly.
            for site in (site for site in distinct if site not in rows):
                is_bare = not (site.address or site.position)
                free = (row for row in self._candidates(site, claimed) if exactly or is_bare or row not in claimed)
                row = next((row for row in free if self._is_same(row, site, exactly, is_list)), None)
                if row is not None:
                    self._update(row, site, overwrite, is_list)
                elif not exactly:
                    row = self._add(site)
                if row is not None:
                    rows[site] = row
                    claimed.add(row)
        return {site: self._id(rows[site]) for site in distinct}

    def find(self, text: str, type_: str) -> str | None:
        """As another table names it. “Bozüyük” will do for the only depot that is “Bozüyük Plant”."""
        rows = self._candidates(Site(type_, text), set())
        if not rows and type_ != schema.CUSTOMER:
            wanted = set(plain(text).split())
            rows = [row for row in range(len(self._rows)) if self._is_of(row, type_) and wanted <= self._words(row)]
            rows = rows if len(rows) == 1 else []
        return self._id(rows[0]) if rows else None

    def remove_others(self, types: set[str], ids: set[str]) -> list[str]:
        gone = [at for at, cells in enumerate(self._rows) if cells["Type"] in types and self._id(at) not in ids]
        self._gone.update(gone)
        return [self._id(at) for at in gone]

    def _id(self, row: int) -> str:
        return raw_text(self._rows[row]["ID"]).strip()

    def _words(self, row: int) -> set[str]:
        text = " ".join(raw_text(self._rows[row][name]) for name in ("ID", "Name", "Address"))
        return {word for word in plain(text).replace(",", " ").split() if not word.isdigit()}

    def _is_of(self, row: int, type_: str) -> bool:
        """A port may have orders of its own."""
        fitting = (type_, None, schema.PORT if type_ == schema.CUSTOMER else None)
        return row not in self._gone and self._rows[row]["Type"] in fitting

    def _index(self, row: int) -> None:
        id_, name = self._id(row), raw_text(self._rows[row]["Name"])
        self._ids.add(fold(id_))
        stem = id_.rpartition(" (")[0] if id_.endswith(")") else ""
        for key in dict.fromkeys((f"id {fold(id_)}", f"id {fold(stem)}", f"name {fold(name)}")):
            if not key.endswith(" "):
                self._by_key.setdefault(key, []).append(row)

    def _candidates(self, site: Site, claimed: set[int]) -> list[int]:
        """By its code, or else by its name, unless that is taken by another code of the same sheet."""

        def found(*keys: str) -> list[int]:
            return [row for key in keys for row in self._by_key.get(key, ()) if self._is_of(row, site.type_)]

        code, name = fold(site.code), fold(site.name)
        by_code = found(f"id {code}", *(f"id {typed}" for typed in site.typed_codes), f"name {code}")
        return by_code or [row for row in found(f"id {name}", f"name {name}") if row not in claimed]

    def _is_same(self, row: int, site: Site, exactly: bool, is_list: bool) -> bool:
        cells = self._rows[row]
        address = bare(raw_text(cells["Address"]))
        if exactly and site.address:
            return address == bare(site.address)
        if exactly:
            return bool(site.position) and all(cells[axis] == value for axis, value in site.position)
        if is_list and fold(self._id(row)) in (fold(site.code), *site.typed_codes):
            return True
        there = _point(cells) or _town(raw_text(cells["Address"]))
        here = _point(dict(site.position)) or _town(site.address)
        if site.street and "," in raw_text(cells["Address"]) and any(map(str.isdigit, address)):
            new, old = (bare(text.partition(",")[0]) for text in (site.street, raw_text(cells["Address"])))
            if SequenceMatcher(None, new, old).ratio() < _SAME_STREET:
                return False
        if site.locality and bare(site.locality[0]) in address:
            return True
        if there and here:
            return km_apart(there, here) < (_SAME_TOWN_KM if address or site.position else _SAME_PROVINCE_KM)
        return not (address and site.address)

    def _update(self, row: int, site: Site, overwrite: bool, is_list: bool) -> None:
        cells = self._rows[row]
        before = dict(cells)
        is_placed = any(cells[axis] is not None for axis in _POSITION)
        if site.position and (overwrite or not is_placed):
            cells |= {**dict(site.position), "Approximate": None}
        elif overwrite and is_list and cells["Approximate"] and _has_moved(raw_text(cells["Address"]), site.address):
            cells |= dict.fromkeys(("Latitude", "Longitude", "Approximate"))
        name = site.name if fold(site.name) != fold(self._id(row)) else ""
        for column, value in (("Type", cells["Type"] or site.type_), ("Name", name), ("Address", site.address)):
            if value and (cells[column] is None or (overwrite and is_list)):
                cells[column] = value
        cells |= {column: value for column, value in site.details if overwrite or cells[column] is None}
        if site.address and bare(site.address) not in bare(raw_text(cells["Address"])) and site.street:
            self.differing.add(self._id(row))
        if cells != before:
            self.changed.add(self._id(row))

    def _add(self, site: Site) -> int:
        id_, name = site.code, site.name
        is_branch = any(self._is_of(row, site.type_) for row in self._by_key.get(f"id {fold(id_)}", ()))
        if is_branch:
            town = next((part for part in site.locality if bare(part) != "merkez"), "")
            town = town or (found.name if (found := search_address(site.street).sure) else "")
            marks = (f"{town} {number}".strip() if number > 1 or not town else town for number in count(1 + (not town)))
            mark = next(mark for mark in marks if fold(f"{id_} ({mark})") not in self._ids)
            id_, name = f"{id_} ({mark})", f"{name} ({mark})" if name else ""
            self.branches.append(name or id_)
        elif fold(id_) in self._ids:
            stem = f"{local_word(site.type_)} {site.code}"
            ids = (stem + (f" ({number})" if number > 1 else "") for number in count(1))
            id_ = next(other for other in ids if fold(other) not in self._ids)
            self.renamed.append(id_)
        blank: dict[str, Cell] = {column.name: None for column in _NODES.columns}
        given = {"ID": id_, "Name": name or None, "Address": site.address or None, **dict(site.position + site.details)}
        self._rows.append(blank | {"Type": site.type_} | given)
        self._index(len(self._rows) - 1)
        self.added.append(id_)
        return len(self._rows) - 1

    def free_codes(self, type_: str) -> Iterable[str]:
        """For places that come without any."""
        return (code for number in count(1) if fold(code := f"{local_word(type_)} {number}") not in self._ids)

    def at_position(self, site: Site) -> str:
        rows = (row for row in range(len(self._rows)) if self._is_of(row, site.type_))
        return next((self._id(row) for row in rows if self._is_same(row, site, True, False)), "")


def _point(cells: dict[str, Cell]) -> tuple[float, float] | None:
    latitude, longitude = cells.get("Latitude"), cells.get("Longitude")
    return (latitude, longitude) if isinstance(latitude, float) and isinstance(longitude, float) else None


def _has_moved(old: str, new: str) -> bool:
    return bool(old) and _town(new) not in (None, _town(old))


def _town(address: str) -> tuple[float, float] | None:
    return town.position if (town := search_address(address).sure) else None
