"""One file with the licence of everything that an installer bundles."""

import csv
import json
import re
from collections.abc import Iterator, Mapping
from importlib.metadata import Distribution, distributions
from pathlib import Path
from typing import Any

from packaging.utils import canonicalize_name

from builder.tools import PACKAGING, check
from builder.wheels import PROJECT, VERSION, installed_name

NOTICES = "THIRD-PARTY-NOTICES.txt"

_NOTICE_NAME = re.compile(r"licen[cs]e|copying|notice|credit", re.IGNORECASE)
_GNU_LICENCES = ("LGPL-3", "GPL-3", "LGPL-2.1")
_DATA_CREDITS = ("GeoNames", "Natural Earth", "OpenStreetMap", "Roboto")


def write_notices(path: Path, site: Path, runtime: Mapping[str, Path]) -> None:
    """`runtime` gives the licence files of what does not come from a wheel."""
    sections = [(title, _read(file)) for title, file in runtime.items()]
    for package in sorted(distributions(path=[str(site)]), key=lambda package: package.name.lower()):
        supplement = PACKAGING / "licences" / f"{canonicalize_name(package.name)}.txt"
        texts = [*([_read(supplement)] if supplement.exists() else []), *_licence_texts(package)]
        check(texts, f"{package.name} has no licence file: add its notice to packaging/licences")
        own = package.name == PROJECT["name"]
        sections.append(("Data and fonts" if own else f"{package.name} {package.version}", "\n\n".join(texts)))
    sections += [(f"GNU {name}", _read(Path("/usr/share/common-licenses", name))) for name in _GNU_LICENCES]
    data = dict(sections)["Data and fonts"]
    for credit in _DATA_CREDITS:
        check(credit in data, f"no credit or licence file in resources/ names {credit}")
    head = f"MDVRP Desktop {VERSION} includes the following, each under its own terms.\n"
    contents = "\n".join(f"  {title}" for title, _ in sections)
    body = "".join(f"\n\n{'=' * 79}\n{title}\n{'=' * 79}\n\n{text}" for title, text in sections)
    path.write_text(f"{head}\n{contents}{body}\n", encoding="utf-8")


def _licence_texts(package: Distribution) -> Iterator[str]:
    seen = set()
    for entry, *_ in csv.reader((package.read_text("RECORD") or "").splitlines()):
        name = installed_name(entry)
        file = Path(str(package.locate_file(name)))
        if _NOTICE_NAME.search(file.name) and file.suffix != ".py" and file.is_file() and _read(file) not in seen:
            seen.add(_read(file))
            yield f"--- {name}\n\n{_read(file)}"
        elif file.name.endswith(".cyclonedx.json"):
            components = json.loads(_read(file))["components"]
            yield "--- Compiled into it\n\n" + "\n".join(map(_component, components))


def _component(component: Mapping[str, Any]) -> str:
    terms = (entry.get("expression") or entry["license"].get("id", "") for entry in component.get("licenses", ()))
    return f"{component['name']} {component['version']} ({', '.join(terms)}) {component.get('author', '')}".strip()


def _read(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace").strip()
