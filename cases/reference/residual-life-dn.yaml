# A known DN law. The expected values come from 40-digit quadrature and root finding.
procedure: residual-life
inputs: {law: DN, scale: 50000 cycles, cv: 0.8, age: 30000 cycles}
expect:
  mean_residual_life: 37774.96 cycles
  gamma_residual_life: 3772.278 cycles
