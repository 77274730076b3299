# A correlation model of Rykunich-D at m = S = 0.01. The expected values come from 40-digit root finding.
procedure: damage-life
inputs:
  block: 1 kcycles
  limit: 1
  mean_per_block: 0.01
  sd_per_block: 0.01
  correlation: {model: continuous-exponential, alpha: 0.2}
  service_life: 80 kcycles
expect:
  gamma_life: 67.86722 kcycles
  reliability: 0.7673956
  hazard: 0.0164781 1/kcycle
