"""Why not everyone can be served, in the planner's words, with the least change that would mend it.

`diagnose` runs before solving, and each of its causes is a proof. `explain_unserved` speaks of one partial plan.
"""

from mdvrp_desktop.domain.diagnosis.before import diagnose, obvious_causes
from mdvrp_desktop.domain.diagnosis.cause import Cause, Diagnosis
from mdvrp_desktop.domain.diagnosis.leftovers import explain_unserved

__all__ = ["Cause", "Diagnosis", "diagnose", "explain_unserved", "obvious_causes"]
