"""The inputs in memory: their schema, cells and edits, and the problem that is built from them."""
