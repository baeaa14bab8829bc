"""The command line."""

from claustro.cli.entry import main

__all__ = ["main"]
