# Coefficients fitted to tests of similar valves. The data are synthetic: the mean is exactly 16 + 0.12 n^0.9 V, and
# the coefficient of variation grows evenly from 0.05 by 30 %. Three valves give a pass on the estimate only.
procedure: parametric-reserve
inputs:
  block: 20 kcycles
  service_life: 500 kcycles
  required_probability: 0.999
  parameters:
    voltage:
      label: Opening voltage
      upper: 24 V
      load_shift: 5 %
      analogue: |
        unit,time [kcycles],voltage [V]
        A,0,15.200000
        A,100,15.635731
        A,200,16.003815
        A,300,16.347972
        A,500,16.993007
        B,0,16.000000
        B,100,16.510804
        B,200,16.953194
        B,300,17.372977
        B,500,18.174339
        C,0,16.800000
        C,100,17.385877
        C,200,17.902573
        C,300,18.397983
        C,500,19.355671
expect:
  voltage.initial_mean: 16.0000 V
  voltage.rate: 0.12000 V
  voltage.exponent: 0.90000
  voltage.u: 4.0749
