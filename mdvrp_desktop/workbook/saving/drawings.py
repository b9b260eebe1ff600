"""What floats over a sheet and keeps to its cells: charts, pictures, shapes, controls and notes."""

import re
from collections.abc import Callable
from html import unescape
from xml.etree.ElementTree import Element

from mdvrp_desktop.workbook.saving.markup import as_text, child, descendants, is_on, name_of, whole
from mdvrp_desktop.workbook.saving.references import Change, Move
from mdvrp_desktop.workbook.saving.sheet import Sheet
from mdvrp_desktop.workbook.saving.shuffle import Shuffle, Span

# The older drawings, of notes and controls, are not always well-formed: Excel leaves <br> open in them.
_TAG = r"<(?:\w{1,20}:)?"
_SHAPE_START = re.compile(rf"(?={_TAG}shape[\s>])")
_SHAPE_END = re.compile(r"</(?:\w{1,20}:)?shape\s*+>")
_NOTE = re.compile(r"""ObjectType=["']Note""")
_FIELDS = {name: re.compile(rf"({_TAG}{name}>)([^<]*+)") for name in ("Row", "Column", "Anchor")}
_FORMULA = re.compile(rf"({_TAG}Fmla(?:Link|Range|Group|Txbx|Pict)>)([^<]*+)")
_ANCHOR_NUMBERS = 8  # column, offset, row and offset, of each of two corners


def move_drawings(sheet: Sheet, move: Move) -> None:
    for root in (sheet.frame, *sheet.package.trees(sheet.part, "drawing")):
        for anchor in descendants(root, "twoCellAnchor", "oneCellAnchor", "anchor"):
            _move_anchor(anchor, move)
    _edit_old_drawings(sheet, lambda text: "".join(_moved_shape(s, move) for s in _shapes(sheet, text)))


def follow_in_controls(sheet: Sheet, change: Change) -> None:
    def followed(match: re.Match[str]) -> str:
        sheet.package.budget.spend(1)
        old = unescape(match[2])
        new = change.formula(old, sheet.name)
        return match[0] if new == old else match[1] + as_text(new)

    _edit_old_drawings(sheet, lambda text: _FORMULA.sub(followed, text))


def _move_anchor(anchor: Element, move: Move) -> None:
    if name_of(anchor) == "anchor":  # of a control or an embedded object
        stretches = is_on(anchor.get("sizeWithCells"))
        moves = stretches or is_on(anchor.get("moveWithCells"))
    else:
        stretches, moves = anchor.get("editAs", "twoCell") == "twoCell", anchor.get("editAs") != "absolute"
    for name, shuffle in (("row", move.rows), ("col", move.columns)) if moves else ():
        ends = [end for corner in ("from", "to") if (end := child(child(anchor, corner), name)) is not None]
        if ends:
            span = _moved(shuffle, (whole(ends[0].text), whole(ends[-1].text)), stretches)
            for end, line in zip(ends, span, strict=False):
                end.text = str(line)


def _moved(shuffle: Shuffle, span: Span, stretches: bool) -> Span:
    """Anchors count from 0. What lies within one row goes with it in a sort, and nothing shrinks to nothing."""
    low, high = span[0] + 1, span[1] + 1
    start = (low == high and shuffle.line(low)) or shuffle.near(low)
    end = shuffle.near(high) if stretches and low < high else start
    return start - 1, (end if end > start else start + high - low) - 1


def _edit_old_drawings(sheet: Sheet, edit: Callable[[str], str]) -> None:
    for part in sheet.package.targets(sheet.part, "vmlDrawing"):
        old = sheet.package.read(part).decode(errors="surrogateescape")
        if (new := edit(old)) != old:
            sheet.package.write(part, new.encode(errors="surrogateescape"))


def _shapes(sheet: Sheet, text: str) -> list[str]:
    shapes = _SHAPE_START.split(text)
    sheet.package.budget.spend(len(shapes))
    return shapes


def _moved_shape(shape: str, move: Move) -> str:
    fields = {name: match[2] for name, pattern in _FIELDS.items() if (match := pattern.search(shape))}
    corners = [whole(number) for number in fields.get("Anchor", "").split(",", _ANCHOR_NUMBERS)]
    has_anchor, new = len(corners) == _ANCHOR_NUMBERS, {}
    if _NOTE.search(shape) and {"Row", "Column"} <= fields.keys():
        row, column = whole(fields["Row"]) + 1, whole(fields["Column"]) + 1
        if (place := move.place(row, column)) is None:
            return shape[end.end() :] if (end := _SHAPE_END.search(shape)) else shape
        new = {"Row": str(place[0] - 1), "Column": str(place[1] - 1)}
        for index, step in (
            zip((0, 2, 4, 6), (place[1] - column, place[0] - row) * 2, strict=True) if has_anchor else ()
        ):
            corners[index] = max(0, corners[index] + step)
    elif has_anchor and "MoveWithCells" not in shape:  # the tag, despite its name, says that it does not
        stretches = "SizeWithCells" not in shape
        corners[0], corners[4] = _moved(move.columns, (corners[0], corners[4]), stretches)
        corners[2], corners[6] = _moved(move.rows, (corners[2], corners[6]), stretches)
    if has_anchor:
        new["Anchor"] = ", ".join(map(str, corners))
    for name, text in new.items():
        shape = _FIELDS[name].sub(rf"\g<1>{text}", shape, count=1)
    return shape
