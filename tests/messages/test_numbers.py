import pytest

from stdcalc.messages.numbers import rounded


@pytest.mark.parametrize(
    ("value", "side", "text"),
    [
        (26945.8, "down", "26 940"),
        (26945.8, "up", "26 950"),
        (-1.23456, "down", "−1.235"),
        (19.999999999999574, "down", "20"),
        (0.1 + 0.2, "up", "0.3"),
    ],
)
def test_a_number_is_rounded_to_one_side(value, side, text):
    assert rounded(value, 4, side=side, keep_whole_part=False).text("en").replace("\u00a0", " ") == text


def test_a_probability_near_one_is_rounded_down_by_rounding_its_distance_up():
    printed = rounded(1 - 5.61e-8, 4, probability=True, side="down")
    assert printed.text("en").replace("\u00a0", " ") == "1 − 5.7·10⁻⁸"
