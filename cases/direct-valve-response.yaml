# A direct-acting valve: the armature lifts off the seat between supply and outlet. The data are synthetic.
# It finds the nominal times and requires nothing; pilot-valve-scatter.yaml decides on a share of valves.
procedure: response-time
title: Response time of a direct-acting valve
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
expect:
  opening_time: 23.533 ms
  closing_time: 44.224 ms
  armature.opening_start: 19.300 ms   # by quadrature of the coil's equation, as is the next
  armature.closing_start: 38.498 ms
  open_gap: 1.100 mm
  steady_current: 0.9000 A
