"""Which sheet, or which CSV file, holds which table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from mdvrp_desktop.language import ENGLISH, TURKISH, tr
from mdvrp_desktop.names import bare, bare_set, closest, plain
from mdvrp_desktop.tables.columns import TableSpec
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.schema import CUSTOMER, DEPOT, NODES, SCHEMA
from mdvrp_desktop.workbook.grids import TEXT_SUFFIXES, Grid, Progress, file_grids

_SPECS = {bare(name): spec for spec in SCHEMA for name in (spec.name, *spec.aliases.split(","))}
_NODE_TYPES = {
    **dict.fromkeys(
        bare_set("depots, depot, warehouses, plants, factories, depolar, depo, fabrikalar, ambarlar"), DEPOT
    ),
    **dict.fromkeys(bare_set("customers, customer, clients, buyers, müşteriler, müşteri, cariler, bayiler"), CUSTOMER),
}


def read_grids(path: Path | str, progress: Progress | None = None) -> list[Grid]:
    """The sheets of a workbook; or for a CSV file or a folder, the CSV files there that are named after tables."""
    path = Path(path)
    try:
        is_folder = path.is_dir()
        is_text = path.suffix.lower() in TEXT_SUFFIXES and path.is_file()
        files = _csv_set(path, None) if is_folder else _csv_set(path.parent, path) if is_text else {}
    except (OSError, ValueError) as error:
        raise WorkbookError(tr("“{path}” cannot be read. Check the name and the folder.").format(path=path)) from error
    if is_folder and not files:
        message = tr("The folder “{folder}” has no CSV files named Nodes, Demands and Vehicles. Choose a workbook.")
        raise WorkbookError(message.format(folder=path))
    if not files:
        return file_grids(path, progress)
    grids = []
    for done, (file, name) in enumerate(files.items()):
        if progress:
            progress(0.8 * done / len(files), tr("Reading {name}").format(name=file.name))
        found = file_grids(file)
        grids += [replace(found[0], name=name)] if len(found) == 1 else found
    return grids


def spec_named(sheet: str) -> TableSpec | None:
    """The table that a sheet's name means, with any numbering before it and any unit after it."""
    base = re.sub(r"^\W*[0-9]+\W*|[(\[][^0-9]{1,8}[)\]]\s*$", "", sheet)
    is_set_aside = bare(sheet).endswith(("original", "old", "copy", "orijinal", "eski", "kopya", "yedek"))
    return _SPECS.get(bare(sheet)) or (None if is_set_aside else _SPECS.get(bare(base)))


def node_type_named(sheet: str) -> str | None:
    """Depot or Customer, for a sheet that is named after only those."""
    return _NODE_TYPES.get(bare(re.sub(r"^\W*[0-9]+\W*", "", sheet)))


def sheets_for(spec: TableSpec, grids: Sequence[Grid], knows_turkish: bool) -> list[Grid]:
    """The surest first. In format 1, the table's Turkish name was no surer than its other aliases."""
    ranks: dict[str | None, int] = {ENGLISH: 0, TURKISH: 1 if knows_turkish else 2, None: 2}
    named = [grid for grid in grids if spec_named(grid.name) is spec]
    return sorted(named, key=lambda grid: (ranks[spec.language_of(grid.name)], grid.hidden, not grid.rows))


def sheets_nearly_for(spec: TableSpec, grids: Sequence[Grid]) -> list[Grid]:
    """Those whose name is the table's misspelt, or with more to it: “Demands week 12”."""
    names = [key for key, named in _SPECS.items() if named is spec]
    return [
        grid
        for grid in grids
        if spec_named(grid.name) is None
        and not re.match(r"plan\b|.*\(ori[gj]inal\)", plain(grid.name))
        and (
            closest(bare(grid.name), names, 0.85)
            or any(bare(word) in names[:3] for word in re.split(r"[\W_]", grid.name))
        )
    ]


def _csv_set(folder: Path, chosen: Path | None) -> dict[Path, str]:
    """Files with one prefix, such as “week 12 - Nodes.csv”, belong together. Gives each file's sheet name."""
    sets: dict[str, dict[Path, str]] = {}
    for file in sorted(folder.iterdir()):
        if file.suffix.lower() in TEXT_SUFFIXES and (parts := _prefix_and_sheet(file.stem)) and file.is_file():
            sets.setdefault(parts[0], {})[file] = parts[1]
    for files in sets.values():
        # Depots and Customers belong to a set only together, and in the place of Nodes.
        halves = [file for file, name in files.items() if node_type_named(name)]
        has_both = len({node_type_named(files[file]) for file in halves}) == 2
        for file in halves if not has_both or NODES in map(spec_named, files.values()) else ():
            del files[file]
    sets = {prefix: files for prefix, files in sets.items() if files}
    if chosen is not None:
        parts = _prefix_and_sheet(chosen.stem)
        files = sets.get(parts[0], {}) if parts else {}
        return {} if parts and node_type_named(parts[1]) and parts[1] not in files.values() else files
    whole = [files for files in sets.values() if len(files) > 1] or list(sets.values())
    if len(whole) > 1:
        message = tr("The folder “{folder}” has several sets of CSV files. Open one file of the set that you want.")
        raise WorkbookError(message.format(folder=folder))
    return whole[0] if whole else {}


def _prefix_and_sheet(stem: str) -> tuple[str, str] | None:
    starts = [0, *(gap.end() for gap in re.finditer(r"[\s_.-]+(?=[^\W\d])", stem))]
    named = (start for names in (spec_named, node_type_named) for start in starts if names(stem[start:]))
    return next(((plain(stem[:start]), stem[start:]) for start in named), None)
