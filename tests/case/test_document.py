import io

import pytest
from PIL import Image

from tests.support import calculate, refusal

STEPS = [{"name": "y", "formula": "2*x"}]


def refused(**document):
    return refusal({"procedure": "worksheet", "inputs": {"x": 1}, "steps": STEPS, "document": document})


def svg(body, prologue=""):
    return f'{prologue}<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink">{body}</svg>'


def picture(size, kind="png"):
    Image.new("1", size).save(stream := io.BytesIO(), kind)
    return stream.getvalue()


DOUBLINGS = '<g id="g0"/>' + "".join(f'<g id="g{n + 1}"><use href="#g{n}"/><use href="#g{n}"/></g>' for n in range(20))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (svg("<script>1</script>"), "holds a script"),
        (svg('<rect onclick="1"/>'), "'onclick'"),
        (svg('<rect><set attributeName="x" to="1"/></rect>'), "animation"),
        (svg("<foreignObject/>"), "holds HTML"),
        (svg('<image xlink:href="photo.png"/>'), "links to 'photo.png'"),
        (svg('<a href="https://example.invalid/"/>'), "links to 'https://example.invalid/'"),
        (svg('<rect style="fill: URL( other.svg#a)"/>'), "links to 'other.svg#a'"),
        (svg('<style>@import "more.css";</style>'), "links to 'more.css'"),
        (svg("", '<?xml-stylesheet href="more.css"?>'), "more.css"),
        (svg("", '<!DOCTYPE svg [<!ENTITY part SYSTEM "part.xml">]>'), "links to 'part.xml'"),
        (svg(DOUBLINGS), "over 20 000 elements"),
        (svg('<g id="a"><use href="#a"/></g>'), "over 60 deep"),
        (svg("<!--" + "x" * 2**21 + "-->"), "2 MB"),
        (picture((7000, 7000)), "over 40 million pixels"),
        (picture((50, 50))[:45], "damaged"),
        (picture((50, 50), "jpeg")[:-9], "damaged"),
        ("a note", "not an image"),
    ],
    ids=range(17),
)
def test_an_unfit_sketch_is_refused_with_its_name_and_the_cause(content, cause, write):
    message = refused(sketch={"file": str(write(content, "s.svg"))}).replace("\u00a0", " ")
    assert "document.sketch.file" in message
    assert cause in message


def test_a_missing_sketch_is_named(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "'absent.svg'" in refused(sketch="absent.svg")


def test_a_sketch_may_use_its_own_parts_and_embedded_pictures(write):
    body = '<rect id="a" fill="url(#b)"/><use xlink:href="#a"/><image href="data:image/png;base64,AAAA"/>'
    sketches = [str(write(svg(body), "one.svg")), {"file": str(write(picture((5, 5)), "two.png")), "caption": "Seat"}]
    document = calculate("worksheet", {"x": 1}, steps=STEPS, document={"sketch": sketches}).document
    assert [(sketch.file, sketch.caption) for sketch in document.sketches] == [("one.svg", ""), ("two.png", "Seat")]


def test_every_unknown_live_value_is_refused_at_its_place():
    first, second = refused(purpose="Find {yy}.", references=["Drawing {number}"]).splitlines()
    assert "document.purpose" in first
    assert "did you mean 'y'" in first
    assert "document.references" in second


def test_a_thirteenth_role_is_refused():
    assert "found 13 roles" in refused(signoff=[{"role": f"Agreed {number}"} for number in range(13)])


def test_the_short_names_of_the_title_block_are_read_as_roles():
    signoff = [{"role": role} for role in ("Розроб.", "Перев.", "Т. контр.", "Н. контр.", "Затв.")]
    document = calculate("worksheet", {"x": 1}, steps=STEPS, document={"signoff": signoff}).document
    roles = ["prepared", "checked", "technical-control", "standards-control", "approved"]
    assert [person.role for person in document.signoff] == roles


def test_roles_written_as_keys_are_shown_the_form_of_the_list():
    assert "- {role: prepared, name:" in refused(signoff={"prepared": "A. Author"})
