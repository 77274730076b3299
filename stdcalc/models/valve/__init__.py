"""The motion of a solenoid valve, in SI units. Eight trials are integrated side by side, each in its own *lane*.

The physics is in `blocks` and `properties`, and the events are in `events` and `locating`. `stepping` takes one step,
`integration` leads each trial from `starting` to its end, and `solver` is what Python calls. `lanes`, `structures` and
`compiling` only teach numba our types. `layout`, `magnet_table` and `statics` need no numba.
"""
