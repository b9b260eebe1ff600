"""One solve() over the exact methods, the search and the bound."""
