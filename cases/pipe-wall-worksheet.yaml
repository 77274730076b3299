# The wall of a tube under pressure: an allowed stress from a table, the next standard size, and an equation.
# The table and the sizes are synthetic; take yours from the code that you design to.
procedure: worksheet
title: Wall of a tube under pressure
inputs:
  p: {value: 16 MPa, title: Design pressure}
  D: {value: 42 mm, title: Inner diameter}
  T: {value: 175 °C, title: Design temperature}
  walls: {values: [2, 2.5, 3, 3.5, 4], unit: mm, title: Walls in stock}
  steel:
    title: Steel
    table: |
      T [°C],allowed [MPa]
      20,147
      150,139
      200,136
steps:
  - {section: Wall thickness}
  - {text: "The tube is thin-walled, and carries {p} above the pressure outside. No allowance is made for corrosion."}
  - {name: allowed, formula: "interp(T, steel.T, steel.allowed)", unit: MPa, title: Allowed stress}
  - {name: needed, formula: p*D/(2*allowed - p), unit: mm, title: Wall needed}
  - {name: wall, formula: "next_up(needed, walls)", title: Wall chosen}
  - {section: Strength of the chosen wall}
  - {name: sigma, formula: p*(D + wall)/(2*wall), unit: MPa, title: Hoop stress}
  - name: p_max
    solve: p_max*(D + wall)/(2*wall) = allowed
    between: [1 MPa, 100 MPa]
    title: Greatest allowed pressure
  - {plot: wall, against: p, from: 5 MPa, to: 23 MPa}
require:
  sigma: "<= allowed"
expect:                      # 139 − 3·25/50; 672/259; 16·45/6; 137.5·6/45
  allowed: 137.5000 MPa
  needed: 2.594595 mm
  wall: 3.000000 mm
  sigma: 120.0000 MPa
  p_max: 18.33333 MPa
