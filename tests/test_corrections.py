"""The list of corrections is whole: `verify` can switch off all that an earlier release lacked."""

import re

from stdcalc.corrections import all_corrections, in_force, made_since, switched_off
from stdcalc.engine import registry
from stdcalc.messages import LANGUAGES
from tests.support import ROOT

CODES = {correction.code for correction in all_corrections()}
SOURCE = "\n".join(path.read_text("utf-8") for path in (ROOT / "stdcalc").rglob("*.py"))


def built_in_checks():
    procedures = map(registry.find, registry.built_in_names())
    return {code for procedure in procedures for code in procedure.check_codes(simulated=True)}


def test_every_built_in_check_is_listed():
    assert built_in_checks() - CODES == set()


def test_every_switch_in_the_code_is_listed():
    assert set(re.findall(r'in_force\("([\w-]+)"\)', SOURCE)) - CODES == set()


def test_every_listed_correction_can_be_switched_off():
    assert [code for code in CODES - built_in_checks() if f'"{code}"' not in SOURCE] == []


def test_every_correction_is_told_in_each_language():
    for correction in all_corrections():
        for text in (correction.what, correction.who_is_affected, correction.what_to_do):
            assert len({text.say(language) for language in LANGUAGES}) == len(LANGUAGES), correction.code


def test_a_report_lacks_only_the_corrections_of_later_versions():
    assert "scatter-misses" in {correction.code for correction in made_since("0.1.0")}
    assert "scatter-misses" not in {correction.code for correction in made_since("0.2.0")}


def test_a_correction_is_off_only_inside_the_block():
    with switched_off(["scatter-misses"]):
        assert not in_force("scatter-misses")
    assert in_force("scatter-misses")
