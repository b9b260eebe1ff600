"""The shipped catalogue is whole, and no sentence goes round it. scripts/catalogue.py brings it up to date."""

import ast
import gettext
import io
import re
from pathlib import Path
from string import Formatter

import pytest
from babel.messages import Catalog, mofile, pofile

from mdvrp_desktop import language
from scripts import catalogue

PACKAGE = Path(language.__file__).parent
TURKISH = language.FOLDER / "tr" / "LC_MESSAGES" / f"{language.DOMAIN}.po"


def forms(text):
    return list(text) if isinstance(text, tuple | list) else [text]


def placeholders(text):
    try:
        return {field[1:] for field in Formatter().parse(text) if field[1] is not None}
    except ValueError:
        return None


def flaws(wanted: Catalog, source: Catalog, compiled: bytes) -> list[str]:
    spoken, found = gettext.GNUTranslations(io.BytesIO(compiled)), []
    for message in filter(lambda message: message.id, wanted):
        english, entry = forms(message.id), source.get(message.id, message.context)
        if entry is None or forms(entry.id) != english or not all(forms(entry.string)):
            found.append(f"missing: {english[0]}")
        elif entry.fuzzy:
            found.append(f"fuzzy: {english[0]}")
        elif not _agree(english, forms(entry.string)):
            found.append(f"placeholders: {english[0]}")
        elif _looked_up(spoken, message) != forms(entry.string)[-1]:
            found.append(f"not compiled: {english[0]}")
    return found


def _agree(english, translated):
    """A singular may follow either English form, since the plural's placeholders are always filled."""
    *singulars, last = map(placeholders, translated)
    wanted = list(map(placeholders, english))
    return last == wanted[-1] and all(found in wanted for found in singulars)


def _looked_up(spoken, message):
    if message.pluralizable:
        return spoken.ngettext(*message.id, 2)
    return spoken.pgettext(message.context, message.id) if message.context else spoken.gettext(message.id)


def test_every_sentence_is_in_turkish_with_its_placeholders():
    with TURKISH.open("rb") as file:
        source = pofile.read_po(file, "tr")
    assert flaws(catalogue.sentences(), source, TURKISH.with_suffix(".mo").read_bytes()) == []


def small(late="{name} geç kaldı.", count="{count} araç", **options):
    words = Catalog("tr", fuzzy=False)
    words.add("{name} is late.", late, **options)
    words.add(("{count} truck", "{count} trucks"), (count,) * words.num_plurals)
    words.add("Load", "Yükle", context="verb")
    return words


def compiled(words):
    mofile.write_mo(file := io.BytesIO(), words)
    return file.getvalue()


@pytest.mark.parametrize(
    ("source", "built", "expected"),
    [
        (small(), small(), []),
        (small(late=""), small(late=""), ["missing: {name} is late."]),
        (small(context="other"), small(), ["missing: {name} is late."]),
        (small(flags=["fuzzy"]), small(), ["fuzzy: {name} is late."]),
        (small(late="{ad} geç kaldı."), small(late="{ad} geç kaldı."), ["placeholders: {name} is late."]),
        (small(late="{name geç kaldı."), small(late="{name geç kaldı."), ["placeholders: {name} is late."]),
        (small(count="araç"), small(count="araç"), ["placeholders: {count} truck"]),
        (small(late="{name} gecikti."), small(), ["not compiled: {name} is late."]),
    ],
)
def test_each_kind_of_flaw_is_found(source, built, expected):
    assert flaws(small(), source, compiled(built)) == expected


def test_sentences_are_collected_from_every_kind_of_call():
    source = """f"{tr('Depot')}: {tr(name)}", trn("A truck", "Trucks", count), trc("verb", "Load"), for_tr("Port")"""
    found = [entry[1:] for entry in catalogue.messages_in(source)]
    assert set(found) == {("Depot", None), (("A truck", "Trucks"), None), ("Load", "verb"), ("Port", None)}


SENTENCE = re.compile(r"(?:[A-Z“]|{}).* [a-z]{2,}\b.*[.?…]", re.DOTALL)
ENGLISH_FIGURE = re.compile(r",(?:\.[0-9]+f)?|\.[0-9]+%|.*%[aAbB].*")
NOT_FOR_THE_PLANNER = ("tables/schema/", "ui/window/self_test.py", "workbook/saving/record.py", "domain/wording.py")
"""The schema's help is collected by the script, and the sheet Plan data is English."""
FOR_PROGRAMMERS = re.compile(r"(?:Value|Type|Runtime|Key)Error|log(?:ging)?\..*")


def bypasses(node):
    """Literals that read as a sentence, and numbers or dates that are formatted in the English way."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name | ast.Attribute):
        name = node.func.id if isinstance(node.func, ast.Name) else f"{getattr(node.func.value, 'id', '')}."
        if name in catalogue.KEYWORDS or FOR_PROGRAMMERS.fullmatch(name):
            return
    spec = node.format_spec if isinstance(node, ast.FormattedValue) else None
    is_sentence = isinstance(node, ast.Constant | ast.JoinedStr) and SENTENCE.fullmatch(_text(node).strip())
    is_strftime = isinstance(node, ast.Attribute) and node.attr == "strftime"
    if is_sentence or is_strftime or (spec and ENGLISH_FIGURE.fullmatch(_text(spec))):
        yield node
    else:
        for child in ast.iter_child_nodes(node):
            yield from bypasses(child)


def _text(node):
    parts = node.values if isinstance(node, ast.JoinedStr) else [node]
    return "".join(part.value if isinstance(getattr(part, "value", None), str) else "{}" for part in parts)


def test_no_sentence_or_figure_bypasses_the_language():
    files = {file.relative_to(PACKAGE).as_posix(): file for file in PACKAGE.rglob("*.py")}
    assert [
        f"{name}:{node.lineno} {ast.unparse(node)[:60]}"
        for name, file in sorted(files.items())
        if not name.startswith(NOT_FOR_THE_PLANNER)
        for node in bypasses(ast.parse(file.read_text(encoding="utf-8")))
    ] == []


@pytest.mark.parametrize(
    ("code", "count"),
    [
        ('tell("There is no depot.")', 1),
        ('tell(f"{name} is late.")', 1),
        ('tell(f"{cost:,.2f} {when:%a %H:%M}", when.strftime(form))', 3),
        ('tell(tr("{name} is late.").format(name=record.text("Fixed cost")))', 0),
    ],
)
def test_a_bypass_is_found(code, count):
    assert len(list(bypasses(ast.parse(code)))) == count
