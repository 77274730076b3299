"""Expressions, the sheet that a procedure writes on, and the trace that it leaves."""
