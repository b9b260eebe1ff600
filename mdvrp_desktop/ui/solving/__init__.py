"""Solving from the window: the background run, its bar and its options."""
