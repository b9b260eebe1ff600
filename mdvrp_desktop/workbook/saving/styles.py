"""A workbook's cell formats. New ones are added at the end, and only once, so no cell's number for its own changes."""

from copy import deepcopy
from functools import cached_property
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE, BUILTIN_FORMATS_REVERSE

from mdvrp_desktop.workbook.saving.markup import append, child, descendants, ensure, name_of, prefix_of, whole

_SECTIONS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
_PARTS = {"fontId": "fonts", "fillId": "fills", "borderId": "borders"}
_NEEDED = _SECTIONS[1:-1]
_APPLIED = ("applyNumberFormat", "applyFont", "applyFill", "applyBorder", "applyAlignment")
_EAST_ASIAN_DATES = dict.fromkeys((*range(27, 37), *range(50, 59)), "yyyy-mm-dd")


class Styles:
    def __init__(self, root: Element) -> None:
        self._root = root
        self._sections: dict[str, Element] = {}
        self._indexes: dict[str, dict[object, int]] = {}
        self._variants: dict[tuple[int, str], int] = {}

    def complete(self, plain: "Styles") -> None:
        """Excel takes the first entries of each list for the plain ones, so a short list gets them before any other."""
        for name in _NEEDED:
            for entry in plain._section(name)[len(self._section(name)) :]:
                self._append(name, entry)

    @property
    def is_complete(self) -> bool:
        lists = {name: child(self._root, name) for name in _NEEDED}
        return all(entries is not None and len(entries) > (name == "fills") for name, entries in lists.items())

    def number_format(self, style: int) -> str:
        return self._code(whole(self._format(style).get("numFmtId")))

    def with_number_format(self, style: int, code: str) -> int:
        if self.number_format(style) == code:
            return style
        if (style, code) not in self._variants:
            variant = deepcopy(self._format(style))
            variant.attrib |= {"numFmtId": str(self._number_of(code)), "applyNumberFormat": "1"}
            self._variants[style, code] = self._index("cellXfs", variant)
        return self._variants[style, code]

    def adopt(self, other: "Styles", style: int) -> int:
        """The number here of another workbook's format. Its plain font becomes this workbook's."""
        if not style:
            return 0
        entry = deepcopy(other._format(style))
        for attribute, name in _PARTS.items():
            if index := whole(entry.get(attribute)):
                entry.set(attribute, str(self._index(name, other._section(name)[index])))
        entry.attrib |= dict.fromkeys(_APPLIED, "1")
        entry.attrib |= {"numFmtId": str(self._number_of(other.number_format(style))), "xfId": "0"}
        return self._index("cellXfs", entry)

    def adopt_conditional(self, other: "Styles", index: int) -> int:
        return self._index("dxfs", other._section("dxfs")[index])

    def _format(self, style: int) -> Element:
        formats = self._section("cellXfs")
        return formats[style if style < len(formats) else 0]

    @cached_property
    def _codes(self) -> dict[int, str]:
        listed = child(self._root, "numFmts")
        return {whole(e.get("numFmtId")): e.get("formatCode", "") for e in (() if listed is None else listed)}

    def _code(self, number: int) -> str:
        return self._codes.get(number) or BUILTIN_FORMATS.get(number) or _EAST_ASIAN_DATES.get(number, "General")

    def _number_of(self, code: str) -> int:
        if (number := BUILTIN_FORMATS_REVERSE.get(code)) is not None and self._code(number) == code:
            return number
        if (number := next((key for key, known in self._codes.items() if known == code), None)) is None:
            taken = (whole(entry.get("numFmtId")) + 1 for entry in descendants(self._root, "numFmt", "xf"))
            number = max([BUILTIN_FORMATS_MAX_SIZE, *taken])
            append(section := self._section("numFmts"), "numFmt", numFmtId=str(number), formatCode=code)
            section.set("count", str(len(section)))
            self._codes[number] = code
        return number

    def _section(self, name: str) -> Element:
        if name not in self._sections:
            self._sections[name] = ensure(self._root, name, after=_SECTIONS[: _SECTIONS.index(name)])
        return self._sections[name]

    def _index(self, name: str, entry: Element) -> int:
        if name not in self._indexes:
            self._indexes[name] = {_essence(known): index for index, known in enumerate(self._section(name))}
        if (key := _essence(entry)) not in self._indexes[name]:
            self._indexes[name][key] = self._append(name, entry)
        return self._indexes[name][key]

    def _append(self, name: str, entry: Element) -> int:
        section, entry = self._section(name), deepcopy(entry)
        for element in entry.iter():
            if ":" not in element.tag:
                element.tag = prefix_of(section) + element.tag
        section.append(entry)
        section.set("count", str(len(section)))
        return len(section) - 1


def _essence(element: Element) -> object:
    return name_of(element), frozenset(element.items()), tuple(map(_essence, element))
