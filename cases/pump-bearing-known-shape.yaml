# Twelve bearings on test, of which one has failed. With a known shape that is enough. The data are synthetic.
procedure: life-data
title: Life of bearings with a known Weibull shape (synthetic data)
inputs:
  records: |
    time [h],status,count
    2900,failed,1
    3000,running,6
    4000,running,5
  law: weibull
  shape: {value: 1.5, source: "Placeholder: name the earlier tests that the shape comes from"}
  confidence: 0.9
require:
  gamma_residual_life_lower: ">= 1500 h"
expect:                      # from the closed forms, with scipy.stats.chi2
  scale: 17960.4 h
  scale_lower: 7261.67 h
  gamma_residual_life_lower: 1619.9 h
