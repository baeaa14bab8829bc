"""Reading workbooks and CSV files; writing reports and templates."""
