"""Fuzzy sets, rules and inference. Knows nothing of universities."""
