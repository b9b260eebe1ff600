"""Fitting what has changed into a plan that is already out, and what planning afresh would give instead."""

from mdvrp_desktop.solver.update.afresh import Afresh, plan_afresh
from mdvrp_desktop.solver.update.carrying import UpdateError
from mdvrp_desktop.solver.update.updating import Update, update

__all__ = ["Afresh", "Update", "UpdateError", "plan_afresh", "update"]
