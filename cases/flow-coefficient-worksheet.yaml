# The flow coefficient that a control valve needs for a liquid, its size, and how far it then opens.
# The flow is turbulent and does not cavitate. The sizes and the characteristic are synthetic.
procedure: worksheet
title: Flow coefficient of a control valve
inputs:
  Q: {value: 12 m^3/h, title: Flow}
  p1: {value: 6 barg, title: Pressure before the valve}
  p2: {value: 3.5 barg, title: Pressure after the valve}
  rho: {value: 900 kg/m^3, title: Density}
  margin: {value: 25 %, title: Margin of capacity}
  sizes:
    title: Sizes
    table: |
      DN [mm],Kvs [m^3/h]
      15,4
      20,6.3
      25,10
      32,16
  curve:
    title: Characteristic
    table: |
      travel [%],flow [%]
      0,0
      25,12
      50,32
      75,62
      100,100
steps:
  - {text: "Kv is the flow of water that a drop of 1 bar drives through the valve."}
  - {name: dp, formula: p1 - p2, title: Pressure drop}
  - {name: Kv, formula: "Q*sqrt(rho/[1000 kg/m^3]*[1 bar]/dp)", title: Flow coefficient needed}
  - {name: Kvs, formula: "next_up((1 + margin)*Kv, sizes.Kvs)", title: Flow coefficient of the open valve}
  - {name: DN, formula: "lookup(Kvs, sizes.Kvs, sizes.DN)", title: Nominal size}
  - {name: travel, formula: "interp(Kv/Kvs, curve.flow, curve.travel)", title: Travel at this flow}
  - {plot: curve.flow, against: curve.travel, title: Characteristic of the valve}
require:
  travel: [">= 20 %", "<= 90 %"]
expect:                      # 12·√(0.9/2.5); 75 + 25·(72 − 62)/38
  Kv: 7.200000 m^3/h
  Kvs: 10.00000 m^3/h
  DN: 25.00000 mm
  travel: 81.57895 %
