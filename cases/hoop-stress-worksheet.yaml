# Your own formulas: the hoop stress of a thin tube under a pressure that scatters. The data are synthetic.
procedure: worksheet
title: Hoop stress in a tube
inputs:
  p: {nominal: 10 MPa, scatter: normal, sd: 1 MPa, title: Pressure}
  D: {value: 40 mm, title: Mean diameter}
  t: {value: 2 mm, title: Wall thickness}
steps:
  - name: sigma
    formula: p*D/(2*t)
    unit: MPa
    title: Hoop stress
    source: Company rule 4.2
simulation: {trials: 1000000, seed: 1}
require:
  sigma: "<= 120 MPa"
expect:                      # the probability is Φ(2); the tolerance is four standard errors
  sigma: 100.0000 MPa
  probability: {value: 0.97725, tolerance: 0.0006}
  sigma.at_low: [70.000 MPa]
  sigma.at_high: [130.000 MPa]
