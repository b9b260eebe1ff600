"""The search for a proof: column generation at each node of a tree."""
