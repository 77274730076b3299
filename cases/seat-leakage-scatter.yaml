# The polyamide seat with scatter of its modulus and sealing force. The data are synthetic.
procedure: seat-leakage
title: Seat
inputs:
  sealing_force: {nominal: 1000 N, scatter: normal, sd: 3 %}
  radius_high: 5 mm
  radius_low: 6 mm
  pressure_high: 10 MPa
  pressure_low: 0.1 MPa
  temperature: 293.15 K
  gas_constant: 287.05 J/(kg*K)
  viscosity: 1.8e-5 Pa*s
  roughness: 0.4 µm
  asperity_radius: 30 µm
  curve_b: 2
  curve_nu: 2
  modulus: {nominal: 2100 MPa, scatter: polyamide-6}
  poisson: 0.4
  yield_strength: 80 MPa
  stress_factor: 3
  allowed_leakage: 3.2e-4 kg/s
simulation: {trials: 1000000, seed: 1}
require:
  probability_lower: ">= 0.999"   # the share of seats within the allowed leak, at a confidence of 0.95
expect:
  R_max: 2.511995 µm
  approach: 0.5051539
  fill: 0.7329278
  mass_leakage: 4.571150e-5 kg/s
