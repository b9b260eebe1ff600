"""What the published formulation cannot take. Importing this does not load CBC."""

import numpy as np

from mdvrp_desktop.solver.instance import Instance

MAX_CHOICES = 100_000
"""Of a leg and a truck. Long before this, CBC stops finding plans in any useful time."""


def unsupported(instance: Instance) -> list[str]:
    """The inputs at fault, as phrases that can follow "does not support". Empty where the model applies."""
    inputs = {
        "closing times and cut-offs (Closes, Due)": np.isfinite(instance.closes).any(),
        "a limit on a truck's hours (Max hours)": np.isfinite(instance.max_hours).any(),
        "a limit on a truck's distance (Max km)": np.isfinite(instance.max_km).any(),
        "a limit on a truck's weight (Max kg)": instance.kg.any() and np.isfinite(instance.max_kg).any(),
        "orders that the buyer or a haulier may collect (EXW, Carrier price)": np.isfinite(instance.collect_cost).any(),
    }
    phrases = [phrase for phrase, present in inputs.items() if present]
    trucks = int(instance.count.sum())
    if (choices := trucks * (instance.jobs + instance.depots) ** 2) > MAX_CHOICES:
        phrases.append(
            f"a problem this large ({instance.jobs:,} orders and {trucks:,} trucks make {choices:,} choices"
            f" of a leg and a truck; its limit is {MAX_CHOICES:,})"
        )
    return phrases
