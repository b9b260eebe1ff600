"""Every link, heading and picture that the README and the manual name is there."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def prose(page):
    return "".join(page.read_text(encoding="utf-8").split("```")[::2])


def headings(page):
    return re.findall(r"^(#+) (.+)", prose(page), re.MULTILINE)


def anchors(page):
    """As GitHub makes them."""
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for _, title in headings(page)}


def dead_links(page):
    for link in re.findall(r"]\((?!https?:)([^)]+)\)", prose(page)):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_link_and_picture_leads_somewhere(page):
    assert list(dead_links(page)) == []


def test_a_missing_page_heading_or_picture_is_found(tmp_path):
    page = tmp_path / "a.md"
    links = "[1](a.md#whats-new) [2](#old) [3](b.md) ![4](c.png) [5](https://example.org)"
    page.write_text(f"# What's new?\n\n```sh\n# Old\n```\n\n{links}", encoding="utf-8")
    assert list(dead_links(page)) == ["#old", "b.md", "c.png"]


@pytest.mark.parametrize("page", sorted(DOCS.glob("*/*.md")), ids=name_of)
def test_a_translation_has_the_headings_of_its_original(page):
    """Help finds a translated heading by its place among them."""
    assert [level for level, _ in headings(page)] == [level for level, _ in headings(DOCS / page.name)]
