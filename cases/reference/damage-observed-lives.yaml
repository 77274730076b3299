# Equation 12 gives these lives for m = 0.01 and S = 0.03; equation 13 must turn them back.
procedure: damage-life
inputs:
  block: 1 kcycles
  limit: 1
  life_mean: 104.5 kcycles
  life_sd: 31.64253466459348 kcycles   # the root of 1001.25
expect:
  mean_per_block: 0.01000000000
  sd_per_block: 0.03000000000
  mean_life: 104.5000000 kcycles
  life_cv: 0.302799
