# The pilot-operated valve with production scatter. The data are synthetic.
procedure: response-time
title: Response times
inputs:
  supply:
    voltage: {nominal: 27 V, scatter: uniform, tolerance: 10 %}
    hold: 300 ms
    discharge_resistance: 100 ohm
  solenoid:
    moves: armature
    turns: {nominal: 2500, scatter: uniform, tolerance: 2 %}
    resistance: 30 ohm
    min_gap: 0.1 mm
    cone_angle: 180 deg
    pole_area: 200 mm^2
    process_gap: {nominal: 0.15 mm, scatter: normal, sd: 0.015 mm}
    process_area: 600 mm^2
    neck_length: 10 mm
    neck_area: {nominal: 150 mm^2, scatter: normal, sd: 1 %}
    permeability: 2000
    saturation: 2 T
  gas: {heat_ratio: 1.4, gas_constant: 287.05 J/(kg*K)}
  reservoirs:
    inlet: {pressure: 10 MPa, temperature: 293.15 K}
    outlet: {pressure: 0.1 MPa, temperature: 293.15 K}
  chambers:
    control: {volume: 4 cm^3, starts_as: inlet}
  bodies:
    armature:
      mass: 60 g
      stroke: 1 mm
      preload: {nominal: 40 N, scatter: normal, sd: 3 %}
      stiffness: 8 N/mm
      static_friction: 6 N
      sliding_friction: 4 N
      damping: 10 N*s/m
      faces:                 # forward is the way the solenoid moves it
        - {space: control, pushes: back, diameter: 1.2 mm, sweeps: no}
        - {space: outlet, pushes: forward, diameter: 1.2 mm}
    piston:
      mass: 150 g
      stroke: 3 mm
      preload: 100 N
      stiffness: {nominal: 10 N/mm, scatter: normal, sd: 1.5 %, shift: -4 %}
      static_friction: 30 N
      sliding_friction: 25 N
      damping: 50 N*s/m
      faces:
        - {space: control, pushes: back, diameter: 30 mm}
        - {space: inlet, pushes: forward, diameter: 30 mm, inner_diameter: 20 mm}
        - {space: outlet, pushes: forward, diameter: 20 mm}
  orifices:
    feed:
      from: inlet
      to: control
      diameter: {nominal: 0.5 mm, scatter: normal, sd: 0.01 mm}
      discharge: 0.8
    seat: {from: control, to: outlet, diameter: 1.2 mm, discharge: 0.8, opened_by: armature}
  watch: piston
simulation: {trials: 10000, seed: 1}
require:                     # each trial is held to these too
  opening_time: "<= 65 ms"
  closing_time: "<= 120 ms"
  probability_lower: ">= 0.999"   # the share of valves within both limits, at a confidence of 0.95
expect:
  opening_time: 53.823 ms
  closing_time: 104.889 ms
