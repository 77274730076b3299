# An inspection sheet as a plant keeps it: a row for each pump, a column for each inspection, a row of means and a
# signature line. The readings are synthetic: 0.012 mm of wear in 500 h, from a clearance of about 0.3 mm.
procedure: damage-life
title: Life of the wear rings of feed pumps, from an inspection sheet (synthetic data)
inputs:
  block: 500 h
  paths: {file: pump-ring-wear.csv, source: Synthetic data}
  threshold: 0.6 mm
  service_life: 6000 h
require:
  reliability_lower: ">= 0.9"
expect:                      # from a one-way analysis of variance, which equals the fit for balanced data
  model: constant
  mean_per_block: 0.0115469 mm
  sd_per_block: 0.0039367 mm
  r: 0.40213
  start_sd: 0.0062206 mm
  median_life: 13039.2 h
  gamma_life: 10115.0 h
