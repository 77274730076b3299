"""The fields that the models give, and what each action on them writes."""

from typing import Annotated

import pytest

from stdcalc.engine import description, registry
from stdcalc.errors import StdcalcError
from stdcalc.extension import Catalogue, Inputs, Number, Procedure, TableInput, default, measure
from stdcalc.workbench.editing import with_edit
from stdcalc.workbench.form.edits import IGNORED, Edit
from stdcalc.workbench.form.fields import field_of
from stdcalc.workbench.form.whole_case import case_shape
from stdcalc.workbench.text.spans import data_of
from tests.workbench.serving import TUBE

RING = "procedure: o-ring-seal\ninputs:\n  pressure: 8 MPa  # why\n"
RECORDS = "procedure: life-data\ninputs:\n  records: t.csv\n"


def fields_of(text, language="en"):
    def walk(field):
        yield ".".join(map(str, field.path)), field
        for child in field.children:
            yield from walk(child)

    return dict(walk(field_of(case_shape(language), data_of(text))))


def after(text, *edits):
    for action, path, *more in edits:
        keys = tuple(int(key) if key.isdigit() else key for key in path.split("."))
        text = with_edit(text, Edit(action, keys, *more), "en")
    return text


def scalars_in(data):
    if isinstance(data, str):
        return [data]
    return [scalar for item in (data.values() if isinstance(data, dict) else data) for scalar in scalars_in(item)]


@pytest.mark.parametrize("name", description.examples())
def test_every_value_of_an_example_has_a_field_with_a_ukrainian_label(name):
    text = description.example_text(name)
    fields = fields_of(text, "uk")
    values = [field.value for field in fields.values()]
    shown = {*values, *(item for value in values for item in value.split("; "))}
    assert set(scalars_in(data_of(text))) <= shown
    in_blocks = [child for field in fields.values() if field.kind not in ("named", "list") for child in field.children]
    assert [field.path for field in in_blocks if field.foreign or field.label.isascii()] == []


def test_a_field_has_its_meaning_unit_and_default():
    fields = fields_of("procedure: response-time\ninputs: {supply: {voltage: 27 V}}")
    assert fields["inputs.supply.voltage"].label == "Voltage"
    assert "(V)" in fields["inputs.supply.voltage"].hint
    assert fields["inputs.supply.wait"].default == "2 s"


def test_a_plug_in_gets_a_form(tmp_path, monkeypatch):
    class Bolt(Inputs):
        load: Annotated[Number, measure("kN", scatters=True)] = default("1 kN")

    class Flange(Inputs):
        bolts: list[Bolt]
        tests: TableInput | None = None

    (tmp_path / "en.toml").write_text('[names]\nload = "Load on the bolt"\n[symbols]\nload = "F"')
    procedure = Procedure(inputs=Flange, run=print, texts=Catalogue(tmp_path), starter=tmp_path)
    monkeypatch.setattr(registry, "find", lambda name: procedure)
    fields = fields_of("procedure: flange\ninputs: {bolts: [{load: 2 kN}]}")
    assert fields["inputs.bolts.1.load"].label == "Load on the bolt"
    assert fields["inputs.bolts.1.load"].symbol == "F"
    assert fields["inputs.bolts.1.load.scatter"].kind == "choice"
    assert fields["inputs.tests"].kind == "table"


def test_what_the_model_does_not_know_is_shown_so_that_it_can_be_removed():
    text = RING + "  presure: [1, {a: 2}]\n"
    assert fields_of(text)["inputs.presure"].foreign
    assert after(text, ("remove", "inputs.presure")) == RING


def test_a_value_takes_scatter_and_gives_it_up():
    scattered = after(RING, ("type", "inputs.pressure.scatter", "normal"), ("type", "inputs.pressure.sd", "0,1 MPa"))
    assert 'pressure: {value: 8 MPa, scatter: normal, sd: "0,1 MPa"}  # why' in scattered
    assert after(scattered, ("type", "inputs.pressure.scatter", "")) == RING


def test_only_the_settings_of_the_chosen_law_are_offered():
    fields = fields_of(after(RING, ("type", "inputs.pressure.scatter", "uniform")))
    assert "inputs.pressure.tolerance" in fields
    assert "inputs.pressure.sd" not in fields


def test_a_new_nominal_keeps_the_scatter():
    text = RING.replace("8 MPa", "{nominal: 8 MPa, scatter: normal, sd: 1 %}")
    assert after(text, ("type", "inputs.pressure", "9 MPa")) == text.replace("8 MPa", "9 MPa")


def test_an_optional_block_comes_and_goes_with_its_last_key():
    framed = after(TUBE, ("type", "document.layout", "eskd"))
    assert "procedure: worksheet\ndocument:\n  layout: eskd\ninputs:" in framed
    assert after(framed, ("type", "document.layout", "")) == TUBE


def test_an_emptied_value_that_is_required_keeps_its_place():
    text = RING + "  hardness: 75  # measured\n"
    assert after(text, ("type", "inputs.hardness", ""), ("type", "inputs.hardness", "75")) == text


def test_semicolons_make_a_list():
    case = data_of(after(TUBE, ("type", "require.sigma", "> 1,5 MPa; < 9 MPa"), ("type", "study.values", "2 mm")))
    assert case["require"] == {"sigma": ["> 1,5 MPa", "< 9 MPa"]}
    assert case["study"] == {"values": ["2 mm"]}


def test_a_worksheet_keeps_the_title_of_a_value_that_becomes_a_list():
    text = after(TUBE, ("type", "inputs.t.title", "Wall"), ("type", "inputs.t", "2 mm; 3 mm"))
    assert data_of(text)["inputs"]["t"] == {"values": ["2 mm", "3 mm"], "title": "Wall"}


def test_steps_are_added_moved_and_removed():
    added = after(TUBE, ("add", "steps", "", "", {"section": "Stress"}), ("raise", "steps.2"))
    assert "steps:\n  - {section: Stress}\n  - {name: sigma" in added
    assert after(added, ("remove", "steps.1")) == TUBE


def test_a_name_that_is_taken_replaces_nothing():
    with pytest.raises(StdcalcError, match="the name 'D' is taken"):
        after(TUBE, ("rename", "inputs.t", "D"))


def test_a_column_has_one_reading_at_a_time():
    chosen = after(RECORDS, ("column", "inputs.records", "time", "Hours"))
    assert data_of(chosen)["inputs"]["records"] == {"file": "t.csv", "columns": {"time": "Hours"}}
    ignored = after(chosen, ("column", "inputs.records", IGNORED, "Hours"))
    assert data_of(ignored)["inputs"]["records"] == {"file": "t.csv", "ignore": ["Hours"]}
    assert after(ignored, ("column", "inputs.records", "", "Hours")) == RECORDS


def test_another_table_does_not_inherit_the_reading_of_the_last():
    chosen = after(RECORDS, ("type", "inputs.records.skip", "3"), ("type", "inputs.records.source", "Log 12"))
    pasted = after(chosen, ("table", "inputs.records", "t\tstate\r\n5\t\r\n"))
    assert data_of(pasted)["inputs"]["records"] == "t\tstate\n5\t\n"


def test_a_second_sketch_makes_a_list():
    text = after(TUBE + "document: {sketch: a.svg}", ("add", "document.sketch"), ("type", "document.sketch.2", "b.svg"))
    assert data_of(text)["document"] == {"sketch": ["a.svg", "b.svg"]}
