# How many units must run one service life, with few failures or none, to show a reliability at a confidence?
procedure: worksheet
title: Plan of a demonstration test
inputs:
  R: {value: 0.9, title: Reliability to be shown}
  q: {value: 0.95, title: Confidence}
  r: {value: 1, title: Failures allowed}
steps:
  - {section: Without a failure}
  - {name: n_0, formula: ceil(ln(1 - q)/ln(R)), title: Units needed if none fails}
  - {section: With failures}
  - {text: "A product whose reliability is only {R} must pass the test with a chance of no more than 1 − {q}."}
  - name: x
    solve: binom_cdf(r, x, 1 - R) = 1 - q
    between: [1, 1000000]
    title: Units needed, before rounding
  - {name: n, formula: ceil(x), title: Units needed}
  - {name: risk, formula: "binom_cdf(r, n, 1 - R)", title: Chance that such a product passes}
  - {plot: n, against: R, from: 0.8, to: 0.98}
  - {name: shown, formula: 1 - risk, title: Confidence reached}
require:
  shown: ">= q"
expect:                      # 0.9²⁸ > 0.05 ≥ 0.9²⁹; the risk is 0.9⁴⁶ + 4.6·0.9⁴⁵, and with 45 units it is 0.0524
  n_0: 29
  n: 46
  risk: 0.04800380
