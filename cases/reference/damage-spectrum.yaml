# Three load levels that use 0.003 + 0.005 + 0.002 of the life in each block. The data are synthetic.
procedure: damage-life
inputs:
  block: 20000 cycles
  spectrum: |
    cycles,endurance
    15000,5000000
    4500,900000
    500,250000
  sd_per_block: 0.01
expect:
  mean_per_block: 0.01000000000
  gamma_life: 1759588 cycles
