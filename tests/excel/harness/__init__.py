"""Stand-ins for Excel: LibreOffice behind xlwings, and pyOpenVBA behind the ribbon."""
