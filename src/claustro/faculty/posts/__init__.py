"""From fractions of a position to the whole posts that are advertised."""
