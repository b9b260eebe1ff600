"""Follows native code's links, to drop the libraries that nothing loads and to learn what the system must supply."""

import re
from pathlib import Path

from builder.tools import run

_BINARY = re.compile(r".*\.(exe|dll|pyd|so[.\d]*)|python3\.\d+")
_ONLY_IF_LINKED = re.compile(r"(PySide6|PySide6/Qt/lib|shiboken6|cbcbox/cbc_dist/(bin|lib))/[^/]*")
_LOADED_BY_NAME = re.compile(r"Qt\w+\.(pyd|abi3\.so)|Shiboken\..*|libCbc(\.so|-0\.dll)")


def prune_libraries(home: Path, site: Path) -> dict[str, Path]:
    """Gives each library that is linked to but not bundled within its user's reach, with one file that needs it."""
    binaries = sorted(path for path in home.rglob("*") if path.is_file() and _BINARY.fullmatch(path.name))
    families = {path: _family(path, site) for path in binaries}
    waiting = [path for path in binaries if not _is_optional(path, site)]
    kept, outside = set(waiting), {}
    while waiting:
        binary = waiting.pop()
        # A package finds its own libraries and, before them, those beside the interpreter; never another package's.
        own = (path for path in binaries if families[path] == families[binary])
        reach = {path.name.lower(): path for path in (*own, *(path for path in binaries if path.parent == home))}
        for name in re.findall(r"^\s*(?:NEEDED|DLL Name:)\s+(\S+)", run("objdump", "-p", binary), re.MULTILINE):
            if (library := reach.get(name.lower())) is None:
                outside[name] = binary.relative_to(home)
            elif library not in kept:
                kept.add(library)
                waiting.append(library)
    for path in set(binaries) - kept:
        path.unlink()
    return outside


def _is_optional(path: Path, site: Path) -> bool:
    inside = path.is_relative_to(site) and _ONLY_IF_LINKED.fullmatch(path.relative_to(site).as_posix())
    return bool(inside) and not _LOADED_BY_NAME.fullmatch(path.name)


def _family(path: Path, site: Path) -> str:
    package = path.relative_to(site).parts[0].removesuffix(".libs") if path.is_relative_to(site) else ""
    return "PySide6" if package == "shiboken6" else package
