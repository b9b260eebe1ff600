"""Tiny weeks, proven over every cut: each truck's weeks are listed, and CBC chooses among them. Needs no numba."""
