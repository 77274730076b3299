import pytest

from tests.support import calculate, refusal

STEPS = [{"name": "y", "formula": "x"}]


@pytest.mark.parametrize(
    ("law", "mean", "sd"),
    [
        ({"scatter": "uniform", "tolerance": "±0.3 mm"}, 20, 0.3 / 3**0.5),
        ({"scatter": "uniform", "min": "-1 %", "max": "600 µm"}, 20.2, 0.8 / 12**0.5),
        ({"scatter": "triangular", "tolerance": "3 %"}, 20, 0.6 / 6**0.5),
        ({"scatter": "normal", "sd": "1.5 %", "shift": "-4 %"}, 19.2, 0.3),
        ({"scatter": "lognormal", "sd": "5 mm"}, 20, 5),
        ({"scatter": "diameter-f9"}, 20 * (1 + (-0.323 + 0.072) / 100), 0.2 * (0.060 - 0.016)),
        ({"scatter": "diameter-H9"}, 20 * (1 + (0.087 - 0.0048) / 100), 0.2 * (0.033 - 0.0026)),
        ({"scatter": "diameter-H11"}, 20 * 1.01348, 0.2 * 0.116),
        ({"scatter": "length-H12"}, 20 * (1 + (2 - 1.66) / 100), 0.2 * (1.26 - 1.02)),
        ({"scatter": "spring-length"}, 20 * (1 + (0.3 + 0.334) / 100), 0.2 * (0.78 - 0.156)),
        ({"scatter": "spring-stiffness", "size": "50 g"}, 20 * (1 + (2 - 4.05) / 100), 0.2 * (1.61 - 0.45)),
        ({"scatter": "polyamide-6"}, 20, 0.2 * 47.6 / 3**0.5),
        ({"scatter": "our-lathe"}, 20.02, 0.2 * 0.25),
    ],
)
def test_each_law_has_its_mean_and_deviation(law, mean, sd):
    own = {"our-lathe": {"law": "normal", "mean": "0.1 %", "sd": "0.05 %", "sd_slope": "0.01 %"}}
    trace = calculate(
        "worksheet", {"x": {"nominal": "20 mm", **law}}, steps=STEPS, scatter_laws=own, simulation={"trials": 250_000}
    )
    assert trace["y.mean"].m == pytest.approx(mean, abs=4 * sd / 500)
    assert trace["y.sd"].m == pytest.approx(sd, rel=0.01)


@pytest.mark.parametrize(
    ("nominal", "law", "cause"),
    [
        ("80 mm", {"scatter": "diameter-f9"}, "outside what was measured"),
        ("8 N/mm", {"scatter": "spring-stiffness"}, "add 'size:'"),
        ("3 mm", {"scatter": "uniform", "min": "2.9 mm", "max": "3.1 mm"}, "deviations from the nominal"),
        ("3 mm", {"scatter": "normal", "tolerance": "0.1 mm"}, "takes sd, shift"),
        ("3 mm", {"scatter": "normal", "sd": "0.1"}, "percentage or a deviation such as 0.1 mm"),
        ("20 °C", {"scatter": "normal", "sd": "5 %"}, "ambiguous"),
        ("3 mm", {"scatter": "diameter-f8"}, "use one of: normal"),
        ("3 mm", {"sd": "1 %"}, "must name the law"),
    ],
)
def test_refuses_a_doubtful_law(nominal, law, cause):
    assert cause in refusal({"procedure": "worksheet", "inputs": {"x": {"nominal": nominal, **law}}, "steps": STEPS})


def test_a_deviation_in_celsius_is_a_difference():
    trace = calculate("worksheet", {"x": {"nominal": "20 °C", "scatter": "normal", "sd": "2 °C"}}, steps=STEPS)
    assert trace["y.sd"].m_as("K") == pytest.approx(2, rel=0.01)


@pytest.mark.parametrize(("nominal", "low", "high"), [("20 °C", "-40 °C", "60 °C"), ("5 bar", "0 bar", "8 bar")])
def test_extreme_values_are_not_taken_for_deviations(nominal, low, high):
    inputs = {"x": {"nominal": nominal, "scatter": "uniform", "min": low, "max": high}}
    assert "look like the extreme values" in refusal({"procedure": "worksheet", "inputs": inputs, "steps": STEPS})
