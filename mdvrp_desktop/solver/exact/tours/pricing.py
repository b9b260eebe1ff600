"""Where columns come from. Each source offers the most promising, and bounds what all the others could save."""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple, Protocol

from mdvrp_desktop.solver.exact.model.columns import Columns, least
from mdvrp_desktop.solver.exact.model.rows import Prices

NEGATIVE = -1e-6
"""A reduced cost below this is worth a column."""


class Priced(NamedTuple):
    columns: Columns
    bound: float
    """No solution that keeps the priced rows costs less."""
    estimate: float
    """What the bound would be if no better column had been overlooked."""


class Source(Protocol):
    """Columns that are too many to list."""

    def price(self, prices: Prices, thorough: bool) -> Priced: ...

    def pool(self, prices: Prices, gap: float) -> "Pool | None":
        """Those with a reduced cost of at most `gap`, if they are few enough."""


@dataclass(frozen=True)
class Pool:
    """Every column that a solution below the cutoff could use."""

    columns: Columns

    def price(self, prices: Prices, thorough: bool) -> Priced:
        if not len(self.columns):
            return Priced(self.columns, inf, inf)
        reduced = prices.reduced(self.columns)
        best = least(reduced, 30 + self.columns.home)
        bound = prices.value + self.columns.home * min(0.0, reduced.min())  # a solution has at most a column a job
        return Priced(self.columns[best[reduced[best] < NEGATIVE]], bound, bound)

    def within(self, prices: Prices, gap: float) -> "Pool":
        return Pool(self.columns[prices.reduced(self.columns) <= gap])

    def best(self, prices: Prices, count: int) -> Columns:
        return self.columns[least(prices.reduced(self.columns), count)]
