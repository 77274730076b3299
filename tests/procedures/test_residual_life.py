import csv
import io

import pypdf
import pytest
from scipy import stats

import stdcalc
from stdcalc.assurance.audit import audit
from tests.support import calculate, codes, pdf_pages, refusal, shipped_case, written


@pytest.mark.parametrize(
    ("inputs", "mean", "percent"),
    [
        (
            {"operating_time": "8000 h", "units_observed": 10, "confidence": 0.9, "cv": 0.4, "cv_upper": 0.6},
            "13248.80",
            "4006.045",
        ),
        ({"law": "DN", "scale": "50000 h", "cv": 0.8, "age": "30000 h"}, "37774.96", "3772.278"),
        ({"scale": "10000 h", "cv": 0.02, "age": "9000 h"}, "1002.000", "746.9535"),
        ({"scale": "1000 h", "cv": 0.1, "age": "50000 h"}, "20.00383", "2.107615"),
        ({"law": "DN", "scale": "1000 h", "cv": 0.05, "age": "5000 h"}, "5.199329", "0.5478478"),
    ],
)
def test_reference_values(inputs, mean, percent):
    trace = calculate("residual-life", inputs)
    assert (trace["mean_residual_life"].m, trace["gamma_residual_life"].m) == (written(mean), written(percent))


@pytest.mark.parametrize("law", ["DM", "DN"])
@pytest.mark.parametrize("cv", [0.02, 0.5, 3])
@pytest.mark.parametrize("age", [0, 0.3, 1, 100])
def test_the_printed_forms_agree_with_the_kernels_over_the_whole_range(law, cv, age):
    trace = calculate(
        "residual-life", {"law": law, "scale": "1 h", "cv": cv, "age": f"{age} h", "further_service": "0.01 h"}
    )
    outcome = audit(trace)
    assert (max(finding.deviation for finding in outcome.findings) < 1e-8, outcome.unchecked) == (True, [])
    assert all(step.worked.reproduces for step in trace.steps)
    assert trace.find("survival").text("en") not in (("0",) if age == 0 else ("0", "1"))


@pytest.mark.parametrize(("units", "code"), [(1, "few-units"), (10, "upper-cv-not-conservative")])
def test_notices(units, code):
    assert codes(stdcalc.calculate(shipped_case("valve-residual-life", units_observed=units))) == [code]


def test_further_service():
    law, trace = (
        stats.fatiguelife(0.5, scale=18536.6878498),
        stdcalc.calculate(shipped_case("valve-residual-life", further_service="5 kcycles")),
    )
    assert trace["further_service_reliability"].m == pytest.approx(law.sf(35000) / law.sf(30000))


@pytest.mark.parametrize(("changes", "cause"), [({"law": "DN"}, "DM only"), ({"scale": "5 cycles"}, "known scale")])
def test_routes_do_not_mix(changes, cause):
    assert cause in refusal(shipped_case("valve-residual-life", **changes))


@pytest.mark.parametrize("law", ["DM", "DN"])
def test_a_fleet_gives_each_unit_its_own_lives_shortest_first(law):
    known = {"law": law, "scale": "1000 h", "cv": 0.4}
    fleet = calculate("residual-life", known | {"fleet": "unit,age [day]\nnew,0\nold,50\nmid,20\n"})
    assert (fleet["fleet.unit"], audit(fleet).holds) == (["old", "mid", "new"], True)
    for row, age in enumerate((1200, 480, 0)):
        single = calculate("residual-life", known | {"age": f"{age} h"})
        for name in ("mean_residual_life", "gamma_residual_life"):
            assert fleet[f"fleet.{name}"].m[row] == pytest.approx(single[name].m, rel=1e-10)


def test_a_large_fleet_is_ranked_on_the_page_and_attached_whole(tmp_path):
    rows = "".join(f"N{index},{index}\n" for index in range(1, 2000))
    trace = calculate("residual-life", {"scale": "3000 h", "cv": 0.3, "fleet": f"unit,age [h]\n=1+1,2500\n{rows}"})
    stdcalc.write_report(trace, tmp_path / "fleet.pdf")
    table = list(
        csv.reader(
            io.StringIO(pypdf.PdfReader(tmp_path / "fleet.pdf").attachments["fleet-ranking.csv"][0].decode("utf-8-sig"))
        )
    )
    assert (len(table), table[1][0]) == (2001, "'=1+1")
    assert len(pages := pdf_pages(tmp_path / "fleet.pdf")) <= 4
    assert "The first 15 of 2000 rows" in " ".join(pages)


def test_a_unit_of_the_fleet_that_misses_the_requirement_is_pointed_out():
    case = shipped_case("valve-residual-life", age="0 cycles", fleet="unit,age [cycles]\nnew,0\nold,20000\n")
    trace = stdcalc.calculate(case | {"require": {"mean_residual_life": ">= 15000 cycles"}})
    assert (trace.verdict, "fleet-misses" in codes(trace)) == ("pass", True)


def test_a_fraction_with_a_per_cent_sign_is_refused():
    assert "did you mean 0.9" in refusal(shipped_case("valve-residual-life", gamma="0.9 %"))


@pytest.mark.parametrize(("law", "claim"), [("DM", "in place of the paper's steps"), ("DN", "an extension")])
def test_a_stated_law_does_not_claim_the_published_route(law, claim):
    trace = calculate("residual-life", {"scale": "3000 h", "cv": 0.3, "age": "100 h", "law": law})
    assert claim in trace.method.say("en")
