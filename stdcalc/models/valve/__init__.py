"""The motion of a solenoid valve, in SI units. `layout`, `magnet_table` and `statics` need no numba."""
