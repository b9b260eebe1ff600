"""An .xlsx file as the zip of XML parts that it is, for what openpyxl does not read."""

import posixpath
from functools import cached_property
from io import BytesIO
from typing import NamedTuple
from xml.etree import ElementTree
from zipfile import BadZipFile, ZipFile

_LINK_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"


class Link(NamedTuple):
    id: str
    type: str
    target: str
    """A part's name, or an address outside the file."""
    external: bool

    @property
    def kind(self) -> str:
        return self.type.rpartition("/")[2]


class Package:
    def __init__(self, content: bytes) -> None:
        self.content = content
        self.archive = ZipFile(BytesIO(content))
        self.parts = frozenset(self.archive.namelist())

    def links(self, part: str) -> list[Link]:
        """What a part refers to, less any part that is missing."""
        listing = links_part(part)
        links = []
        for link in self._xml(listing) if listing in self.parts else ():
            target, external = link.get("Target", ""), link.get("TargetMode") == "External"
            if not external:
                target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), target)).lstrip("/")
            if external or target in self.parts:
                links.append(Link(link.get("Id", ""), link.get("Type", ""), target, external))
        return links

    @cached_property
    def workbook_part(self) -> str:
        return next((link.target for link in self.links("") if link.kind == "officeDocument"), "")

    @cached_property
    def sheets(self) -> dict[str, str]:
        """The part of each sheet, by the sheet's name."""
        targets = {link.id: link.target for link in self.links(self.workbook_part)}
        sheets = self._xml(self.workbook_part).iterfind("{*}sheets/{*}sheet")
        return {s.get("name", ""): targets[id_] for s in sheets if (id_ := s.get(_LINK_ID)) in targets}

    def content_type(self, part: str) -> str:
        extension = part.rpartition(".")[2].lower()
        return self._content_types.get(f"/{part}") or self._content_types.get(extension, "application/octet-stream")

    @cached_property
    def _content_types(self) -> dict[str, str]:
        entries = self._xml("[Content_Types].xml")
        return {e.get("PartName") or e.get("Extension", "").lower(): e.get("ContentType", "") for e in entries}

    def _xml(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.archive.read(part))


def links_part(part: str) -> str:
    """The part that lists what another refers to."""
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def open_package(content: bytes) -> Package | None:
    """None for a file of another kind, such as .xls, .xlsb, .ods or CSV."""
    try:
        package = Package(content)
        return package if package.workbook_part.endswith(".xml") and package.sheets else None
    except (BadZipFile, ElementTree.ParseError):
        return None
