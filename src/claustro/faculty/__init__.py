"""The workbook of cargos and the model of Salazar, García and Márquez, which six jobs share.

`equations` is the model, `workbook` opens the sheets, and `allocation` is the result.
"""
