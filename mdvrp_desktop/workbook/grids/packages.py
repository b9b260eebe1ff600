"""The zip archives that .xlsx and .ods files are, unpacked within the limits."""

from collections.abc import Mapping
from copy import copy
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.limits import MOST_BYTES
from mdvrp_desktop.workbook.grids.refusals import password_refusal

_HARMLESS_BYTES = 30_000_000
_MOST_PACKING = 200  # real sheets unpack to some 5 to 100 times their size
_ENCRYPTED = 0x1


def most_unpacked(packed: int) -> int:
    """What a file of this size may grow to, by unpacking, by repeating cells or by sharing texts among them."""
    return min(MOST_BYTES, max(_HARMLESS_BYTES, _MOST_PACKING * packed))


def too_large(size: int) -> WorkbookError:
    message = tr(
        "The file unpacks to {size} MB, which is too large: the limit is {limit} MB, and {times} times the "
        "file's own size. Copy the tables that you need into a new workbook."
    )
    return WorkbookError(
        message.format(size=amount(size / 1e6, 0), limit=amount(MOST_BYTES / 1e6, 0), times=_MOST_PACKING)
    )


def check_size(archive: ZipFile) -> None:
    unpacked = sum(part.file_size for part in archive.infolist())
    # Parts may overlap or overstate their packed size, but all lie before the archive's directory.
    packed = min(sum(part.compress_size for part in archive.infolist()), archive.start_dir)
    if unpacked > most_unpacked(packed):
        raise too_large(unpacked)


def unpacked_parts(archive: ZipFile) -> dict[str, bytes]:
    """The parts by lower-case name. One that is larger than it claims is refused, since calamine would go on."""
    check_size(archive)
    parts = {}
    for part in archive.infolist():
        name = part.filename.replace("\\", "/").lower()
        if part.flag_bits & _ENCRYPTED:
            raise password_refusal()
        if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # zipfile unpacks the others whole, however large
            raise BadZipFile(f"{name} is not packed as a spreadsheet's parts are")
        generous = copy(part)
        generous.file_size += 1
        with archive.open(generous) as stream:
            data = stream.read(generous.file_size)
        if len(data) != part.file_size:
            raise BadZipFile(f"{name} is not of the size that it claims")
        parts[name] = data
    return parts


def repacked(data: bytes, changed: Mapping[str, bytes]) -> bytes:
    """The archive with these parts, by lower-case name, in place of its own."""
    if not changed:
        return data
    packed = BytesIO()
    with ZipFile(BytesIO(data)) as old, ZipFile(packed, "w", ZIP_DEFLATED, compresslevel=1) as new:
        for name, part in {part.filename.replace("\\", "/").lower(): part for part in old.infolist()}.items():
            new.writestr(part.filename, changed[name] if name in changed else old.read(part))
    return packed.getvalue()
