# A valve judged by two criteria. The data are synthetic.
procedure: valve-reliability
title: Initial reliability of a valve
inputs:
  criteria:                  # each is a case with scatter and a limit: written in place, or a path such as response.yaml
    ring:
      procedure: o-ring-seal
      title: O-ring seal
      inputs:
        ring_diameter: {nominal: 19.5 mm, scatter: uniform, tolerance: 0.3 mm}
        cord_diameter: {nominal: 3 mm, scatter: uniform, tolerance: 0.1 mm}
        groove_diameter: {nominal: 20 mm, scatter: diameter-f9}
        sliding_diameter: {nominal: 25 mm, scatter: diameter-H9}
        hardness: {nominal: 75, scatter: rubber-IRP-1118}
        poisson: 0.48
        temperature: -40 °C
        rubber: SKMS-10
        pressure: 8 MPa
    seat:
      procedure: seat-leakage
      title: Seat
      inputs:
        sealing_force: {nominal: 1000 N, scatter: normal, sd: 3 %}
        radius_high: 5 mm
        radius_low: 6 mm
        pressure_high: 8 MPa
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
        allowed_leakage: 2.1e-4 kg/s
simulation: {trials: 1000000, seed: 1}   # for the criteria that have none of their own
require:
  probability_lower: ">= 0.95"
