"""Benchmarks. Each gives a ratio to a peer measured in the same run."""
