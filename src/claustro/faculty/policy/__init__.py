"""The fuzzy sets and rules that turn indicators into a priority."""
