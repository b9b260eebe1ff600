"""XML that is written back as it was read, and parsed within limits, since a workbook may come from anyone.

Tags and attributes keep the prefixes that the file gave them. Excel's `mc:Ignorable` names prefixes, so it calls a
file damaged once ElementTree's own parser has renamed them.
"""

import re
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat
from xml.sax.saxutils import escape

DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_DECLARED = re.compile(r"\ufeff?\s*(?:<\?xml\s[^>]*>)?")
_ENCODING = re.compile(rb"<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_IN_TEXT = {"\r": "&#13;"}
_IN_ATTRIBUTE = {'"': "&quot;", "\r": "&#13;", "\n": "&#10;", "\t": "&#9;"}
_NEEDS_ESCAPE = re.compile('[&<>"\r\n\t]')
_ADDRESS_SIGN = re.compile("[A-Za-z$][0-9]|:")  # the addresses in a formula take most of its time
_DEEPEST = 200


class MalformedError(ValueError):
    """A part is not what its kind must be."""


class TooLargeError(Exception):
    """The file asks for far more work than any real workbook of its size."""


class Budget:
    """The work that one file may still cause, in XML elements or what takes as long."""

    def __init__(self, file_size: int) -> None:
        self._left = 300_000.0 + 3 * file_size  # real sheets pack about one element into a byte
        # A long formula that is filled down packs into next to nothing, so a large file is allowed far more.
        self._addresses = 150_000 + file_size**2 / 20_000

    def spend_on(self, formula: str) -> None:
        self._addresses -= len(formula) / 40 + len(_ADDRESS_SIGN.findall(formula))
        if self._addresses < 0:
            raise TooLargeError

    def spend(self, elements: float) -> None:
        self._left -= elements
        if self._left < 0:
            raise TooLargeError


def decoded(content: bytes) -> str:
    """A part's text, less its declaration."""
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        encoding = "utf-16"
    elif b"\0" in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    else:
        encoding = declared[1].decode() if (declared := _ENCODING.match(content[:200])) else "utf-8"
    try:  # Some programs declare UTF-16 and write UTF-8.
        text = content.decode("utf-8" if content[:2] == b"<?" and "16" in encoding else encoding)
    except (LookupError, UnicodeError) as error:
        raise MalformedError(str(error)) from error
    return _DECLARED.sub("", text, count=1)


def parse(text: str, budget: Budget) -> Element:
    builder, parser, depth = TreeBuilder(), _parser(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > _DEEPEST:
            raise TooLargeError
        budget.spend(1 + len(attributes) / 8)
        builder.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, builder.data
    _run(parser, text)
    return builder.close()


def plain(text: str, budget: Budget) -> str:
    """Well-formed XML in which every `<` opens a tag, so that it can be cut at its tags without building a tree."""
    parser, is_plain = _parser(), True

    def other(*_: object) -> None:
        nonlocal is_plain
        is_plain = False

    parser.CommentHandler = parser.StartCdataSectionHandler = parser.ProcessingInstructionHandler = other
    _run(parser, text)
    return text if is_plain else serialised(parse(text, budget))


def _parser() -> expat.XMLParserType:
    def refuse(*_: object) -> None:
        raise MalformedError("a document type, which may define entities, is not allowed in a workbook")

    parser = expat.ParserCreate()
    parser.buffer_text, parser.StartDoctypeDeclHandler = True, refuse
    return parser


def _run(parser: expat.XMLParserType, text: str) -> None:
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise MalformedError(str(error)) from error


def serialised(element: Element) -> str:
    return f"<{element.tag}{after_tag(element)}"


def after_tag(element: Element) -> str:
    """All of an element's XML that follows its name."""
    inner = as_text(element.text) + "".join([serialised(child) + as_text(child.tail) for child in element])
    return attributes_of(element) + (f">{inner}</{element.tag}>" if inner else "/>")


def attributes_of(element: Element) -> str:
    return "".join(
        [
            f' {name}="{escape(value, _IN_ATTRIBUTE) if _NEEDS_ESCAPE.search(value) else value}"'
            for name, value in element.items()
        ]
    )


def as_text(text: str | None) -> str:
    return escape(text, _IN_TEXT) if text else ""


def name_of(element: Element) -> str:
    return element.tag.rpartition(":")[2]


def prefix_of(element: Element) -> str:
    """With its colon, or empty."""
    return element.tag[: element.tag.find(":") + 1]


def children(parent: Element | None, name: str) -> list[Element]:
    return [] if parent is None else [element for element in parent if name_of(element) == name]


def child(parent: Element | None, name: str) -> Element | None:
    return next(iter(children(parent, name)), None)


def descendants(root: Element, *names: str) -> list[Element]:
    return [element for element in root.iter() if name_of(element) in names]


def with_parents(root: Element) -> Iterator[tuple[Element, Element]]:
    """Each element and its parent, the innermost first, so that either may be removed on the way."""
    for element in list(root):
        yield from with_parents(element)
        yield element, root


def append(parent: Element, tag: str, /, **attributes: str) -> Element:
    parent.append(element := Element(prefix_of(parent) + tag, attributes))
    return element


def ensure(parent: Element, name: str, after: Collection[str] = ()) -> Element:
    """The child, made if need be. `after` are those that the schema puts before it: Excel insists on the order."""
    if (element := child(parent, name)) is None:
        place = max((index + 1 for index, other in enumerate(parent) if name_of(other) in after), default=0)
        parent.insert(place, element := Element(prefix_of(parent) + name))
    return element


def recount(parent: Element) -> None:
    if "count" in parent.attrib:
        parent.set("count", str(len(parent)))


def whole(text: str | None, default: int = 0) -> int:
    digits = (text or "").strip()
    return int(digits) if digits.isdecimal() and len(digits) <= 10 else default


def is_on(text: str | None) -> bool:
    return text in ("1", "true")


def link_id(element: Element) -> str:
    """The relationship that an element names."""
    return next((value for name, value in element.items() if name.endswith(":id")), "")
