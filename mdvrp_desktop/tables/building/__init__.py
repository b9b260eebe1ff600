"""From tables, which may hold bad cells, to a valid problem."""

from mdvrp_desktop.tables.building.builder import build_problem

__all__ = ["build_problem"]
