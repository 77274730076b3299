"""A measured parameter against its limits. A section is all the readings of one inspection.

The estimate:
    `section_times`      sorting the readings into sections
    `sections`           their means and deviations
    `probabilities`      the probability of staying within the limits; `noncentral_t` bounds it
    `drift`              the power law of the means of an endurance test
    `endurance`          the errors of that test, by a jackknife over its units
    `scatter_growth`     how its scatter grows

Tests of the assumptions:
    `section_misfits`    is each section one normal sample of all the units?
    `gauge_misfits`      does the gauge hide the tail?
    `repeated_readings`  is one unit in several rows?
"""
