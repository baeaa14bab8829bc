"""Professors, courses and enrolment: the records that several jobs read.

A job lists `sheets.SHEETS` among its sheets and `parameters.PARAMETERS` among its constants, and
gets the checked records, grouped by department, from `records.RecordReader`.
"""
