# Ten valves of different ages, none of which has failed. Their own ages are the evidence, and each valve is judged on
# its lower confidence bound. The data are synthetic.
procedure: residual-life
title: Further service of a fleet without a failure (synthetic data)
inputs:
  cv: 0.5
  cv_upper: 0.7
  further_service: 2000 cycles
  fleet: |
    unit,age [cycles]
    PV-0201,41000
    PV-0202,38500
    PV-0203,36000
    PV-0204,33800
    PV-0205,30000
    PV-0206,27400
    PV-0207,22000
    PV-0208,18250
    PV-0209,12000
    PV-0210,5000
require:
  fleet.further_service_reliability_lower: ">= 0.85"
expect:                      # from root finding with scipy.stats.fatiguelife
  scale: 88152.5 cycles
  scale_lower: 40666.1 cycles
  fleet.limiting_unit: PV-0201
