import pytest

from stdcalc.procedures.common.remarks import DAMAGE, tells_of


@pytest.mark.parametrize(
    "remark",
    ["Seat cracked - replaced", "leaking; no spare", "failed at start-up", "тріщина корпусу", "заклинило шток", "течь"],
)
def test_a_remark_tells_of_a_failure(remark):
    assert tells_of(DAMAGE, remark)


@pytest.mark.parametrize(
    "remark",
    [
        "no leak found",
        "leak test done",
        "fail-safe type",
        "minor leak",
        "unfailed",
        "тріщин немає",
        "без відмов",
        "в течение года",
    ],
)
def test_a_denial_or_a_term_tells_of_none(remark):
    assert not tells_of(DAMAGE, remark)
