"""Geography, offline: towns, coasts, the projection, and positions on a map."""
