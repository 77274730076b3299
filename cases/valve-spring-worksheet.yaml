# A helical spring that closes a valve: its forces, its stress and its surge frequency. The data are synthetic.
procedure: worksheet
title: Closing spring of a valve
inputs:
  d: {value: 2 mm, title: Wire diameter}
  D: {value: 16 mm, title: Mean diameter of the coils}
  n: {value: 8, title: Active coils}
  G: {value: 80 GPa, title: Shear modulus}
  rho: {value: 7850 kg/m^3, title: Density}
  s: {values: [6, 10, 14], unit: mm, title: "Deflection: closed, half open, open"}
  f: {value: 20 Hz, title: Switching rate}
  tau_allowed: {value: 560 MPa, title: Allowed shear stress}
  F_seat: {value: 25 N, title: Force needed on the seat}
steps:
  - {section: Forces and stresses}
  - {name: k, formula: G*d^4/(8*D^3*n), unit: N/mm, title: Spring rate}
  - {name: C, formula: D/d, title: Spring index}
  - {name: K_W, formula: (4*C - 1)/(4*C - 4) + 0.615/C, title: Wahl's factor}
  - {name: F, formula: k*s, unit: N, title: Force}
  - {name: tau, formula: K_W*8*F*D/(pi*d^3), unit: MPa, title: Shear stress}
  - {name: F_closed, formula: min(F), title: Force on the closed valve}
  - {section: Surge}
  - {text: "Both ends of the spring rest on plates. Its first natural frequency must lie well above {f}."}
  - {name: m, formula: rho*pi*d^2/4*pi*D*n, unit: g, title: Mass of the active coils}
  - {name: f_surge, formula: 0.5*sqrt(k/m), unit: Hz, title: Surge frequency}
  - {name: ratio, formula: f_surge/f, title: Surge frequency over switching rate}
require:
  tau: "<= tau_allowed"
  F_closed: ">= F_seat"
  ratio: ">= 13"
expect:                      # 1 280 000/262 144; the frequency from its other form, d/(2πnD²)·√(G/(2ρ))
  k: 4.8828125 N/mm
  K_W: 1.184018
  F_closed: 29.296875 N
  tau: [176.6647 MPa, 294.4411 MPa, 412.2175 MPa]
  f_surge: 350.8450 Hz
