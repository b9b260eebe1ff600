"""The frame around the tables, the map and the plan."""
