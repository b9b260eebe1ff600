"""Which bounds a week is worth, and in what order."""

from collections.abc import Callable
from math import inf

from mdvrp_desktop.solver.channel import Reporter
from mdvrp_desktop.solver.exact.shares import report_simple_bound
from mdvrp_desktop.solver.week.instance import Roster, Week
from mdvrp_desktop.solver.week_proofs.bounds.lots import whole_lots
from mdvrp_desktop.solver.week_proofs.bounds.plain import PlainChannel, is_nearly_plain
from mdvrp_desktop.solver.week_proofs.bounds.shares import rising_charges
from mdvrp_desktop.solver.week_proofs.bounds.stops import stops_of

_MAX_JOBS_AS_PLAIN = 400
_MAX_STOPS = 600
_LEGS_A_SECOND = 400_000
"""Stops squared, over all fleets and depots, that a second of generating trips is enough for."""


class WeekProver:
    def __init__(self, week: Week, channel: Reporter[Roster]) -> None:
        self._week, self._channel, self._lots = week, channel, whole_lots(week)
        self._charges = None
        for charges in rising_charges(week, self._lots):
            channel.report_bound(charges.bound)
            self._charges = charges
        self._plain = PlainChannel(week, channel) if is_nearly_plain(week) else None
        if self._plain:
            report_simple_bound(self._plain.instance, self._plain)

    def raise_bound(self, load_kernels: Callable[[], None]) -> None:
        """Beyond the quick bounds, which are reported at once. Returns when it can do no more that is of use."""
        week, channel, charges = self._week, self._channel, self._charges
        if charges is None or charges.bound == inf or not week.fleets:
            return
        # The plain prover has cuts and branches, but sees little of paid hours.
        stops = [] if self._plain and not any(k.cost_per_hour for k in week.fleets) else stops_of(week, self._lots)
        networks = sum(week.depots if k.max_trips > 1 else week.homes[f].sum() for f, k in enumerate(week.fleets))
        if 0 < len(stops) <= _MAX_STOPS and networks * len(stops) ** 2 <= _LEGS_A_SECOND * channel.seconds_left():
            load_kernels()
            from mdvrp_desktop.solver.week_proofs.bounds.trips import report_trip_bound  # loads numba

            report_trip_bound(week, self._lots, stops, charges.by_job, channel)
        if self._plain and self._plain.instance.jobs <= _MAX_JOBS_AS_PLAIN and channel.seconds_left() > 0:
            load_kernels()
            from mdvrp_desktop.solver.exact.prove import prove

            prove(self._plain.instance, self._plain)
