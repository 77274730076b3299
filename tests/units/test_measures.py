import json

from scripts.generate_measures import generated
from stdcalc.units import parse_unit
from stdcalc.units.measures import KEPT_MEASURES


def test_the_kept_measures_are_those_that_pint_gives():
    assert json.loads(KEPT_MEASURES.read_text("utf-8")) == json.loads(generated()), "run scripts.generate_measures"


def test_dimensions_multiply_and_divide():
    force, area = parse_unit("N").dimension, parse_unit("mm").dimension ** 2
    assert force / area == parse_unit("bar").dimension


def test_a_dimension_that_cancels_is_that_of_a_plain_number():
    assert not parse_unit("m").dimension / parse_unit("in").dimension
