"""What must hold for each shipped case and each procedure."""

import re
import string
import tomllib

import jsonschema
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

import stdcalc
from scripts.generate_docs import equations
from stdcalc.algebra.formula import read_formula
from stdcalc.algebra.nodes import Call
from stdcalc.assurance.audit import audit
from stdcalc.assurance.differences import value_change
from stdcalc.document.formulas import written_lines
from stdcalc.engine import description, registry
from stdcalc.units import parse_amount, parse_unit
from tests.support import CASES, ROOT, shipped_case, shipped_trace


def name_of(path):
    return str(path.relative_to(CASES).with_suffix(""))


NAMES = sorted(map(name_of, CASES.rglob("*.yaml")))


@pytest.mark.parametrize("name", NAMES)
def test_a_shipped_case_meets_its_expectations(name):
    trace = shipped_trace(name)
    assert trace.expectations
    assert [item for item in trace.expectations if not item.met] == []
    assert trace.holds


@pytest.mark.parametrize("name", NAMES)
def test_a_shipped_case_passes_the_audit(name):
    assert audit(shipped_trace(name)).holds


@pytest.mark.parametrize("name", NAMES)
def test_every_formula_has_digits_that_give_its_result(name):
    assert [step.name for step in shipped_trace(name).steps if step.worked and not step.worked.reproduces] == []


def test_the_manuals_table_of_equations_is_current():
    table = equations(lambda path: shipped_trace(name_of(path)))
    assert f" -->\n{table}<!-- end -->" in (ROOT / "docs" / "equations.md").read_text("utf-8"), "run 'make docs'"


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("language", ["en", "uk"])
def test_printed_numbers_parse_back_to_the_trace(name, language):
    for step in shipped_trace(name).steps:
        if (
            isinstance(step.cell(), float)
            and not step.shown
            and step.tail_at() is None
            and not step.printed().below_one
        ):
            amount = parse_amount(step.text(language), language)
            assert abs(amount.si - parse_unit(step.unit).to_si(step.cell())) <= 0.5001 * amount.si_last_digit, step.name


def upper_gamma_worked_out(found):
    """A worksheet has no incomplete gamma function, so the checker looks it up."""
    shape, start = (as_formula(argument).si for argument in found.groups())
    return f"{special.gammaincc(shape, start) * special.gamma(shape):.12f}"


def as_formula(line):
    """A printed line as a pocket calculator would take it, here through the worksheet's parser."""
    line = re.sub(r"Γ\(([^,()]+), ((?:[^()]|\((?:[^()]|\([^()]*\))*\))+)\)", upper_gamma_worked_out, line)
    number = r"(\d+(?:\u00a0\d{3})*(?:\.\d+)?(?:·10[⁻⁰¹²³⁴-⁹]+)?)"
    unit = r"((?:\u00a0(?!−)|(?=°))(?:1/)?[^\s/()·,^|]+"
    unit += r"(?:[·/](?:\([A-Za-z·]+\)|(?!exp|ln|erf|sin|cos|max|min)[A-Za-zµ]+[²³]?))*)?"
    line = re.sub(number + unit, lambda found: f"[{found[0]}]", line)
    line = re.sub(r"\|([^|]*)\|", r"abs(\1)", line)
    line = line.replace("√", "sqrt").replace("Φ", "Phi").replace("U(", "Phi_inv(").replace("Σ", "")
    return read_formula(re.sub(r"φ\((.*?)\)", r"(exp(-(\1)^2/2)/sqrt(2*pi))", line), {}).value


@pytest.mark.parametrize("name", NAMES)
def test_each_substituted_line_gives_its_result_when_worked_as_printed(name):
    trace = shipped_trace(name)
    for step in trace.steps:
        if step.kind != "formula" or not step.worked or (result := step.printed(step.worked.row)).below_one:
            continue
        sides = written_lines(trace, step, "en")[-1].split(" = ")
        if len(sides) > 1 and isinstance(step.worked.expression or step.expression, Call):
            got = parse_unit(step.unit).from_si(as_formula(sides[-1]).si)
            assert abs(got - float(result.number)) <= 1.0001 * float(result.last_place), sides[-1]


