"""Linear programmes with fuzzy values, or with rows that have a tolerance."""
