"""Calibrar reglas: the points that best fit a council's judgements.

The method is UTA, from Jacquet-Lagrèze and Siskos, "Assessing a set of additive utility functions
for multicriteria decision-making, the UTA method", on the faculty's own fuzzy sets.
"""
