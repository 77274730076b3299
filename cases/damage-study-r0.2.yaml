# The parameter study of Rykunich-D, fig. 10: m = S = 0.01 per block, with the correlation r = 0.2.
procedure: damage-life
title: Life from accumulated damage, r = 0.2
inputs:
  block: 20000 cycles
  limit: 1
  mean_per_block: 0.01
  sd_per_block: 0.01
  correlation: {model: constant, r: 0.2}
  service_life: 1600000 cycles
simulation: {trials: 20000, seed: 1}   # leave this out for the formulas alone
expect:
  median_life: 2000000 cycles
  gamma_life: 1257005 cycles
  reliability: 0.7073105
  hazard: 8.2467e-07 1/cycle
