"""The icon of LibreOffice's own that stands for each of Office's. The extension holds no image."""

_THEME = "vnd.libreoffice.image://colibre/cmd"  # the theme that every LibreOffice has
_BY_OFFICE_NAME = {
    "AcceptInvitation": "accepttrackedchange",
    "AccountingFormat": "currencyfield",
    "AddressBook": "addressbooksource",
    "AutoSum": "autosum",
    "CalculateFull": "solverdialog",
    "CalculateNow": "calculate",
    "CalculateSheet": "goalseekdialog",
    "ChartInsert": "insertobjectchart",
    "ChartTrendline": "drawchart",
    "Copy": "copy",
    "DataValidation": "validation",
    "DateAndTimeInsert": "datefield",
    "ErrorChecking": "showerrors",
    "ExportTextFile": "exportto",
    "FileNew": "adddirect",
    "FileOpen": "open",
    "FileSave": "save",
    "FileSaveAs": "saveas",
    "FileSaveAsWordDocx": "printlayout",
    "FunctionWizard": "functiondialog",
    "GoalSeek": "goalseekdialog",
    "Help": "helpindex",
    "ImportTextFile": "importfromfile",
    "OutlineShowDetail": "showdetail",
    "ReviewAcceptChange": "accepttrackedchange",
    "ReviewCompareMenu": "comparedocuments",
    "ReviewTrackChanges": "trackchanges",
    "ShowFormulas": "toggleformula",
    "SortAscendingExcel": "sortascending",
    "TableInsert": "inserttable",
    "Undo": "undo",
    "WhatIfAnalysisMenu": "duplicatesheet",
    "WindowHide": "hidecolumn",
    "WindowUnhide": "showcolumn",
}


def image_urls(office_name: str) -> dict[str, str]:
    """Return the small and the large image as Addons.xcu names them, or nothing if it has none."""
    name = _BY_OFFICE_NAME.get(office_name)
    if name is None:
        return {}
    return {"ImageSmallURL": f"{_THEME}/sc_{name}.png", "ImageBigURL": f"{_THEME}/lc_{name}.png"}
