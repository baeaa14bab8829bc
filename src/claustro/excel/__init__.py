"""The Excel add-in: the open workbook, buttons, cell formulas, building and installing."""
