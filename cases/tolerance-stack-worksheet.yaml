# The end play of a shaft, from a chain of sizes: in the worst case, and over production. The data are synthetic.
procedure: worksheet
title: End play of a shaft
inputs:
  L: {nominal: 50.3 mm, scatter: normal, sd: 0.04 mm, title: Depth of the housing}
  b:
    title: Width of a part
    values:                  # two bearings and the spacer between them
      - {nominal: 12 mm, scatter: normal, sd: 0.02 mm}
      - {nominal: 26 mm, scatter: normal, sd: 0.05 mm}
      - {nominal: 12 mm, scatter: normal, sd: 0.02 mm}
  t: {values: [0.12, 0.06, 0.15, 0.06], unit: mm, title: "Tolerance, ± three deviations"}
steps:
  - {name: t_worst, formula: sum(t), title: Tolerance of the play in the worst case}
  - {name: t_rss, formula: sqrt(sum(t^2)), title: Tolerance of the play by the sum of squares}
  - {text: "In the worst case the parts would jam. The trials show how seldom that happens."}
  - {name: play, formula: L - sum(b), title: End play}
simulation: {trials: 1000000, seed: 1}
require:
  play: [">= 0.05 mm", "<= 0.55 mm"]
  probability_lower: ">= 0.999"
expect:                      # the play is normal with a deviation of 0.07 mm, so the share is 2Φ(0.25/0.07) − 1
  t_worst: 0.3900000 mm
  t_rss: 0.2100000 mm
  play: 0.3000000 mm
  play.sd: {value: 0.07 mm, tolerance: 0.0002 mm}
  probability: {value: 0.999645, tolerance: 0.00008}
