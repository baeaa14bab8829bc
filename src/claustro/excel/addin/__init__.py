"""Building, installing and checking claustro.xlam."""
