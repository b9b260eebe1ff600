"""Bring each language's .po file in line with the source, and compile it: catalogue.py [NEW_LANGUAGE ...]"""

import sys
from pathlib import Path

from babel.messages import Catalog, mofile, pofile
from babel.messages.extract import extract_from_dir

from mdvrp_desktop import language, samples
from mdvrp_desktop.tables import schema

KEYWORDS = {"tr": None, "for_tr": None, "trn": (1, 2), "trc": ((1, "c"), 2)}


def sentences() -> Catalog:
    template = Catalog(project="MDVRP Desktop", domain=language.DOMAIN)
    for file, line, message, _, context in extract_from_dir(Path(language.__file__).parent, keywords=KEYWORDS):
        template.add(message, locations=[(file, line)], context=context)
    columns = [column for spec in schema.SCHEMA for column in (*spec.columns, spec.wide) if column]
    for described in (*schema.SCHEMA, *columns, *schema.SETTING_VALUES.values()):
        template.add(described.help, locations=[("tables/schema", 0)])
    for entry in samples.index():
        for text in (entry["title"], entry["description"]):
            template.add(text, locations=[("samples.py", 0)])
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
