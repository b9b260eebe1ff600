"""Bring each language's .po file in line with the source, and compile it: catalogue.py [NEW_LANGUAGE ...]"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, mofile, pofile

from mdvrp_desktop import language, samples
from mdvrp_desktop.tables import schema

KEYWORDS = {"tr": 1, "for_tr": 1, "trn": 2, "trc": 2}
"""How many of each one's first arguments are texts."""


def messages_in(source: str) -> Iterator[tuple[int, str | tuple[str, ...], str | None]]:
    """Each with its line and its context. Before Python 3.12, Babel's own extractor does not look into f-strings."""
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        name = getattr(call.func, "id", "")
        arguments = call.args[: KEYWORDS.get(name, 0)]
        texts = tuple(argument.value for argument in arguments if isinstance(argument, ast.Constant))
        if len(texts) == KEYWORDS.get(name):
            yield call.lineno, texts if name == "trn" else texts[-1], texts[0] if name == "trc" else None


def sentences() -> Catalog:
    template = Catalog(project="MDVRP Desktop", domain=language.DOMAIN)
    package = Path(language.__file__).parent
    for file in sorted(package.rglob("*.py")):
        for line, message, context in messages_in(file.read_text(encoding="utf-8")):
            template.add(message, locations=[(file.relative_to(package).as_posix(), line)], context=context)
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
