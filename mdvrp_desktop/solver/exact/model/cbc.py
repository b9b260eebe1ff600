"""CBC, set up for proofs to the cent."""

from time import monotonic

import mip
from mip.cbc import cbclib

from mdvrp_desktop.domain.result import PROOF_TOLERANCE

GAP = PROOF_TOLERANCE / 5
"""A bound this near a solution's cost ends a proof."""

_Status = mip.OptimizationStatus

# cffi looks a function up on first use, under a lock. If a model is garbage-collected during another look-up, looking
# up its destructor deadlocks. So that is looked up now.
_ = cbclib.Cbc_deleteModel


def new_model() -> mip.Model:
    model = mip.Model(solver_name=mip.CBC)
    model.verbose = 0
    model.max_mip_gap = 0.0
    model.max_mip_gap_abs = GAP / 2
    model.integer_tol = 1e-9
    model.preprocess = 0  # it is known to cut off optima, and to return solutions that break a row
    return model


def optimize(model: mip.Model, seconds: float) -> tuple[bool, bool]:
    """Whether CBC has a solution, and whether it searched to the end."""
    seconds = max(seconds, 0.01)
    deadline = monotonic() + seconds
    status = model.optimize(max_seconds=seconds)
    ended = status in (_Status.OPTIMAL, _Status.INFEASIBLE, _Status.INT_INFEASIBLE)
    # CBC can take a relaxation that its time limit cut short for an infeasible one.
    return status in (_Status.OPTIMAL, _Status.FEASIBLE), ended and monotonic() < deadline
