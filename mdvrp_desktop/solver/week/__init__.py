"""Solving a week: several trips, real hours, a choice of sailings, and cuts."""
