"""Ruin and recreate for a week, after SISR (Christiaens and Vanden Berghe, 2020).

A broken rest has no useful measure, so unlike the search for single trips this one keeps every limit at all times.
What fits nowhere is left out, at a price that rises while it stays out. An insertion is screened in constant time
by each stop's earliest and latest start, and only the most promising get a timetable: a greedy one at first, and the
shortest once the iteration may be kept.
"""
