"""The pages' revisions: which sheets to print again, and what printing them changes."""

from collections.abc import Iterable
from dataclasses import dataclass

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.revisions import Revisions, SheetKey, sheet_digests
from mdvrp_desktop.reports.pages.marks import Page
from mdvrp_desktop.reports.sheets.content import Sheet
from mdvrp_desktop.reports.summaries import has_week


@dataclass(frozen=True)
class IssuedPage(Page):
    key: SheetKey | None = None
    digest: str = ""
    whole: bool = True
    """Its sheet leaves out no truck, and is not marked as out of date."""
    withdraws: tuple[SheetKey, ...] = ()


class Issuing:
    def __init__(self, problem: Problem, result: Result, revisions: Revisions) -> None:
        # Even if no trip is left, a week's sheets were printed by day.
        self._revisions, self._daily = revisions, problem.has_times and has_week(problem, result)
        self._current = result.status != "outdated"
        self._digests = sheet_digests(problem, result.evaluation)

    def revision(self, sheet: Sheet) -> int | None:
        return sheet.key and self._revisions.revision(sheet.key, self._digests[sheet.key])

    def has_changed(self, key: SheetKey | None) -> bool:
        return key is None or not self._revisions.is_out(key, self._digests[key])

    def withdrawn(self) -> list[SheetKey]:
        """A plan has loading lists by day or by depot, though both have digests."""
        by_day = {"board": True, "fetched": True}
        return [
            key
            for key in self._revisions.withdrawn(self._digests)
            if self._daily == (key.day is not None if key.kind == "loading" else by_day.get(key.kind, self._daily))
        ]

    def stamped(self, page: Page, sheet: Sheet) -> IssuedPage:
        digest, withdraws = (self._digests[sheet.key], ()) if sheet.key else ("", tuple(self.withdrawn()))
        return IssuedPage(
            page.size, page.marks, page.sheet, sheet.key, digest, sheet.whole and self._current, withdraws
        )


def after_printing(revisions: Revisions, pages: Iterable[Page], finished: bool = True) -> Revisions:
    """Pages of a job that was cancelled use up their revisions, but are still to be printed."""
    for page in pages:
        if isinstance(page, IssuedPage):
            revisions = revisions.recalled(page.withdraws) if page.withdraws and finished else revisions
            if page.key:
                revisions = revisions.issued({page.key: page.digest}, printed=page.whole and finished)
    return revisions
