"""Declaring a sheet, the kinds of its values, and the typed table that reading it gives."""
