"""Sheets declared once, reports described once, problems collected."""
