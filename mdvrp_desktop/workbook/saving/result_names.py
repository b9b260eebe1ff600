"""The names of the result sheets. The planner's formulas refer to them, so they belong to the file format."""

from mdvrp_desktop.language import TURKISH, language

_TURKISH = {
    "Plan summary": "Plan özeti",
    "Plan trucks": "Plan araçları",
    "Plan stops": "Plan durakları",
    "Plan customers": "Plan müşterileri",
    "Plan products": "Plan ürünleri",
    "Plan terms": "Plan teslim şekilleri",
    "Plan trucks by day": "Plan günlük araçlar",
    "Plan depots by day": "Plan günlük depolar",
    "Plan loading": "Plan yüklemeleri",
    "Plan haulier": "Plan nakliyeci",
    "Plan bookings": "Plan rezervasyonları",
}
_COUNTERPARTS = _TURKISH | {turkish: english for english, turkish in _TURKISH.items()}


def result_name(english: str) -> str:
    return _TURKISH[english] if language() == TURKISH else english


def counterpart(name: str) -> str | None:
    """The same sheet's name in the other language."""
    return _COUNTERPARTS.get(name)
