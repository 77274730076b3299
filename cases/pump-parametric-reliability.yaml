# The worked example of Fateeva (2014), table 1: four pumps inspected five times.
# It requires nothing, and four pumps show little: quote the lower bounds, not the estimates.
procedure: parametric-reliability
title: Parametric reliability of a hydraulic pump
inputs:
  parameters:
    flow: {label: Delivery, lower: 650 cm^3/s}
    pulsation: {label: Pressure pulsation, upper: 2.5 MPa}
    leakage: {label: Internal leakage, upper: 2.3 cm^3/s}
  confidence: 0.9
  measurements: |            # or a path such as pump.xlsx
    time [h],unit,flow [cm^3/s],pulsation [MPa],leakage [cm^3/s]
    0,1,670,2.41,1.12
    0,2,668,2.32,1.20
    0,3,663,2.34,1.09
    0,4,665,2.45,1.05
    1000,1,668,2.40,1.70
    1000,2,666,2.30,1.83
    1000,3,660,2.31,1.63
    1000,4,664,2.41,1.55
    2000,1,664.5,2.40,1.83
    2000,2,662,2.29,1.94
    2000,3,657,2.31,1.75
    2000,4,661.5,2.40,1.80
    4000,1,660,2.39,1.95
    4000,2,657,2.27,2.02
    4000,3,655,2.29,1.85
    4000,4,657,2.38,2.05
    6000,1,655,2.38,2.10
    6000,2,653,2.26,2.12
    6000,3,652,2.27,2.02
    6000,4,654,2.36,2.21
expect:
  times: [0 h, 1000 h, 2000 h, 4000 h, 6000 h]
  flow.mean: [666.50 cm^3/s, 664.50 cm^3/s, 661.25 cm^3/s, 657.25 cm^3/s, 653.50 cm^3/s]
  flow.sd: [3.1091 cm^3/s, 3.4157 cm^3/s, 3.1225 cm^3/s, 2.0616 cm^3/s, 1.2910 cm^3/s]
  pulsation.mean: [2.3800 MPa, 2.3550 MPa, 2.3500 MPa, 2.3325 MPa, 2.3175 MPa]
  pulsation.sd: [0.060553 MPa, 0.058023 MPa, 0.058310 MPa, 0.061305 MPa, 0.061305 MPa]
  leakage.mean: [1.1150 cm^3/s, 1.6775 cm^3/s, 1.8300 cm^3/s, 1.9675 cm^3/s, 2.1125 cm^3/s]
  leakage.sd: [0.063509 cm^3/s, 0.11871 cm^3/s, 0.080416 cm^3/s, 0.088835 cm^3/s, 0.078049 cm^3/s]
  flow.u_lower: [-5.3070, -4.2452, -3.6029, -3.5168, -2.7111]
  pulsation.u_upper: [1.9817, 2.4990, 2.5725, 2.7322, 2.9769]
  leakage.u_upper: [18.659, 5.2439, 5.8446, 3.7429, 2.4023]
  flow.probability:
    value: [0.99999994, 0.999989, 0.999843, 0.999782, 0.996647]
    published: [0.9999995, 0.99999, 0.99985, 0.9998, 0.9967]
    note: The paper rounds means and deviations before dividing, and reads Φ from tables.
  pulsation.probability:
    value: [0.976246, 0.993773, 0.994951, 0.996855, 0.998544]
    published: [0.9755, 0.9913, 0.9952, 0.99735, 0.99815]
    note: At 1000 h the copy consulted reads 0.9913, but its own u = 2.5 gives 0.9938.
  leakage.probability:
    value: [1.000000000000, 0.99999992, 0.999999997, 0.999909, 0.991855]
    published: [0.99999999, 0.99999993, 0.99999995, 0.9999, 0.99175]
