"""The motion of a solenoid valve. `layout` and `magnet_table` need no numba."""
