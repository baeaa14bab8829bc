"""HiGHS and CBC, and the units in which a model is handed to them."""
