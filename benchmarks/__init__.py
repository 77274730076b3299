"""Speed and memory targets, as ratios within one run. `make benchmarks` runs them all."""
