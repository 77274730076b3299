# An O-ring at its nominal sizes, in the cold. It shows nothing of the share of tight seals: o-ring-scatter.yaml does.
# The data are synthetic.
procedure: o-ring-seal
title: O-ring seal at nominal sizes
inputs:
  ring_diameter: 19.5 mm
  cord_diameter: 3 mm
  groove_diameter: 20 mm
  sliding_diameter: 25 mm
  hardness: 75
  poisson: 0.48
  temperature: -40 °C
  rubber: SKMS-10            # for another rubber in the cold, state measured_recovery
  pressure: 8 MPa
expect:
  gland_height: 2.500000 mm
  stretch: 1.022222
  squeeze: 0.1554854
  modulus: 6.943956 MPa
  recovery: 0.6997484
  contact_stress: 1.026428 MPa
  allowed_pressure: 13.34356 MPa
