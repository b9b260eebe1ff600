"""Advice: the few changes to the inputs that would make a plan cheaper, each borne out by a checked plan."""
