"""The workbook's unit in the reader's language, since a sheet may be printed in another than the planner's."""

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.language import TURKISH, language

_PAIRS = (("pallets", "palet"), ("boxes", "koli"), ("bags", "torba"), ("packs", "paket"), ("units", "adet"))
"""The words that an import writes into Settings."""


def unit_name(settings: Settings) -> str:
    """Any other word is the planner's own, and stays."""
    pair = next((pair for pair in _PAIRS if settings.unit in pair), None)
    return pair[language() == TURKISH] if pair else settings.unit
