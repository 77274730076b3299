"""Wide sheets, with a column for each inspection or for each unit, turned into a row for each measurement."""
