"""A workbook written part by part, with much that openpyxl does not know, and ways to look into one."""

import re
from io import BytesIO
from xml.etree.ElementTree import fromstring
from zipfile import ZIP_DEFLATED, ZipFile

from benchmarks.soundness import new_faults
from mdvrp_desktop.workbook.files import open_workbook
from tests.workbook.saving.helpers import LINE, prepared

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SPACES = (
    f'xmlns="{MAIN}" xmlns:r="{LINKS}" xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main" '
    'xmlns:xm="http://schemas.microsoft.com/office/excel/2006/main" xmlns:unused="urn:unused" mc:Ignorable="unused"'
)
SHEET = "xl/worksheets/sheet2.xml"
"""Demands, in A1:D5."""
NOTES = "xl/worksheets/sheet4.xml"
DEMANDS = [["Customer", "Tile", "Slab", "Trim"], *([name, 1, 2, 4] for name in "ABCD")]
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"


def sheet_xml(rows, before="", after=""):
    """A cell that starts with `<` is its own XML."""

    def cell(value):
        if isinstance(value, str):
            return f">{value}" if value.startswith("<") else f' t="inlineStr"><is><t>{value}</t></is>'
        return f"><v>{value}</v>"

    lines = (
        f'<row r="{row}">'
        + "".join(
            f'<c r="{"ABCDEFGH"[at]}{row}"{cell(value)}</c>' for at, value in enumerate(line) if value is not None
        )
        + "</row>"
        for row, line in enumerate(rows, start=1)
    )
    return f"<worksheet {SPACES}>{before}<sheetData>{''.join(lines)}</sheetData>{after}</worksheet>"


def links_xml(links):
    entries = "".join(
        f'<Relationship Id="{id_}" Type="{LINKS}/{kind}" Target="{target}"'
        + (' TargetMode="External"/>' if kind == "hyperlink" else "/>")
        for id_, (kind, target) in links.items()
    )
    return (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{entries}</Relationships>'
    )


def parts_of(rows=DEMANDS, before="", after="", notes=(), book="", linked=None, book_linked=None):
    """`linked` and `book_linked` give Demands and the workbook further parts: the XML of each by its kind."""
    parts, sheets = {}, {**LINE, "Demands": rows, "Notes": notes}
    for number, (name, lines) in enumerate(sheets.items(), start=1):
        frame = (before, after) if name == "Demands" else ()
        parts[f"xl/worksheets/sheet{number}.xml"] = sheet_xml(lines, *frame)
    types = dict.fromkeys(parts, "worksheet") | {"xl/workbook.xml": "sheet.main"}
    own = {f"s{number}": ("worksheet", f"worksheets/sheet{number}.xml") for number in range(1, 5)}
    for listing, links, extra in (("worksheets/_rels/sheet2", {}, linked), ("_rels/workbook", own, book_linked)):
        for kind, content in (extra or {}).items():
            links[kind] = kind, content if kind == "hyperlink" else f"/xl/{kind}.xml"
            if kind != "hyperlink":
                parts[f"xl/{kind}.xml"], types[f"xl/{kind}.xml"] = content, kind
        parts[f"xl/{listing}.xml.rels"] = links_xml(links)
    entries = "".join(f'<sheet name="{name}" sheetId="{n}" r:id="s{n}"/>' for n, name in enumerate(sheets, start=1))
    overrides = "".join(f'<Override PartName="/{p}" ContentType="{_TYPE.format(kind)}"/>' for p, kind in types.items())
    return {
        "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>',
        "_rels/.rels": links_xml({"book": ("officeDocument", "xl/workbook.xml")}),
        "xl/workbook.xml": f"<workbook {SPACES}><sheets>{entries}</sheets>{book}</workbook>",
        **parts,
    }


