# The worked example of Cespedes (2024), section 4: one solenoid valve, 30 000 cycles without a failure.
# It passes on the estimate only: one valve shows a γ-percent life of just 707 cycles with confidence 0.95. To decide
# on that bound, set the requirement on gamma_residual_life_lower.
# The document block and the requirement are placeholders; put in your own.
format: 1
procedure: residual-life
title: Residual life of a solenoid valve
language: en                 # or uk
document:
  number: RL-0042
  revision: A
  date: 2026-03-02
  object: Valve PV-12, serial 0117
  organisation: Example Valve Works
  signoff:                   # a role may also have a name and a position
    - {role: prepared}
    - {role: checked}
    - {role: approved}
inputs:
  operating_time: 30000 cycles
  units_observed: 1
  confidence: 0.95
  cv: {value: 0.5, source: "Cespedes, for mechanical wear and fatigue"}
  cv_upper: {value: 0.7, source: "Cespedes, for mechanical wear and fatigue"}
require:                     # acceptance criteria on any step; they give the verdict
  gamma_residual_life: ">= 1000 cycles"
expect:
  P_lower: {value: 0.02500000, published: 0.025}
  U_P: {value: -1.959964, published: -1.96}
  K1: {value: 0.2773990, published: 0.277}
  U_q: {value: 1.644854, published: 1.645}
  K2: {value: 2.227440, published: 2.2276}
  scale: {value: 18536.69 cycles, published: 18538 cycles}
  mean_residual_life:
    value: 9377.658 cycles
    published: 9383 cycles
    note: The paper rounds its table look-ups; with its rounded values the formula gives 9382.4.
  survival: 0.1654712
  gamma_residual_life: 1018.291 cycles
  scale_lower: 10028.66 cycles
  gamma_residual_life_lower: 707.8457 cycles
