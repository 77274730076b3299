"""A sheet's expressions on arrays of trials, in seeded tasks.

`compiler` turns the steps into a `program`, and `model` joins it to the inputs' `laws` and `correlation`. `trials` runs
the tasks, by `execution` on threads or on a `cluster`, and sums them in a `tally`. For many trials, `drawing`, `fusion`
and `binning` do the same work in `machine_code`, to the same bits.
"""
