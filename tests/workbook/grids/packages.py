"""Files with their insides rewritten."""

import struct
import zipfile
from pathlib import Path

SAVED = sorted((Path(__file__).parent / "files").iterdir())
ODS, XLS, XLSX = SAVED
DEMANDS_PART = "xl/worksheets/sheet2.xml"
_END_OF_CHAIN, _FREE = 0xFFFFFFFE, 0xFFFFFFFF


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(target, parts, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(target, "w", method) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return target


def patched(source, target, part, change):
    parts = parts_of(source)
    changed = change(parts.get(part, b""))
    assert changed != parts.get(part)
    return packed(target, parts | {part: changed})


def compound_file(name, stream):
    """The container of .xls files and of encrypted .xlsx files, with one stream."""
    stream = stream.ljust(max(4096, len(stream) + -len(stream) % 512), b"\0")
    count = len(stream) // 512
    tables = (count + 1) // 127 + 1
    table = [*range(1, count), _END_OF_CHAIN, _END_OF_CHAIN, *[0xFFFFFFFD] * tables]
    table += [_FREE] * (128 * tables - len(table))

    def entry(title, kind, child, start, size):
        encoded = f"{title}\0".encode("utf-16-le")
        return struct.pack("<64sHBB3I36xIQ", encoded, len(encoded), kind, 1, _FREE, _FREE, child, start, size)

    directory = entry("Root Entry", 5, 1, _END_OF_CHAIN, 0) + entry(name, 2, _FREE, 0, len(stream))
    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H10x2I4x5I", 0x3E, 3, 0xFFFE, 9, 6, tables, count, 4096, _END_OF_CHAIN, 0, _END_OF_CHAIN, 0
    )
    places = [*range(count + 1, count + 1 + tables), *[_FREE] * (109 - tables)]
    return b"".join((header, struct.pack("<109I", *places), stream, directory.ljust(512, b"\0"))) + struct.pack(
        f"<{len(table)}I", *table
    )


def record(kind, layout="", *values):
    body = struct.pack(f"<{layout}", *values)
    return struct.pack("<HH", kind, len(body)) + body


def number_record(row, column, value, style=0):
    return record(0x203, "3Hd", row, column, style, value)


def xls_file(cells, book=b"", sheets=1):
    """These records in the first sheet, which the others share, and those in the workbook's own part."""
    begin, end = record(0x809, "2H12x", 0x600, 0x5), record(0x0A)

    def listed(start):
        return b"".join(record(0x85, "I4B5s", start, 0, 0, 5, 0, b"S%04d" % (n % 10_000)) for n in range(sheets))

    start = len(begin + book + listed(0) + end)
    sheet = record(0x809, "2H12x", 0x600, 0x10) + cells + end
    return compound_file("Workbook", begin + book + listed(start) + end + sheet)
