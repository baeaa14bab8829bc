"""The largest input that is taken. Each is far above what a university has."""

MOST_RULES = 20_000
MOST_TERMS = 30  # per variable
