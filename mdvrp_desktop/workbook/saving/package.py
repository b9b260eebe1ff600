"""An .xlsx file as the zip of parts that it is. A part that nobody changes is copied byte for byte."""

import posixpath
import re
from collections.abc import Callable, Iterator
from functools import cached_property
from io import BytesIO
from itertools import count
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from mdvrp_desktop.workbook.saving.markup import DECLARATION, Budget, MalformedError, append, decoded, parse, serialised

_TYPES = "[Content_Types].xml"
_LINKS_NAMESPACE = "http://schemas.openxmlformats.org/package/2006/relationships"
_LINKS_TYPE = "application/vnd.openxmlformats-package.relationships+xml"
_LARGE_PART, _QUICK_COMPRESSION = 2_000_000, 3


class Link(NamedTuple):
    id: str
    type: str
    target: str
    """A part's name, or an address that is no part."""
    is_part: bool

    @property
    def kind(self) -> str:
        return self.type.rpartition("/")[2]


class Package:
    """Parts are named without the leading slash, and in any letter case."""

    def __init__(self, content: bytes) -> None:
        self.budget = Budget(len(content))
        self._archive = ZipFile(BytesIO(content))
        self._entries = {_key(entry.filename): entry for entry in self._archive.infolist() if not entry.is_dir()}
        self._names = {key: entry.filename.replace("\\", "/") for key, entry in self._entries.items()}
        self._written: dict[str, bytes] = {}
        self._trees: dict[str, tuple[Element, str]] = {}

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._names.values()))

    def read(self, part: str) -> bytes:
        key = _key(part)
        if key in self._trees:
            tree, as_read = self._trees[key]
            if (text := serialised(tree)) != as_read:
                return (DECLARATION + text).encode()
        return self._written[key] if key in self._written else self._archive.read(self._entries[key])

    def tree(self, part: str) -> Element:
        """Changes to it are saved."""
        if (key := _key(part)) not in self._trees:
            if key not in self._names:
                raise MalformedError(f"the part {part} is missing")
            tree = parse(decoded(self.read(part)), self.budget)
            self._trees[key] = tree, serialised(tree)
        return self._trees[key][0]

    def trees(self, source: str, *kinds: str) -> Iterator[Element]:
        """Of the parts that `source` links to. One that is not XML was of no use before either, and stays as it is."""
        for part in self.targets(source, *kinds):
            try:
                yield self.tree(part)
            except MalformedError:
                continue

    def write(self, part: str, content: bytes) -> None:
        self._names.setdefault(key := _key(part), part)
        self._written[key] = content
        self._trees.pop(key, None)

    def add(self, like: str, content: bytes, content_type: str) -> str:
        """Add a part under the name `like`, with another number if that is taken, and give its name."""
        stem, suffix = posixpath.splitext(like)
        numbered = (f"{stem.rstrip('0123456789')}{number}{suffix}" for number in count(1))
        part = next(name for name in numbered if self._is_free(name)) if not self._is_free(like) else like
        self.write(part, content)
        self.set_content_type(part, content_type)
        return part

    def _is_free(self, part: str) -> bool:
        return part not in self and _links_part(part) not in self

    def remove(self, source: str, part: str) -> None:
        """Remove a part that `source` links to, and whatever only that part needed."""
        for link in self.links(source):
            if link.is_part and _key(link.target) == _key(part):
                self.unlink(source, link.id)
        self._drop(part)

    def _drop(self, part: str) -> None:
        needed = {_key(link.target) for link in self.links(part) if link.is_part}
        for key in (_key(part), _key(_links_part(part))):
            self._names.pop(key, None)
            self._trees.pop(key, None)
            self._forget_type(key)
        if needed:
            needed -= {_key(link.target) for other in ("", *self) for link in self.links(other)}
        for orphan in needed:
            self._drop(orphan)

    def links(self, part: str) -> list[Link]:
        links = []
        for link in self.tree(listing) if (listing := _links_part(part)) in self else ():
            target = link.get("Target", "")
            path = posixpath.join("/", posixpath.dirname(part), target.replace("\\", "/"))
            path = posixpath.normpath(path).lstrip("/")
            found = link.get("TargetMode") != "External" and next((n for n in (path, unquote(path)) if n in self), "")
            links.append(Link(link.get("Id", ""), link.get("Type", ""), found or target, bool(found)))
        self.budget.spend(len(links) / 4)
        return links

    def targets(self, source: str, *kinds: str) -> list[str]:
        return list(dict.fromkeys(link.target for link in self.links(source) if link.is_part and link.kind in kinds))

    def link(self, source: str, link: Link) -> str:
        """Add the link, under a free ID if it has none, and give the ID."""
        if (listing := _links_part(source)) not in self:
            self.add(listing, f'{DECLARATION}<Relationships xmlns="{_LINKS_NAMESPACE}"/>'.encode(), _LINKS_TYPE)
        links = self.tree(listing)
        taken = {other.get("Id") for other in links}
        id_ = link.id or next(name for number in count(len(taken) + 1) if (name := f"rId{number}") not in taken)
        element = append(links, "Relationship", Id=id_, Type=link.type, Target=link.target)
        if link.is_part:
            element.set("Target", posixpath.relpath(f"/{link.target}", f"/{posixpath.dirname(source)}"))
        else:
            element.set("TargetMode", "External")
        return id_

    def unlink(self, source: str, *ids: str) -> None:
        if ids and (listing := _links_part(source)) in self:
            links, gone = self.tree(listing), set(ids)
            links[:] = [link for link in links if link.get("Id") not in gone]

    def content_type(self, part: str) -> str:
        types = {_key(e.get("PartName") or e.get("Extension", "")): e.get("ContentType") for e in self.tree(_TYPES)}
        self.budget.spend(len(types) / 20)
        return types.get(key := _key(part)) or types.get(key.rpartition(".")[2]) or ""

    def set_content_type(self, part: str, content_type: str) -> None:
        if self.content_type(part) != content_type:
            self._forget_type(_key(part))
            append(self.tree(_TYPES), "Override", PartName=f"/{part}", ContentType=content_type)

    def _forget_type(self, key: str) -> None:
        types = self.tree(_TYPES)
        types[:] = [entry for entry in types if _key(entry.get("PartName", "")) != key]

    @cached_property
    def workbook_part(self) -> str:
        return next(iter(self.targets("", "officeDocument")), "")

    def to_bytes(self, on_progress: Callable[[float], None] = lambda share: None) -> bytes:
        content = BytesIO()
        with ZipFile(content, "w", ZIP_DEFLATED) as archive:
            for number, part in enumerate(self):
                on_progress(number / len(self._names))
                data = self.read(part)
                archive.writestr(part, data, compresslevel=_QUICK_COMPRESSION if len(data) > _LARGE_PART else None)
        return content.getvalue()


def _key(part: str) -> str:
    return part.replace("\\", "/").lstrip("/").lower()


def _links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def is_package(content: bytes) -> bool:
    """False for a file of another kind, such as .xls, .ods or CSV."""
    try:
        with ZipFile(BytesIO(content)) as archive:
            return any(re.fullmatch(r"xl/workbook\d*\.xml", _key(name)) for name in archive.namelist())
    except BadZipFile:
        return False
