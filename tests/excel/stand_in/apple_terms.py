"""Excel's AppleScript terms, each as a member of its object model."""

PROPERTIES = {
    "Application": {
        "calculation": "Calculation",
        "copy_objects_with_cells": "CopyObjectsWithCells",
        "default_file_path": "DefaultFilePath",
        "display_alerts": "DisplayAlerts",
        "enable_events": "EnableEvents",
        "screen_updating": "ScreenUpdating",
        "status_bar": "StatusBar",
        "version": "Version",
        "active_workbook": "ActiveWorkbook",
    },
    "Workbook": {
        "active_sheet": "ActiveSheet",
        "name": "Name",
        "date_1904": "Date1904",
        "protect_structure": "ProtectStructure",
        "read_only": "ReadOnly",
        "saved": "Saved",
    },
    "Worksheet": {
        "autofilter_mode": "AutoFilterMode",
        "name": "Name",
        "page_setup_object": "PageSetup",
        "protect_contents": "ProtectContents",
        "used_range": "UsedRange",
        "visible": "Visible",
    },
    "Range": {
        "first_column_index": "Column",
        "first_row_index": "Row",
        "font_object": "Font",
        "formula": "Formula",
        "interior_object": "Interior",
        "hidden": "Hidden",
        "merge_area": "MergeArea",
        "merge_cells": "MergeCells",
        "number_format": "NumberFormat",
        "page_break": "PageBreak",
        "string_value": "Text",
        "value": "Value",
        "wrap_text": "WrapText",
    },
    "Font": {"bold": "Bold", "color": "Color", "font_size": "Size"},
    "Interior": {"color": "Color", "color_index": "ColorIndex"},
    "ChartObject": {"chart": "Chart", "name": "Name"},
    "Chart": {"name": "Name"},
    "Series": {"name": "Name", "series_values": "Values", "xvalues": "XValues"},
    "PageSetup": {"page_orientation": "Orientation", "print_title_rows": "PrintTitleRows"},
}
ELEMENTS = {
    "Application": {"workbooks": "Workbooks"},
    "Workbook": {"worksheets": "Worksheets", "chart_sheets": "Charts"},
    "Worksheet": {"chart_objects": "ChartObjects", "Excel_comments": "Comments", "rows": "Rows"},
    "Range": {"rows": "Rows", "columns": "Columns"},
    "Chart": {"series_collection": "SeriesCollection"},
}
ELEMENT_OF_CLASS = {
    "workbook": "workbooks",
    "worksheet": "worksheets",
    "chart_sheet": "chart_sheets",
    "chart_object": "chart_objects",
    "Excel_comment": "Excel_comments",
    "series": "series_collection",
    "row": "rows",
    "column": "columns",
}
ENUMERATIONS = {
    "Calculation": {"calculation_automatic": -4105, "calculation_manual": -4135},
    "Visible": {"sheet_visible": -1, "sheet_hidden": 0, "sheet_very_hidden": 2},
    "Orientation": {"portrait": 1, "landscape": 2},
    "PageBreak": {"page_break_manual": -4135, "page_break_none": -4142},
}
# The commands that are one method, with the COM name of each argument that matters.
COMMANDS = {
    "activate_object": ("Activate", {}),
    "autofilter_range": ("AutoFilter", {"field": "Field"}),
    "calculate": ("Calculate", {}),
    "clear_range": ("Clear", {}),
    "close": ("Close", {}),
    "copy_range": ("Copy", {"destination": "Destination"}),
    "copy_worksheet": ("Copy", {"before_": "Before", "after_": "After"}),
    "delete": ("Delete", {}),
    "get_address": ("Address", {}),
    "quit": ("Quit", {}),
}
