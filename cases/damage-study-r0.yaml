# The parameter study of Rykunich-D, fig. 10: m = S = 0.01 per block, with the correlation r = 0.
procedure: damage-life
title: Life from accumulated damage, r = 0
inputs:
  block: 20000 cycles
  limit: 1
  mean_per_block: 0.01
  sd_per_block: 0.01
  correlation: {model: independent}
  service_life: 1600000 cycles
simulation: {trials: 20000, seed: 1}   # leave this out for the formulas alone
expect:
  median_life: 2000000 cycles
  gamma_life: 1759588 cycles
  reliability: 0.9873263
  hazard: 2.0859e-07 1/cycle
  # Paths seldom come back here, so the first crossings stay close to the formulas.
  simulated.median_life: {value: 2000000 cycles, tolerance: 0.5 %}
  simulated.gamma_life: {value: 1759588 cycles, tolerance: 0.5 %}
  simulated.mean_life: {value: 2010000 cycles, tolerance: 0.5 %}
