"""A Lagrangian bound for large problems: column generation without a linear programme."""
