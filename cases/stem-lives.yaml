# The last step of Rykunich-D (fig. 14–16): r is found from the lives of a bench test, which are drawn over the
# independent, constant and exponential models. The paper's lives are not published: these 40 are synthetic, drawn from
# the constant model with m = 0.04, S = 0.03 and r = 0.1, in a test that was stopped at 800 000 cycles.
procedure: damage-life
title: The damage process of a valve stem, from observed lives (synthetic data)
inputs:
  block: 20 kcycles
  lives: {file: stem-lives.csv, source: Synthetic data}
require:
  gamma_life_lower: ">= 250 kcycles"
expect:                      # from a simplex search of the likelihood, with f(n) as the difference of equation 22
  mean_per_block: 0.040614
  sd_per_block: 0.03969
  r: 0.0366
  log_likelihood: -124.6695
  median_life: 492.44 kcycles
  gamma_life: 357.72 kcycles
