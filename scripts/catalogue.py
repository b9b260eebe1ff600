"""Bring each language's .po file in line with the source, and compile it: catalogue.py [NEW_LANGUAGE ...]"""

import sys
from pathlib import Path

from babel.messages import Catalog, mofile, pofile
from babel.messages.extract import extract_from_dir

from mdvrp_desktop import language

KEYWORDS = {"tr": None, "for_tr": None, "trn": (1, 2)}


def sentences() -> Catalog:
    template = Catalog(project="MDVRP Desktop", domain=language.DOMAIN)
    for file, line, message, *_ in extract_from_dir(Path(language.__file__).parent, keywords=KEYWORDS):
        template.add(message, locations=[(file, line)])
    return template


def update(folder: Path, code: str, template: Catalog) -> None:
    source = folder / code / "LC_MESSAGES" / f"{language.DOMAIN}.po"
    catalogue = Catalog(locale=code, project=template.project, fuzzy=False)
    if source.exists():
        with source.open("rb") as file:
            catalogue = pofile.read_po(file, code)
    catalogue.update(template, update_creation_date=False)
    source.parent.mkdir(parents=True, exist_ok=True)
    with source.open("wb") as file:
        pofile.write_po(file, catalogue, width=120, ignore_obsolete=True, include_lineno=False)
    with source.with_suffix(".mo").open("wb") as file:
        mofile.write_mo(file, catalogue)


if __name__ == "__main__":
    found = sentences()
    for code in {*language.languages(), *sys.argv[1:]} - {language.ENGLISH}:
        update(language.FOLDER, code, found)
    print(f"{len(found)} sentences")
