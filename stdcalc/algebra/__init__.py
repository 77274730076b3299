"""Expressions: typed nodes, one table of operations, and the parser of formulas."""
