"""What to print. Importing this does not load Qt."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from mdvrp_desktop.domain.revisions import Revisions

Paper = Literal["A4", "Letter"]
OnProgress = Callable[[int, int], None]
"""Takes the steps done and the steps in all."""


@dataclass(frozen=True)
class PrintOptions:
    overview: bool = True
    loading_lists: bool = True
    truck_sheets: bool = True
    trucks: frozenset[int] | None = None
    """Indexes into the plan's trips, for the board, truck sheets and loading lists. One stands for its whole truck.

    None is all of them.
    """
    paper: Paper = "A4"
    show_costs: bool = False
    """On the truck sheets and the haulier's list. The overview always has costs, and loading lists never do."""
    company: str = ""
    logo: Path | None = None
    title: str = ""
    """Names the plan at the foot of each page."""
    haulier_list: bool = True
    board: bool = True
    """Like the haulier's list and the booking list, it is printed only where the plan has a use for it."""
    booking_list: bool = True
    language: str | None = None
    """None is the app's own."""
    revisions: Revisions = field(default_factory=Revisions)
    only_changed: bool = False
    """Leaves out each sheet that has been printed as it is now."""
    trip_colours: tuple[int, ...] = ()
    """The window's, for the overview's map. Without them they are worked out afresh."""


class PrintError(Exception):
    """Its message is for the planner."""


class Cancelled(Exception):
    pass


@dataclass(frozen=True)
class Watch:
    """How a long job reports its progress and learns that it should stop."""

    on_progress: OnProgress | None = None
    should_stop: Callable[[], bool] | None = None

    def step(self, done: int, total: int) -> None:
        if self.should_stop and self.should_stop():
            raise Cancelled
        if self.on_progress:
            self.on_progress(done, total)
