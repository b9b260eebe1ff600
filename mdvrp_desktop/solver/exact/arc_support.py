"""What the published formulation cannot take. Importing this does not load CBC."""

import numpy as np

from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import tr
from mdvrp_desktop.solver.instance import Instance

MAX_CHOICES = 100_000
"""Of a leg and a truck. Long before this, CBC stops finding plans in any useful time."""


def unsupported(instance: Instance) -> list[str]:
    """The inputs at fault, as phrases that can follow "does not support". Empty where the model applies."""
    inputs = {
        tr("closing times and cut-offs (Closes, Due)"): np.isfinite(instance.closes).any(),
        tr("a limit on a truck's hours (Max hours)"): np.isfinite(instance.max_hours).any(),
        tr("a limit on a truck's distance (Max km)"): np.isfinite(instance.max_km).any(),
        tr("a limit on a truck's weight (Max kg)"): instance.kg.any() and np.isfinite(instance.max_kg).any(),
        tr("orders that the buyer or a haulier may collect (EXW, Carrier price)"): np.isfinite(
            instance.collect_cost
        ).any(),
    }
    phrases = [phrase for phrase, present in inputs.items() if present]
    trucks = int(instance.count.sum())
    if (choices := trucks * (instance.jobs + instance.depots) ** 2) > MAX_CHOICES:
        text = tr(
            "a problem this large ({orders} orders and {trucks} trucks make {choices} choices of a leg and a truck; "
            "its limit is {limit})"
        )
        sizes = {"orders": instance.jobs, "trucks": trucks, "choices": choices, "limit": MAX_CHOICES}
        phrases.append(text.format(**{name: amount(size) for name, size in sizes.items()}))
    return phrases
