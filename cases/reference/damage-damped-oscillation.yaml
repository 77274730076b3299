# A correlation model of Rykunich-D at m = S = 0.01. The expected values come from 40-digit root finding.
procedure: damage-life
inputs:
  block: 1 kcycles
  limit: 1
  mean_per_block: 0.01
  sd_per_block: 0.01
  correlation: {model: damped-oscillation, alpha: 0.2, beta: 0.3}
  service_life: 80 kcycles
expect:
  gamma_life: 72.95364 kcycles
  reliability: 0.8171761
  hazard: 0.0165134 1/kcycle
