# Equation 33 of Rykunich-D: with r = 1 each path is a straight line, and the life is the limit over its slope.
# For a gamma slope the life has the inverse gamma law, of shape 6.25 and scale 625, which gives the expected values.
procedure: damage-life
inputs:
  block: 1 kcycles
  limit: 1
  mean_per_block: 0.01
  sd_per_block: 0.004
  correlation: {model: constant, r: 1}
  increment_law: gamma
simulation: {trials: 100000, seed: 1}
expect:
  simulated.median_life: {value: 105.57 kcycles, tolerance: 0.5 %}
  simulated.gamma_life: {value: 65.17 kcycles, tolerance: 0.5 %}
  simulated.mean_life: {value: 119.05 kcycles, tolerance: 0.5 %}
