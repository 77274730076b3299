# Equation 44 of Rykunich-D: a correlation that drops at once from 1 to r(0) = 0.5, and then fades.
# The expected values come from 30-digit quadrature of that equation.
procedure: damage-life
inputs:
  block: 1 kcycles
  limit: 1
  mean_per_block: 0.01
  sd_per_block: 0.01
  correlation: {model: continuous-exponential, alpha: 0.2, r0: 0.5}
  service_life: 80 kcycles
expect:
  gamma_life: 74.80718 kcycles
  reliability: 0.8368913
  hazard: 0.0163670 1/kcycle
