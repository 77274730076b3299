# A pressure-balanced direct-acting valve. The stem slides in an O-ring of the seat's diameter, so the pressures cancel
# and a small solenoid opens a wide seat; the price is the ring's friction, with its scatter. The data are synthetic.
procedure: response-time
title: Response time of a pressure-balanced valve
inputs:
  supply:
    voltage: {nominal: 27 V, scatter: uniform, tolerance: 10 %}
    hold: 300 ms
    discharge_resistance: 100 ohm
  solenoid:
    moves: poppet
    turns: {nominal: 2500, scatter: uniform, tolerance: 2 %}
    resistance: 30 ohm
    min_gap: 0.1 mm
    pole_area: 200 mm^2
    process_gap: {nominal: 0.15 mm, scatter: normal, sd: 0.015 mm}
    process_area: 600 mm^2
    neck_length: {nominal: 10 mm, scatter: uniform, tolerance: 0.1 mm}
    neck_area: {nominal: 150 mm^2, scatter: normal, sd: 1 %}
    permeability: 2000
    saturation: 2 T
  reservoirs:
    inlet: {pressure: 10 MPa, temperature: 293.15 K}
    outlet: {pressure: 0.1 MPa, temperature: 293.15 K}
  bodies:
    poppet:
      mass: 60 g
      stroke: 1 mm
      preload: {nominal: 50 N, scatter: normal, sd: 3 %}
      stiffness: {nominal: 8 N/mm, scatter: normal, sd: 1.5 %}
      static_friction: 3 N   # of the guide; the ring's friction is added
      sliding_friction: 2 N
      damping: 10 N*s/m
      faces:                 # the inlet surrounds the neck between seat and ring; a bore joins the two ends
        - {space: inlet, pushes: back, diameter: 8 mm, inner_diameter: 4 mm}
        - {space: inlet, pushes: forward, diameter: 8 mm, inner_diameter: 4 mm}
        - {space: outlet, pushes: forward, diameter: 8 mm}
        - {space: outlet, pushes: back, diameter: 8 mm}
      seals:
        - ring_diameter: {nominal: 7.8 mm, scatter: uniform, tolerance: 0.15 mm}
          cord_diameter: {nominal: 2.5 mm, scatter: uniform, tolerance: 0.1 mm}
          groove_diameter: 12.2 mm
          sliding_diameter: 8 mm
          hardness: {nominal: 75, scatter: rubber-IRP-1118}
          poisson: 0.48
          temperature: 20 °C
          pressure: 10 MPa
          contact_width: {nominal: 1 mm, scatter: uniform, tolerance: 10 %}
          friction_coefficient: 0.05
          static_friction_coefficient: 0.08
  orifices:
    seat: {from: inlet, to: outlet, diameter: 8 mm, discharge: 0.8, opened_by: poppet}
simulation: {trials: 10000, seed: 1}
require:
  opening_time: "<= 35 ms"
  closing_time: "<= 75 ms"
  probability_lower: ">= 0.999"   # the share of valves within both limits, at a confidence of 0.95
expect:                      # the forces by hand, and the times from the same equations integrated with SciPy's LSODA
  poppet.seal1.friction_force: 13.3743 N
  poppet.total_static_friction: 24.3989 N
  opening_time: 26.056 ms
  closing_time: 59.469 ms
