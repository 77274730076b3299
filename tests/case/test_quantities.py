from pathlib import Path

import pytest

from stdcalc.case.folder import Folder
from stdcalc.case.model import Inputs, Reading
from stdcalc.case.nodes import scalar
from stdcalc.case.quantities import measure
from stdcalc.errors import Place, UnplacedError


def read(text, like):
    return measure(like).read(scalar(text, Place("case")), Reading(Folder(Path()), lambda _: Inputs))


def test_hertz_are_cycles_per_second_where_a_rate_of_cycling_is_meant():
    assert read("2 Hz", "cycles/h").si == pytest.approx(read("7200 cycles/h", "cycles/h").si)


@pytest.mark.parametrize(
    ("text", "like", "cause"), [("8 Δ°C", "K", "a difference of temperatures"), ("5 sccm", "cm^3/s", "standard")]
)
def test_a_quantity_that_only_shares_the_dimension_is_refused(text, like, cause):
    with pytest.raises(UnplacedError) as caught:
        read(text, like)
    assert cause in caught.value.say("en")
