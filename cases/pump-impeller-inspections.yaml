# Sixty impellers, opened every 2000 h. A crack came some time since the last good inspection.
# The data are synthetic, drawn from a Weibull law with scale 9000 h and shape 2.2. By chance a lognormal law fits
# them a little better; the bound allows for every law that fits about as well.
procedure: life-data
title: Life of impellers from cracks found at inspections (synthetic data)
inputs:
  records: |
    last good [h],time [h],status,count
    0,2000,failed,1
    2000,4000,failed,7
    4000,6000,failed,11
    6000,8000,failed,11
    8000,10000,failed,10
    ,10000,running,20
require:
  gamma_residual_life_lower: ">= 2000 h"
expect:                      # from a direct maximisation with scipy.stats.lognorm
  law: lognormal
  scale: 7830.18 h
  shape: 0.60508
  log_likelihood: -96.5468
