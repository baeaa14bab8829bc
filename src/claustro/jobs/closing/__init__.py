"""Cerrar ronda: the next round's workbook."""
