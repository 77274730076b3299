# Forty valves on test until 250 000 cycles. Coils burn out at random and seats wear out, so each mode has its own fit.
# The data are synthetic, drawn from Weibull laws with scales of 900 and 260 kcycles and shapes of 0.9 and 5.
procedure: life-data
title: Further service of valves with two failure modes (synthetic data)
inputs:
  records: |
    time [kcycles],status,mode,count
    51,failed,coil,1
    61,failed,coil,1
    94,failed,coil,1
    113,failed,coil,1
    130,failed,coil,1
    138,failed,seat,1
    155,failed,seat,1
    157,failed,seat,1
    166,failed,coil,1
    167,failed,coil,1
    167,failed,seat,1
    167,failed,seat,1
    185,failed,seat,1
    191,failed,coil,1
    199,failed,seat,1
    210,failed,seat,1
    216,failed,seat,1
    218,failed,seat,1
    223,failed,seat,1
    233,failed,seat,1
    234,failed,seat,1
    235,failed,seat,1
    244,failed,seat,1
    245,failed,seat,1
    248,failed,seat,1
    249,failed,seat,1
    250,running,,14
  law: weibull
  by_mode: yes
  age: 100 kcycles
  further_service: 20 kcycles
require:
  further_service_reliability_lower: ">= 0.9"
expect:                      # from a direct maximisation with scipy.stats.weibull_min
  coil.scale: 629.146 kcycles
  coil.shape: 1.4584
  seat.scale: 259.802 kcycles
  seat.shape: 5.9315
  further_service_reliability: 0.97278
