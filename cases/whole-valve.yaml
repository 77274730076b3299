# One report over all criteria of a pilot-operated valve. The data are synthetic.
procedure: valve-reliability
title: Initial reliability of a pilot-operated valve
inputs:
  criteria:                  # each is a case: by its path, or written in place
    moving_ring: o-ring-scatter.yaml
    fixed_ring:
      procedure: o-ring-seal
      title: Fixed O-ring seal
      inputs:
        ring_diameter: {nominal: 19.5 mm, scatter: uniform, tolerance: 0.3 mm}
        cord_diameter: {nominal: 3.1 mm, scatter: uniform, tolerance: 0.1 mm}
        groove_diameter: {nominal: 20 mm, scatter: diameter-f9}
        sliding_diameter: {nominal: 25 mm, scatter: diameter-H9}
        hardness: {nominal: 75, scatter: rubber-IRP-1118}
        poisson: 0.48
        temperature: -40 °C
        rubber: SKMS-10
        pressure: 8 MPa
    seat: seat-leakage-scatter.yaml
    response: pilot-valve-scatter.yaml
require:
  probability_lower: ">= 0.95"
expect:
  limiting_criterion: moving_ring
  moving_ring.probability: {value: 0.98662, tolerance: 0.0005}
  seat.mass_leakage: 4.571150e-5 kg/s
  response.opening_time: 53.823 ms
  probability: {value: 0.98662, tolerance: 0.001}   # the other criteria hardly ever fail
