"""Files to grids of cells: delimited text, xlsx, ods and xls."""
