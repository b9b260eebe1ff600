"""What a saved workbook would lack of the file that it came from."""

from pathlib import Path

from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.workbook.saving.package import Package

_NOT_KEPT = {
    "xl/pivotTables/": "some settings of its pivot tables",
    "xl/slicers/": "slicers",
    "xl/timelines/": "timelines",
    "xl/threadedComments/": "the threads of its comments",
    "xl/ctrlProps/": "buttons and other form controls",
    "xl/activeX/": "ActiveX controls",
    "xl/embeddings/": "embedded objects",
    "xl/connections": "queries and data connections",
    "xl/model/": "its data model",
    "xl/richData/": "pictures and linked data in cells",
    "xl/metadata": "the spilling of dynamic array formulas",
    "xl/macrosheets/": "macro sheets",
    "xl/dialogsheets/": "dialog sheets",
    "xl/namedSheetViews/": "sheet views",
    "xl/featurePropertyBag/": "check boxes in cells",
    "xl/xmlMaps": "XML maps",
    "xl/webextensions/": "add-ins",
    "_xmlsignatures/": "its digital signature",
}
_NOT_KEPT_IN_SHEETS = {b"protectedRange ": "ranges that users may edit", b"customSheetView ": "custom views"}


def has_macros(source: Package) -> bool:
    return any(part.startswith("xl/vbaProject") for part in source.parts)


def losses(name: str, source: Package | None, target: Path) -> list[str]:
    """`source` is None for a file that is not an .xlsx or .xlsm workbook, or that cannot be loaded for editing."""
    if source is None:
        return [
            f"Only the tables of {name} can be saved. Its other sheets, columns, formats and formulas are left out."
        ]
    lost = [what for folder, what in _NOT_KEPT.items() if any(part.startswith(folder) for part in source.parts)]
    for xml in map(source.archive.read, source.sheets.values()):
        lost += [what for tag, what in _NOT_KEPT_IN_SHEETS.items() if tag in xml and what not in lost]
    links = [link for part in source.sheets.values() for link in source.links(part)]
    pictured = (link for link in links if link.kind == "vmlDrawing" and source.links(link.target))
    if any(link.kind == "image" for link in links) or any(pictured):
        lost.append("pictures in backgrounds, headers and notes")
    if has_macros(source) and target.suffix.lower() != ".xlsm":
        lost.append("its macros, which only an .xlsm file holds")
    return [f"The saved workbook will lack these parts of {name}: {listed(lost, len(lost))}."] if lost else []
