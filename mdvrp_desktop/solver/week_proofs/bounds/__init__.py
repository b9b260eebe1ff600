"""Lower bounds for weeks of any size, which hold for every cut."""
