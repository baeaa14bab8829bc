"""Maintenance scripts. They are not installed."""
