ALLOCATE, VALIDATE = "ClaustroAllocate", "ClaustroValidate"


def values(book, sheet, cells=None):
    sheet = book.sheets[sheet]
    return sheet.range(cells).value if cells else sheet.used_range.value
