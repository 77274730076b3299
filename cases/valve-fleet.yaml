# Which valves of a fleet are nearest the end of life, under a known DM law. The data are synthetic.
# The law is taken as exact, so the verdict rests on no confidence bound; valve-fleet-evidence.yaml decides on one.
procedure: residual-life
title: Residual lives of a fleet of valves (synthetic data)
inputs:
  scale: 120000 cycles
  cv: 0.5
  further_service: 10000 cycles
  fleet: |
    unit,age [cycles]
    PV-0117,52300
    PV-0121,96000
    PV-0134,18250
    PV-0140,71500
    PV-0152,40000
    PV-0163,64000
    PV-0171,5000
    PV-0188,33800
require:
  fleet.further_service_reliability: ">= 0.85"
expect:                      # from quadrature of scipy.stats.fatiguelife.sf
  fleet.unit: [PV-0121, PV-0140, PV-0163, PV-0117, PV-0152, PV-0188, PV-0134, PV-0171]
  fleet.mean_residual_life:
    [69694.5 cycles, 76957.4 cycles, 80254.9 cycles, 86853.9 cycles,
     96057.6 cycles, 101557.4 cycles, 116750.8 cycles, 130000.0 cycles]
