# A fatigue crack grows the faster, the longer it is. The readings ask for a model that follows this, and the report
# shows the answer of the paper's straight paths beside it.
# The ten paths are synthetic, drawn from Paris's law with the exponent 3, that is, a power of the readings of −0.5.
procedure: damage-life
title: Life of a valve stem from the growth of its cracks (synthetic data)
inputs:
  block: 10 kcycles
  paths: {file: stem-cracks.csv, source: Synthetic data}
  threshold: 12 mm
require:
  gamma_life_lower: ">= 110 kcycles"
expect:                      # from a one-way analysis of variance of (y^λ − 1)/λ, at the likeliest λ
  value_power: -0.52308
  log_likelihood: 256.7282
  r: 0.81962
  median_life: 187.008 kcycles
  gamma_life: 148.855 kcycles
