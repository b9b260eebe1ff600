import ast
from pathlib import Path
from threading import Thread

import pytest
from babel.messages import pofile

from mdvrp_desktop import language
from scripts import catalogue


@pytest.fixture
def shouting(tmp_path, monkeypatch):
    """A language in which every sentence of the source ends in an exclamation mark."""
    template = catalogue.sentences()
    catalogue.update(tmp_path, "de", template)
    source = next(tmp_path.rglob("*.po"))
    with source.open("rb") as file:
        words = pofile.read_po(file)
    for message in filter(lambda message: message.id, words):
        message.string = tuple(f"{form}!" for form in message.id) if message.pluralizable else f"{message.id}!"
    with source.open("wb") as file:
        pofile.write_po(file, words)
    catalogue.update(tmp_path, "de", template)
    monkeypatch.setattr(language, "FOLDER", tmp_path)
    yield "de"
    language._catalogue.cache_clear()


def test_a_catalogue_speaks_for_one_thread_and_leaves_the_others(shouting):
    assert language.languages() == ["en", shouting]
    heard = []
    with language.speaking(shouting):
        other = Thread(target=lambda: heard.append(language.tr("Depot")))
        other.start()
        other.join()
        heard.append(language.tr("Depot"))
    assert [*heard, language.tr("Depot")] == ["Depot", "Depot!", "Depot"]


def test_no_sentence_is_put_together_before_it_is_looked_up():
    calls = [
        (file.name, node)
        for file in Path(language.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in catalogue.KEYWORDS
    ]
    assert len(calls) > 400
    built = ast.JoinedStr | ast.BinOp | ast.IfExp
    assert not [(name, call.lineno) for name, call in calls if isinstance(call.args[0], built)]
