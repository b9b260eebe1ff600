"""Walking the XML of a package's part, in memory and time that its size bounds."""

import codecs
import re
from collections.abc import Callable
from xml.parsers import expat

_PIECE = 1 << 20
_LONGEST_TAG = 4 * _PIECE  # expat reads an unfinished tag or comment again with each piece
_DEEPEST = 1000
_DECLARATION = re.compile(rb"""<\?xml\s[^>]{0,100}?encoding\s*=\s*["']([\w.:-]{1,40})["']""")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)

OnPiece = Callable[[int], None]
"""Is given the number of elements in each piece of XML that has been walked. It may raise to stop the walk."""


class Done(Exception):
    """Raised by a walker that has seen enough."""


class Walker:
    """Is told of each element, by its name without a prefix. Attributes keep theirs."""

    def __init__(self) -> None:
        self.text: list[str] = []
        """All character data since it was last cleared."""
        self._parser = expat.ParserCreate("utf-8")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        pass

    def end(self, tag: str) -> None:
        pass

    @property
    def position(self) -> int:
        """Of the tag that is being reported, in bytes."""
        return self._parser.CurrentByteIndex

    def walk(self, xml: bytes, on_piece: OnPiece) -> None:
        """Takes UTF-8. Raises ValueError or ExpatError for XML that no spreadsheet writes."""
        parser, start, end = self._parser, self.start, self.end
        started = ended = counted = 0

        def on_start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal started
            started += 1
            start(tag.rpartition(":")[2] if ":" in tag else tag, attributes)

        def on_end(tag: str) -> None:
            nonlocal ended
            ended += 1
            end(tag.rpartition(":")[2] if ":" in tag else tag)

        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = self.text.append, _refuse_definitions
        try:
            for at in range(0, len(xml), _PIECE):
                parser.Parse(xml[at : at + _PIECE], False)
                if started - ended > _DEEPEST or at - parser.CurrentByteIndex > _LONGEST_TAG:
                    raise ValueError("the elements are too deep or too long")
                on_piece(started - counted)
                counted = started
            parser.Parse(b"", True)
        except Done:
            on_piece(started - counted)
        finally:
            del self._parser  # which refers back to this walker


def _refuse_definitions(name: str, system: str | None, public: str | None, has_definitions: bool) -> None:
    if has_definitions:
        raise ValueError("entities can expand without end, or name other files")


def in_utf8(xml: bytes) -> bytes:
    """The very same object if it is in UTF-8 already. calamine takes a sheet in UTF-16 for an empty one."""
    encoding = next((encoding for mark, encoding in _MARKS if xml.startswith(mark)), None)
    if encoding is None:
        declared = _DECLARATION.match(xml)
        encoding = codecs.lookup(declared[1].decode()).name if declared else "utf-8"
        if encoding.startswith(("utf-8", "utf-16", "utf-32")):  # declared as UTF-16, yet legible: it is not
            return xml if encoding == "utf-8" else xml[xml.index(b"?>") + 2 :]
        if encoding in ("idna", "punycode"):
            raise ValueError("not an encoding of documents, and slow without limit")
    text = xml.decode(encoding)
    return (text.partition("?>")[2] if text.startswith("<?xml") else text).encode()
