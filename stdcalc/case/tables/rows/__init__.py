"""Rows that people keep among their data and that are no data: totals, notes, the numbers of the columns."""
