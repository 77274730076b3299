# An O-ring with production scatter: the nominal ring has a wide margin, yet one in 75 leaks. The data are synthetic.
procedure: o-ring-seal
title: Moving O-ring seal
inputs:
  ring_diameter: {nominal: 19.5 mm, scatter: uniform, tolerance: 0.3 mm}
  cord_diameter: {nominal: 3 mm, scatter: uniform, tolerance: 0.1 mm}
  groove_diameter: {nominal: 20 mm, scatter: diameter-f9}
  sliding_diameter: {nominal: 25 mm, scatter: diameter-H9}
  hardness: {nominal: 75, scatter: rubber-IRP-1118}
  poisson: 0.48
  temperature: -40 °C
  rubber: SKMS-10            # for another rubber in the cold, state measured_recovery
  pressure: 8 MPa
simulation: {trials: 1000000, seed: 1}
require:
  probability_lower: ">= 0.98"   # the share of tight seals, at a confidence of 0.95
expect:                      # from 10^8 trials; the tolerances are four standard errors of 10^6
  allowed_pressure: 13.34356 MPa
  probability: {value: 0.98662, tolerance: 0.0005}
  allowed_pressure.mean: {value: 12.567 MPa, tolerance: 0.011 MPa}
  allowed_pressure.sd: {value: 2.620 MPa, tolerance: 0.007 MPa}
  reserve_factor: {value: 0.923, tolerance: 0.003}
