"""Checking a solver's answer, and finding the right one where it fails the check."""
