"""The zip archives that .xlsx and .ods files are, unpacked within the limits."""

from copy import copy
from zipfile import BadZipFile, ZipFile

from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.limits import MOST_BYTES

_HARMLESS_BYTES = 30_000_000
_MOST_PACKING = 200  # real sheets unpack to some 5 to 100 times their size


def too_large(size: int) -> WorkbookError:
    return WorkbookError(
        f"The file unpacks to {size / 1e6:,.0f} MB, which is too large: the limit is {MOST_BYTES / 1e6:,.0f} MB, and "
        f"{_MOST_PACKING} times the file's own size. Copy the tables that you need into a new workbook."
    )


def check_size(archive: ZipFile) -> None:
    unpacked = sum(part.file_size for part in archive.infolist())
    packed = sum(part.compress_size for part in archive.infolist())
    if unpacked > min(MOST_BYTES, max(_HARMLESS_BYTES, _MOST_PACKING * packed)):
        raise too_large(unpacked)


def unpacked_parts(archive: ZipFile) -> dict[str, bytes]:
    """The parts by lower-case name. One that is larger than it claims is refused, since calamine would go on."""
    check_size(archive)
    parts = {}
    for part in archive.infolist():
        name = part.filename.replace("\\", "/").lower()
        generous = copy(part)
        generous.file_size += 1
        with archive.open(generous) as stream:
            data = stream.read(generous.file_size)
        if len(data) != part.file_size:
            raise BadZipFile(f"{name} is not of the size that it claims")
        parts[name] = data
    return parts
