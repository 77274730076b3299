# A metal seat on polyamide, sealing air, at its nominal values. It shows nothing of the share of tight seats:
# seat-leakage-scatter.yaml does. The data are synthetic.
procedure: seat-leakage
title: Leakage of a metal-on-polymer seat
inputs:
  sealing_force: 1000 N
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
  modulus: 2100 MPa
  poisson: 0.4
  yield_strength: 80 MPa
  stress_factor: 3
  allowed_leakage: 2e-4 kg/s  # or a volume flow, or a throughput
expect:
  R_max: 2.511995 µm
  approach: 0.5051539
  fill: 0.7329278
  mass_leakage: 4.571150e-5 kg/s
  layer_section: 0.039052 mm^2   # 2π·5 mm·R_max·(1 − approach), by hand
  throughput: 3.8466 Pa*m^3/s
  volume_leakage: 37.963 cm^3/s
