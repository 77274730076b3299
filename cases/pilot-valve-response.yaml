# A pilot-operated valve: the armature vents the control chamber, and the inlet pressure lifts the piston.
# The data are synthetic.
# It finds the nominal times and requires nothing; pilot-valve-scatter.yaml decides on a share of valves.
procedure: response-time
title: Response time of a pilot-operated valve
inputs:
  supply:
    voltage: 27 V
    hold: 300 ms
    discharge_resistance: 100 ohm
  solenoid:
    moves: armature
    turns: 2500
    resistance: 30 ohm
    min_gap: 0.1 mm
    cone_angle: 180 deg
    pole_area: 200 mm^2
    process_gap: 0.15 mm
    process_area: 600 mm^2
    neck_length: 10 mm
    neck_area: 150 mm^2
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
      preload: 40 N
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
      stiffness: 10 N/mm
      static_friction: 30 N
      sliding_friction: 25 N
      damping: 50 N*s/m
      faces:
        - {space: control, pushes: back, diameter: 30 mm}
        - {space: inlet, pushes: forward, diameter: 30 mm, inner_diameter: 20 mm}
        - {space: outlet, pushes: forward, diameter: 20 mm}
  orifices:
    feed: {from: inlet, to: control, diameter: 0.5 mm, discharge: 0.8}
    seat: {from: control, to: outlet, diameter: 1.2 mm, discharge: 0.8, opened_by: armature}
  watch: piston
expect:
  armature.opening_time: 23.495 ms
  armature.closing_time: 51.729 ms
  opening_time: 53.823 ms
  closing_time: 104.889 ms
  control.least_volume: 1.879425 cm^3
