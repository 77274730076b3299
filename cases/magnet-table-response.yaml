# The direct-acting valve with its magnet given as finite-element tables: the nominal one, and one at each extreme of
# the process gap. The data are synthetic: the tables come from the magnetic circuit of direct-valve-response.yaml.
procedure: response-time
title: Response time of a valve with a tabulated magnet
inputs:
  supply:
    voltage: 27 V
    hold: 300 ms
    discharge_resistance: 100 ohm
  solenoid:
    moves: armature
    turns: {nominal: 2500, scatter: uniform, tolerance: 2 %}
    resistance: 30 ohm
    min_gap: 0.1 mm
    process_gap: {nominal: 0.15 mm, scatter: normal, sd: 0.015 mm}
    table: magnet.csv        # in ampere-turns and flux, so that the turns may scatter
    further_tables:
      - {process_gap: 0.1 mm, table: magnet-gap-low.csv}
      - {process_gap: 0.2 mm, table: magnet-gap-high.csv}
  reservoirs:
    inlet: {pressure: 10 MPa, temperature: 293.15 K}
    outlet: {pressure: 0.1 MPa, temperature: 293.15 K}
  bodies:
    armature:
      mass: 60 g
      stroke: 1 mm
      preload: 40 N
      stiffness: 8 N/mm
      static_friction: 6 N
      sliding_friction: 4 N
      damping: 10 N*s/m
      faces:                 # forward is the way the solenoid moves it
        - {space: inlet, pushes: back, diameter: 1.2 mm}
        - {space: outlet, pushes: forward, diameter: 1.2 mm}
  orifices:
    seat: {from: inlet, to: outlet, diameter: 1.2 mm, discharge: 0.8, opened_by: armature}
simulation: {trials: 10000, seed: 1}
require:
  opening_time: "<= 30 ms"
  closing_time: "<= 55 ms"
  probability_lower: ">= 0.999"   # the share of valves within both limits, at a confidence of 0.95
expect:                      # the circuit's times, which the tables keep to half a per cent
  opening_time: {value: 23.533 ms, tolerance: 0.12 ms}
  closing_time: {value: 44.224 ms, tolerance: 0.22 ms}
