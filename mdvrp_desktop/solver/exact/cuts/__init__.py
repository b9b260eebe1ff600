"""Rows that every solution keeps and a fractional one breaks."""
