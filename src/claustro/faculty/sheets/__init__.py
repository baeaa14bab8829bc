"""The declarations of the sheets that a workbook of cargos has besides its records."""
