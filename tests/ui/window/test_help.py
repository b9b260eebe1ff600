import re

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtTest import QTest

from mdvrp_desktop.language import speaking
from mdvrp_desktop.ui.window.help import HelpWindow
from mdvrp_desktop.ui.window.manual import Manual, title_of

FILLER = "Words.\n\n" * 80
PAGES = {
    "guide.md": f"# Guide\n\n{FILLER}## Late orders\n\n{FILLER}",
    "plan.md": "# Plans\n\n[Proofs](proofs.md), [the README](../README.md) and [the guide](guide.md#late-orders).",
    "proofs.md": "# Proofs\n\nFor contributors.",
    "tr/guide.md": f"# Kılavuz\n\n![Resim](pictures/a.png)\n\n🚚 İZMİR\n\n| A |\n|---|\n| Isparta |\n\nızgara izmir\n\n"
    f"{FILLER}## Geç siparişler\n\n[Plan](../plan.md)\n\n{FILLER}",
}


@pytest.fixture
def open_help(qtbot, tmp_path):
    docs = tmp_path / "docs"
    (docs / "tr" / "pictures").mkdir(parents=True)
    for name, text in PAGES.items():
        (docs / name).write_text(text, encoding="utf-8")
    QImage(33, 10, QImage.Format.Format_RGB32).save(str(docs / "tr" / "pictures" / "a.png"))

    def opened():
        window = HelpWindow(manual=Manual(docs))
        qtbot.addWidget(window)
        window.show()
        return window

    return opened


def listed(window):
    return [window.contents.item(row).text() for row in range(window.contents.count())]


def click(window, link):
    assert link in re.findall(r'href="([^"]+)"', window.page.toHtml())
    window.page.anchorClicked.emit(QUrl(link))
    return window.page.toPlainText().splitlines()[0]


def test_the_real_manual_lists_no_contributors_page():
    pages = Manual().contents
    assert title_of(pages[0]) == "Planner's guide" and len(pages) >= 9
    assert not {page.stem for page in pages} & {"architecture", "benchmarks", "cli", "proofs", "solver", "timetable"}


def test_a_contributors_page_opens_from_its_link_and_no_link_is_dead(open_help):
    window = open_help()
    assert listed(window) == ["Guide", "Plans"]
    window.contents.setCurrentRow(1)
    assert "the README" in window.page.toPlainText() and "README.md" not in window.page.toHtml()
    assert (click(window, "proofs.md"), window.contents.currentRow()) == ("Proofs", -1)
    window.contents.setCurrentRow(1)
    assert window.page.toPlainText().startswith("Plans")


def test_a_translated_page_stands_in_with_its_pictures_and_links(open_help):
    with speaking("tr"):
        window = open_help()
        assert listed(window) == ["Kılavuz", "Plans"]
        picture = window.page.document().resource(
            QTextDocument.ResourceType.ImageResource.value, QUrl("pictures/a.png")
        )
        assert picture.width() == 33
        assert (click(window, "../plan.md"), window.contents.currentRow()) == ("Plans", 1)
        assert click(window, "guide.md#late-orders") == "Kılavuz"
        assert window.page.cursorForPosition(window.page.rect().topLeft()).block().text() == "Geç siparişler"


@pytest.mark.parametrize(
    ("typed", "found"),
    [("izmir", ["İZMİR", "izmir", "İZMİR"]), ("ısparta", ["Isparta"]), ("IZGARA", ["ızgara"]), ("Ankara", [""])],
)
def test_the_search_knows_the_turkish_letters(open_help, typed, found):
    with speaking("tr"):
        window = open_help()
    window.search.setText(typed)
    for each in found:
        QTest.keyClick(window.search, Qt.Key.Key_Return)
        assert window.page.textCursor().selectedText() == each
