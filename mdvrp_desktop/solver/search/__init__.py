"""Ruin and recreate under simulated annealing, after SISR (Christiaens and Vanden Berghe, 2020).

Each iteration removes a few strings of neighbouring stops and inserts them again, greedily. Limits may be broken at a
price that adapts, one for each kind of limit and for each depot and product. Now and then an iteration first changes
a truck, a depot or the tails of two routes, which insertion alone would hardly reach.
"""
