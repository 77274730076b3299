# The stroke of a poppet falls as its parts wear, and the stem breaks at about 0.1 mm (Rykunich-D).
# The paper's measurements are not published: the five paths in poppet-stroke.csv are synthetic, drawn from the
# constant-correlation model with m = 0.03 mm, S = 0.012 mm and r = 0.4.
# The estimate of the 90 % life is 330 000 cycles, but five paths cannot show that. The case decides on the lower bound.
procedure: damage-life
title: Life of a valve from its poppet stroke (synthetic data)
inputs:
  block: 20000 cycles
  paths: {file: poppet-stroke.csv, source: Synthetic data}
  threshold: 0.1 mm
  service_life: 180000 cycles
  increment_law: gamma
simulation: {trials: 100000, seed: 1}
require:
  reliability_lower: ">= 0.9"
expect:                      # from a one-way analysis of variance, which equals the fit for balanced data
  model: constant
  mean_per_block: 0.028100 mm
  sd_per_block: 0.014581 mm
  r: 0.5329
  median_life: 494947 cycles
  start_sd: 0.010945 mm      # the sample deviation of the five first readings
  gamma_life: 330161 cycles
