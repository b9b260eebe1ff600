"""The words that people use for ticks, choices and no limit. All are folded."""

from mdvrp_desktop.names import fold
from mdvrp_desktop.tables.schema import AETR, CUSTOMER, DEPOT, NO, NO_ROAD, NO_RULES, PORT, UNLIMITED, YES


def _folded(words: str) -> frozenset[str]:
    return frozenset(fold(word) for word in words.split(","))


TICKED = _folded("x, 1, yes, y, true, evet, e, doğru, var, ok, on, +, ✓, ✔, ☑, ☒, ✅, √, ●, •, s, seller, satıcı")
UNTICKED = _folded("0, no, n, false, hayır, h, yanlış, yok, off, -, ☐, b, buyer, alıcı")
INFINITE = {
    UNLIMITED: _folded("unlimited, no limit, infinite, ∞, sınırsız, limitsiz, sonsuz"),
    NO_ROAD: _folded("no road, no route, no way, closed, forbidden, ∞, yol yok, kapalı"),
}
ANY_NODE = _folded("any, any depot, all, all customers, default, *, -, herhangi, herhangi biri, hepsi, tümü, genel")
ANY_TRUCK = ANY_NODE | _folded("any truck, all trucks, all vehicles, tüm araçlar")
CHOICES = {
    DEPOT: _folded("depots, d, warehouse, plant, factory, depo, ambar, fabrika"),
    CUSTOMER: _folded("customers, c, client, buyer, müşteri, alıcı, bayi"),
    PORT: _folded("ports, p, seaport, harbour, terminal, rail terminal, liman, limanlar"),
    NO_RULES: _folded("no, n, false, 0, off, -, yok, hayır, hiçbiri"),
    AETR: _folded("yes, y, x, true, on, eu, eu 561, 561/2006, eu 561/2006, tachograph, evet, var, ab, takograf"),
    "straight line": _folded("straight, straight lines, as the crow flies, kuş uçuşu, düz çizgi"),
    "roads": _folded("road, road network, karayolu, yol, yollar"),
    YES: TICKED - _folded("s, seller, satıcı"),
    NO: UNTICKED - _folded("b, buyer, alıcı, -"),
}
