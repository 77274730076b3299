"""Numerics on floats and arrays, without units.

The packages are `life`, `damage`, `parametric` and `valve`; each maps its own modules. `real_gas` and `seat_flow` give
a gas's properties and its flow through a seat. `arrays`, `normality` and `search` are shared.
"""