ALTERNATIVES = [
    ("cycle", "kcycle", "Mcycle"),
    ("mm", "m", "in", "µm"),
    ("MPa", "bar", "psi", "kgf/cm^2"),
    ("degC", "K", "degF"),
    ("N", "kgf", "lbf"),
    ("V", "mV"),
    ("cm^3/s", "l/min"),
    ("ms", "s", "min"),
    ("g", "lb"),
    ("deg", "rad"),
    ("ohm", "kohm"),
]


def in_other_units(node, choose):
    if isinstance(node, dict):
        return {key: value if key == "label" else in_other_units(value, choose) for key, value in node.items()}
    if isinstance(node, list):
        return [in_other_units(item, choose) for item in node]
    if isinstance(node, str) and re.match(r"-?\d", node):
        amount = parse_amount(node)
        for units in ALTERNATIVES:
            if str(amount.unit) in units:
                unit = parse_unit(choose(units))
                return f"{unit.from_si(amount.si)!r} {unit}"
    return node


@settings(max_examples=6)
@given(random=st.randoms(use_true_random=True))
@pytest.mark.parametrize(
    "name",
    [
        "valve-residual-life",
        "valve-fleet",
        "valve-parametric-reserve",
        "pump-parametric-reliability",
        "reference/damage-gaussian",
        "reference/damage-observed-lives",
        "o-ring-nominal",
        "seat-leakage",
        "pilot-valve-response",
    ],
)
def test_a_change_of_input_units_changes_no_result(name, random):
    case = shipped_case(name)
    changed = stdcalc.calculate(case | {"inputs": in_other_units(case["inputs"], random.choice)})
    tolerance = 1e-6 if "response" in name else 1e-10
    changes = [value_change(step.name, step, changed.find(step.name), tolerance) for step in shipped_trace(name).steps]
    assert list(filter(None, changes)) == []


@pytest.mark.parametrize("name", registry.names())
def test_the_starter_runs_anywhere(name, write):
    trace = stdcalc.calculate(write(description.starter(name)))
    assert trace.procedure == name
    assert trace.holds


@pytest.mark.parametrize("name", registry.names())
def test_the_starter_has_no_expectations_for_editing_to_break(name):
    assert "expect" not in starter_of(name)


@pytest.mark.parametrize("name", registry.names())
def test_every_input_has_a_meaning(name):
    assert [row.key for row in description.input_rows(registry.find(name)) if not row.meaning] == []


def starter_of(name):
    return yaml.load(description.starter(name), yaml.BaseLoader)


@pytest.fixture(scope="module")
def schema():
    return jsonschema.Draft202012Validator(description.json_schema())


@pytest.mark.parametrize("name", registry.names())
def test_the_starter_fits_the_schema(name, schema):
    schema.validate(starter_of(name))


@pytest.mark.parametrize("name", registry.names())
def test_a_misspelt_key_does_not_fit_the_schema(name, schema):
    case = starter_of(name)
    typo = {"steps": [{"nme": "x"}]} if name == "worksheet" else {"inputs": case["inputs"] | {"typo": 1}}
    assert not schema.is_valid(case | typo)


@pytest.mark.parametrize("english", sorted((ROOT / "stdcalc").rglob("en.toml")), ids=lambda path: path.parent.name)
def test_ukrainian_has_every_text_with_the_same_blanks(english):
    def blanks(path):
        tables = tomllib.loads(path.read_text("utf-8"))
        texts = {(table, key): text for table in ("names", "texts") for key, text in tables.get(table, {}).items()}
        return {key: {name for _, name, _, _ in string.Formatter().parse(text) if name} for key, text in texts.items()}

    assert blanks(english.with_name("uk.toml")) == blanks(english)
