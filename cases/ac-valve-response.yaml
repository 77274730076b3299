# The direct-acting valve on alternating current through a diode bridge, which also carries the current after
# switch-off. The data are synthetic.
# It finds the nominal times and requires nothing; pilot-valve-scatter.yaml decides on a share of valves.
procedure: response-time
title: Response time of a valve on alternating current
inputs:
  supply:
    kind: AC
    voltage: 36 V            # root mean square
    frequency: 50 Hz
    source_resistance: 1 ohm
    diode_drop: 0.7 V
    hold: 300 ms
  solenoid:
    moves: armature
    turns: 2500
    wire: {diameter: 0.4 mm, turn_length: 80 mm, temperature: 45 °C}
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
expect:                      # from the same equations integrated with SciPy's LSODA
  opening_time: 19.166 ms
  closing_time: 102.456 ms