def zipped(parts):
    with ZipFile(content := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def opened_from(folder, parts):
    (path := folder / "week.xlsx").write_bytes(zipped(parts))
    return open_workbook(path)


class Saved:
    """A save that is known to be sound, with the table still on its sheet unless `set_aside`."""

    def __init__(self, opened, *tables, result=None, set_aside=False):
        pending = prepared(opened, *tables, result=result)
        self.content, self.warnings = pending.content, pending.warnings
        self.parts = {
            name: ZipFile(BytesIO(self.content)).read(name) for name in ZipFile(BytesIO(self.content)).namelist()
        }
        assert new_faults(self.content, opened.origin.content) == []
        assert any("new sheet" in warning for warning in self.warnings) is set_aside, self.warnings
        self.opened = open_workbook(pending.commit().origin.path)

    def all(self, tag, attribute=None, part=SHEET):
        found = fromstring(self.parts[part]).iter()
        return [e.get(attribute) if attribute else e.text for e in found if e.tag.rpartition("}")[2] == tag]


def note_shape(row, column):
    anchor = f"{column + 1}, 15, {row}, 10, {column + 3}, 15, {row + 4}, 4"
    return (
        f'<v:shape id="n{row}"><div>a<br>b</div><x:ClientData ObjectType="Note"><x:Anchor>{anchor}</x:Anchor>'
        f"<x:Row>{row}</x:Row><x:Column>{column}</x:Column></x:ClientData></v:shape>"
    )


def anchor(kind, top, bottom):
    corners = (f"<{t}><col>5</col><row>{row}</row></{t}>" for t, row in (("from", top), ("to", bottom)))
    return f'<twoCellAnchor editAs="{kind}">{"".join(corners)}<sp textlink="$D$5"/></twoCellAnchor>'


def rich_parts():
    """Something of each kind that has to follow its cells."""
    own = ['<f t="shared" si="0" ref="E2:E5">SUM(B2:D2)</f><v>7</v>', *['<f t="shared" si="0"/><v>7</v>'] * 3]
    threads = '<threadedComment ref="A2" id="1"/><threadedComment ref="A2" parentId="1"/><threadedComment ref="D4"/>'
    control = (
        '<v:shape><x:ClientData ObjectType="Drop"><x:Anchor>6, 0, 8, 0, 7, 0, 9, 0</x:Anchor>'
        "<x:FmlaRange>$A$2:$A$5</x:FmlaRange></x:ClientData></v:shape>"
    )
    return parts_of(
        [[*row, total] for row, total in zip(DEMANDS, ["Total", *own], strict=True)],
        '<dimension ref="A1:E5"/><cols><col min="2" max="4" width="9"/><col min="5" max="16384" width="30"/></cols>',
        '<autoFilter ref="A1:E5"><filterColumn colId="1"><top10 val="9"/></filterColumn>'
        '<filterColumn colId="3"><top10 val="3"/></filterColumn>'
        '<sortState ref="A2:E5"><sortCondition ref="B2:B5"/></sortState></autoFilter>'
        '<mergeCells count="2"><mergeCell ref="G1:H1048576"/><mergeCell ref="A9:C9"/></mergeCells>'
        '<conditionalFormatting sqref="B2:D5"><cfRule type="expression" priority="1">'
        "<formula>AND(B2&gt;$D$5,$D2&lt;&gt;$D1)</formula></cfRule></conditionalFormatting>"
        '<dataValidations count="1"><dataValidation sqref="B2"><formula1>B2</formula1></dataValidation>'
        "</dataValidations>"
        '<hyperlinks><hyperlink ref="A2" r:id="hyperlink"/><hyperlink ref="A3" location="Demands!D5"/></hyperlinks>'
        '<rowBreaks count="1" manualBreakCount="1"><brk id="4" man="1"/></rowBreaks>'
        '<drawing r:id="drawing"/><legacyDrawing r:id="vmlDrawing"/>'
        '<extLst><ext uri="s"><x14:sparklineGroups><x14:sparklineGroup><x14:colorSeries/><x14:sparklines>'
        "<x14:sparkline><xm:f>Demands!B2:D2</xm:f><xm:sqref>F2</xm:sqref></x14:sparkline></x14:sparklines>"
        '</x14:sparklineGroup></x14:sparklineGroups></ext><ext uri="next year"><unused:news/></ext></extLst>',
        [["<f>Demands!E5</f><v>7</v>", "<f>1+1</f><v>2</v>"]],
        '<definedNames><definedName name="_xlnm.Print_Area" localSheetId="1">Demands!$A$1:$E$5</definedName>'
        '<definedName name="Mine" localSheetId="3">Notes!$A$1</definedName></definedNames>',
        {
            "hyperlink": "order.pdf",
            "comments": f'<comments xmlns="{MAIN}"><commentList><comment ref="A2"/><comment ref="D4"/></commentList>'
            "</comments>",
            "threadedComment": f"<ThreadedComments>{threads}</ThreadedComments>",
            "vmlDrawing": f"<xml><v:shapetype/>{note_shape(1, 0)}{note_shape(3, 3)}{control}</xml>",
            "drawing": f"<wsDr>{anchor('twoCell', 0, 9)}{anchor('oneCell', 7, 9)}{anchor('absolute', 7, 9)}</wsDr>",
            "ctrlProp": '<formControlPr fmlaRange="$A$2:$A$5"/>',
            "slicer": "<slicers/>",
        },
        {
            "pivotCacheDefinition": '<cache><worksheetSource ref="A1:E5" sheet="Demands"/></cache>',
            "calcChain": f'<calcChain xmlns="{MAIN}"><c r="E2" i="2"/></calcChain>',
            "connections": "<connections/>",
        },
    )


def prefixed(xml):
    """As ClosedXML writes it."""
    return re.sub(r"<(/?)(\w+)(?=[\s/>])", r"<\1x:\2", xml).replace(f'xmlns="{MAIN}"', f'xmlns:x="{MAIN}"')
