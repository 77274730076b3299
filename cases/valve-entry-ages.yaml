# The register began twelve years ago, when most of these gate valves were already in service. Those that had failed
# by then are not in it. The data are synthetic, drawn from a Weibull law with scale 26 years and shape 3.
procedure: life-data
title: Two more years for gate valves aged 15 years (synthetic data)
inputs:
  records: |
    entry [year],time [year],status
    0,12,running
    1,13,running
    1,13,running
    1,13,running
    1,10.7,failed
    2,9.6,failed
    5,17,running
    6,16.1,failed
    7,19,running
    7,14.9,failed
    9,21,running
    9,21,running
    10,16.9,failed
    10,22,running
    12,24,running
    12,24,running
    13,25,running
    16,26.3,failed
    16,28,running
    16,27.2,failed
    19,23.5,failed
    19,31,running
    20,27.1,failed
    21,29.9,failed
    21,21.8,failed
    21,32.5,failed
    21,24.4,failed
    22,24.4,failed
    23,31.8,failed
    24,27.2,failed
  law: weibull
  age: 15 year
  further_service: 2 year
require:
  further_service_reliability_lower: ">= 0.8"
expect:                      # from a direct maximisation with scipy.stats.weibull_min
  scale: 25.8069 year
  shape: 3.3173
  further_service_reliability: 0.91844
