"""Where a sheet's rows, or its columns, go when a table is edited. They count from 1."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

Span = tuple[int, int]


@dataclass(frozen=True)
class Shuffle:
    """What becomes of a sheet's rows, or of its columns, when a table's lines are added, removed or sorted.

    Whatever else lies among the table's lines, such as a subtotal, keeps its place between them.
    """

    before: Sequence[int] = ()
    """The lines that the table had, in ascending order."""
    after: Sequence[int | None] = ()
    """The lines that it has now, in its order. None is a new line."""
    start: int = 1
    """Where the first line goes if the table had none."""
    ahead: int = 0
    """New lines just before the first, which a total over the table's lines does not take in."""

    @cached_property
    def _span(self) -> Span:
        return (self.before[0], self.before[-1]) if self.before else (self.start, self.start - 1)

    @cached_property
    def _layout(self) -> tuple[list[int], dict[int, int]]:
        """The new place of each of `after`, and of each old line that is left, were nothing sorted."""
        kept, dropped = set(self.after), set(self.before) - set(self.after)
        places: list[int] = []
        unsorted, place = {}, self._span[0] + self.ahead

        def add_new_lines() -> None:
            nonlocal place
            while len(places) < len(self.after) and self.after[len(places)] is None:
                places.append(place)
                place += 1

        add_new_lines()
        for line in range(self._span[0], self._span[1] + 1):
            if line not in dropped:
                unsorted[line] = place
                place += 1
                if line in kept:
                    places.append(place - 1)
                    add_new_lines()
        return places, unsorted

    @property
    def places(self) -> Sequence[int]:
        """Where each of `after` goes."""
        return self._layout[0]

    @property
    def added(self) -> list[int]:
        """Where the new lines are, with those that go ahead first."""
        new = (place for old, place in zip(self.after, self.places, strict=True) if old is None)
        return [*range(self._span[0], self._span[0] + self.ahead), *new]

    @cached_property
    def _moved(self) -> Mapping[int, int]:
        return self._layout[1] | {old: new for old, new in zip(self.after, self.places, strict=True) if old}

    @cached_property
    def idle(self) -> bool:
        return not self.ahead and list(self.before) == list(self.after)

    @cached_property
    def _growth(self) -> int:
        return len(self.after) - len(self.before) + self.ahead

    @cached_property
    def _left(self) -> list[int]:
        return list(self._layout[1])

    @cached_property
    def _breaks(self) -> list[int]:
        """The lines that no longer come straight after the line before them."""
        lines = range(self._span[0], self._span[1] + 2)
        return [line for line in lines if (above := self.line(line - 1)) is None or self.line(line) != above + 1]

    @cached_property
    def _sorted_away(self) -> list[int]:
        return [line for line, place in self._layout[1].items() if self._moved[line] != place]

    def line(self, old: int) -> int | None:
        if old < self._span[0]:
            return old
        return old + self._growth if old > self._span[1] else self._moved.get(old)

    def near(self, old: int) -> int:
        """Where a place is that stays through a sort. That of a deleted line goes to the next."""
        if old < self._span[0]:
            return old
        if (index := bisect_left(self._left, old)) < len(self._left):
            return self._layout[1][self._left[index]]
        return max(old, self._span[1] + 1) + self._growth

    def span(self, span: Span, whole: bool = True) -> Span | None:
        """Where a range goes. One over all the table's lines takes in the new ones, so that a total stays a total."""
        (low, high), (first, last) = span, self._span
        if low == high and not (whole and first == last == low):
            line = self.line(low)
            return None if line is None else (line, line)
        if low <= first and last <= high:
            low, high = low + self.ahead * (low == first), high + self._growth
        elif first <= high <= last:
            index = bisect_right(self._left, high)
            low, high = self.near(low), self._layout[1][self._left[index - 1]] if index else first - 1
        else:
            low, high = self.near(low), self.near(high)
        return (low, high) if low <= high else None

    def disturbs(self, span: Span, whole: bool = True) -> bool:
        """Whether the range gains or loses a line, or holds its lines in another order."""
        if self.idle:
            return False
        moved = self.span(span, whole)
        if moved is None or moved[1] - moved[0] != span[1] - span[0] or self.line(span[0]) != moved[0]:
            return True
        return holds_any(self._breaks, (span[0] + 1, span[1]))

    def scatters(self, span: Span) -> bool:
        """Whether a sort takes lines out of the range, or another to its top."""
        if span[0] == span[1] or (span[0] < self._span[0] and self._span[1] <= span[1]):
            return False
        return holds_any(self._sorted_away, span)


def holds_any(lines: Sequence[int], span: Span) -> bool:
    """`lines` are in ascending order."""
    return bisect_left(lines, span[0]) < bisect_right(lines, span[1])
