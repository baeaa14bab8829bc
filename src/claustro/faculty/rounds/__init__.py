"""One round after another: what a closed round leaves for the next."""
