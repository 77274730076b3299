# The reserves of a valve at the design stage, by Rykunich-R. The data are synthetic.
# The coefficients are stated, so the verdict rests on them and has no confidence bound. To get one, give an analogue.
procedure: parametric-reserve
title: Parametric reserves of a solenoid valve
inputs:
  block: 20000 cycles
  service_life: 500000 cycles
  required_probability: 0.999
  parameters:
    opening_voltage:
      label: Opening voltage
      upper: 24 V
      initial_mean: 16 V
      initial_cv: 0.05
      rate: 0.12 V
      exponent: 0.9
      load_shift: 5 %
      cv_growth: 30 %
    stroke:
      label: Stroke
      lower: 0.5 mm
      initial_mean: 0.8 mm
      initial_cv: 0.04
      rate: 0.006 mm
      load_shift: 2 %
      cv_growth: 25 %
expect:
  opening_voltage.final_mean: 18.97434 V
  opening_voltage.final_cv: 0.06500000
  opening_voltage.margin: 5.02566 V
  opening_voltage.final_sd: 1.233332 V
  opening_voltage.u: 4.074865
  opening_voltage.probability: 0.9999770
  opening_voltage.reserve_initial: 1.500000
  opening_voltage.reserve_final: 1.264866
  opening_voltage.required_final_mean: 19.98559 V
  opening_voltage.reserve_final_required: 1.200865
  opening_voltage.reserve_loss: 0.235134
  opening_voltage.reserve_initial_required: 1.435999
  opening_voltage.required_initial_mean: 16.96310 V
  stroke.final_mean: 0.634000 mm
  stroke.final_cv: 0.05000000
  stroke.margin: 0.134000 mm
  stroke.final_sd: 0.0317000 mm
  stroke.u: 4.227129
  stroke.probability: 0.9999882
  stroke.reserve_initial: 1.600000
  stroke.reserve_final: 1.268000
  stroke.required_final_mean: 0.5913742 mm
  stroke.reserve_final_required: 1.182748
  stroke.reserve_loss: 0.332000
  stroke.reserve_initial_required: 1.514748
  stroke.required_initial_mean: 0.7565043 mm
  limiting_parameter: opening_voltage
