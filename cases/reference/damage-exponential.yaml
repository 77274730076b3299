# A correlation model of Rykunich-D at m = S = 0.01. The expected values come from 40-digit root finding.
procedure: damage-life
inputs:
  block: 1 kcycles
  limit: 1
  mean_per_block: 0.01
  sd_per_block: 0.01
  correlation: {model: exponential, alpha: 0.2}
  service_life: 80 kcycles
expect:
  gamma_life: 67.81789 kcycles
  reliability: 0.7669754
  hazard: 0.0164717 1/kcycle
