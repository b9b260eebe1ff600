"""The steps of build_roads.py."""
