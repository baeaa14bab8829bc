"""Libro vivo: the whole allocation as ordinary cell formulas.

A module for each part of the model adds its steps to a `Draft`. Three habits keep the formulas
right in every spreadsheet, whatever the reader does to the sheets of input:

- An input is read as INDEX(whole column, row number), so rows may be deleted, inserted or sorted.
- Text is turned into a key without wildcards, looked up once, and is a number from then on. No
  criterion of SUMIF or COUNTIF is ever text.
- Whatever a formula assumes, a check tests.
"""
