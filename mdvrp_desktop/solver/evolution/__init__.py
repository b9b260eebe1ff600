"""How the search spends its time: one long anneal, or a population of short ones that are crossed and recombined."""
