"""Proyectar: retirements, growth and when to open each position, over several years.

Ramos, section 1.3, sets planning year by year against planning the whole horizon, and gives no
equations. docs/projection-model.md has ours.
"""
