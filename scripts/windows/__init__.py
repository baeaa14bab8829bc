"""Fetching what the tests under Wine need: Wine, a Windows Python and Windows wheels."""
