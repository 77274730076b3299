import pytest

from stdcalc.errors import StdcalcError
from stdcalc.extension.functions import constant, exp, sqrt


@pytest.mark.parametrize(
    "build",
    [
        lambda: constant(1, "h") + constant(1, "cycle"),
        lambda: exp(constant(1, "mm")),
        lambda: 2 ** constant(1, "s"),
        lambda: constant(1, "N") < 1,
    ],
)
def test_an_expression_of_mixed_dimensions_cannot_be_built(build):
    with pytest.raises(StdcalcError):
        build()


def test_roots_restore_a_dimension():
    assert (sqrt(constant(4, "mm^2")) + (constant(8, "mm^3") ** (1 / 3))).si == pytest.approx(4e-3)
