"""The manual's pages: which are the planner's, and the file that holds each in the planner's language."""

from pathlib import Path

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.language import language
from mdvrp_desktop.names import bare

PLANNERS_PAGES = (
    *("guide", "window", "import", "plan", "week", "ports", "update", "advice"),
    *("printing", "workbook", "files", "roads", "saving", "language"),
)


class Manual:
    def __init__(self, folder: Path | None = None) -> None:
        self._folder = (folder or bundled_folder("docs")).resolve()
        self.contents = [page for name in PLANNERS_PAGES if (page := self._page(name)).is_file()]

    def follow(self, page: Path, link: str, anchor: str) -> tuple[Path, str] | None:
        """The page and heading that a link on `page` leads to. None where that is no part of the manual."""
        named = (page.parent / link).resolve() if link else page
        if named.suffix != ".md" or not named.is_relative_to(self._folder):
            return None
        # A translation may be named outright, and may name its original.
        outright = named.stem == page.stem or named.parent not in (self._folder, page.parent)
        shown = named if outright and named.is_file() else self._page(named.stem)
        if not shown.is_file():
            return None
        if anchor and shown != named and named.is_file():
            originals, translated = _headings(named), _headings(shown)
            if len(originals) == len(translated):
                anchor = dict(zip(map(bare, originals), translated, strict=True)).get(bare(anchor), anchor)
        return shown, anchor

    def _page(self, name: str) -> Path:
        translated = self._folder / language() / f"{name}.md"
        return translated if translated.is_file() else self._folder / f"{name}.md"


def title_of(page: Path) -> str:
    return next(iter(_headings(page)), page.stem)


def _headings(page: Path) -> list[str]:
    prose = "".join(page.read_text(encoding="utf-8").split("```")[::2])
    return [line.lstrip("# ").replace("`", "") for line in prose.splitlines() if line.startswith("#")]
