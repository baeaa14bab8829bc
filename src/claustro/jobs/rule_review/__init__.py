"""Revisar reglas: gaps, contradictions and dips in a faculty's policy."""
