# An endurance test of 24 valves, stopped at 130 000 cycles. The data are synthetic, drawn from a DM law with
# scale 120 000 cycles and coefficient of variation 0.45.
procedure: life-data
title: Life of valves from an endurance test (synthetic data)
inputs:
  records: |
    time [kcycles],status,count
    49,failed,1
    57,failed,1
    68,failed,1
    76,failed,1
    80,failed,1
    83,failed,1
    91,failed,1
    103,failed,1
    105,failed,1
    109,failed,1
    111,failed,1
    116,failed,1
    119,failed,1
    120,failed,1
    129,failed,1
    130,running,9
  law: auto
  confidence: 0.95
require:
  gamma_residual_life_lower: ">= 45 kcycles"
expect:                      # from a direct maximisation with scipy.stats.fatiguelife
  law: DM
  scale: 115.6500 kcycles
  shape: 0.412325
  log_likelihood: -82.66480
  gamma_residual_life: 68.5878 kcycles
