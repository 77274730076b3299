# Which tolerance on the cord keeps 99 seals in 100 tight? The case is worked at the tolerance that it states, and the
# study finds the widest one that passes. The data are synthetic.
procedure: o-ring-seal
title: Tolerance of an O-ring's cord
inputs:
  ring_diameter: {nominal: 19.5 mm, scatter: uniform, tolerance: 0.3 mm}
  cord_diameter: {nominal: 3 mm, scatter: uniform, tolerance: 0.08 mm}
  groove_diameter: {nominal: 20 mm, scatter: diameter-f9}
  sliding_diameter: {nominal: 25 mm, scatter: diameter-H9}
  hardness: {nominal: 75, scatter: rubber-IRP-1118}
  poisson: 0.48
  temperature: -40 °C
  rubber: SKMS-10
  pressure: 8 MPa
simulation: {trials: 1000000, seed: 1}
require:
  probability_lower: ">= 0.99"
study:
  solve: cord_diameter.tolerance
  between: [0.02 mm, 0.2 mm]
expect:                      # from the model in plain NumPy, with 10^7 trials; within four standard errors of 10^6
  probability: {value: 0.99586, tolerance: 0.0003}
  study.value: {value: 0.0937 mm, tolerance: 0.0008 mm}
