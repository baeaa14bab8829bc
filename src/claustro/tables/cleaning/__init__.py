"""All that guesses: where the header is, and which rows and columns are not data."""
