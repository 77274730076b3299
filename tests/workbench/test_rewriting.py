"""An edit changes the characters of what it edits, and no others."""

import re
from copy import deepcopy

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from stdcalc.workbench.text.rewriting import rewritten
from stdcalc.workbench.text.spans import as_read, data_of
from tests.support import CASES

SHIPPED = [path.read_text("utf-8") for path in sorted(CASES.glob("*.yaml"))]


def read(text):
    return yaml.load(text, Loader=yaml.BaseLoader)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("a:   1    # why\nb: 2\n", "a:   1,5 mm    # why\nb: 2\n"),
        ("a: { x: 1,  y: 2 }\n", 'a: { x: "1,5",  y: 2 }\n'),
        ("a: 1\n", 'a: ">= 5 h"\n'),
        ("a:   # why\nb: 2\n", "a: 030  # why\nb: 2\n"),
        ("a: 1  # why\n\n# next\nc: 3", "a: 1  # why\nb: no\n\n# next\nc: 3"),
        ("a: 1\nb: 2  # why\nc: 3\n", "a: 1\n# why\nc: 3\n"),
        ("a: 1\nb:\n  x: 1\n  y: 2\nc: 3\n", "a: 1\nc: 3\n"),
        ("a: {x: 1, y: 2, z: 3}\n", "a: {x: 1, z: 3}\n"),
        ("old: 1  # why\nb: 2\n", "new: 1  # why\nb: 2\n"),
        ("a: t.csv  # why\nb: 2\n", "a: |  # why\n  x\ty\n  1\t\nb: 2\n"),
        ("a: t.csv\n", "a: |2\n  \ty\n  1\t2\n"),
        ("a: |  # why\n  x # 1\n  y\n\nb: 2\n", "a: t.csv  # why\n\nb: 2\n"),
        ("a: {t: t.csv, n: 1}\n", "a:\n  t: |\n    x\n    y\n  n: 1\n"),
        ("a:\n- x  # first\n- y  # second\n", "a:\n- y  # second\n- x  # first\n"),
        ("a:\n  - x: 1\n    y: 2\n", "a:\n  - y: 2\n"),
        ("a:\n  - x\n  # about - y\n  - y\n", "a:\n  - x\n  # about - y\n  - y\n  - {n: 1}\n"),
        ("a: &size 1\nb: *size\n", "a: &size 1\nb: 2\n"),
    ],
)
def test_the_least_change_is_made(before, after):
    assert rewritten(before, read(after)) == after


@pytest.mark.parametrize(("old", "new"), [("1 mm", "2 mm"), ("{x: 1}", "{x: 2}")])
def test_an_alias_follows_its_anchor(old, new):
    text = f"a: &same {old}\nb: [*same]\n"
    assert rewritten(text, read(text) | {"a": read(new)}) == text.replace(old, new)


def places_in(data):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield data, key
        if not isinstance(value, str):
            yield from places_in(value)


WORDS = st.text("ab ї1,.:#-'\"\\\t\n{}[]|>&*!?%\u00a0\u2028\x07", max_size=6)
VALUES = WORDS | st.lists(WORDS, max_size=2) | st.dictionaries(st.sampled_from(["k", "a b", "x: y"]), WORDS, max_size=2)


@settings(max_examples=60)
@given(st.sampled_from(SHIPPED), st.integers(0, 500), st.sampled_from(["set", "add", "remove"]), VALUES)
def test_any_change_of_a_shipped_case_reads_back_and_keeps_the_comments(text, number, action, value):
    data = deepcopy(data_of(text))
    places = list(places_in(data))
    parent, key = places[number % len(places)]
    if action == "set":
        parent[key] = value
    elif action == "remove":
        del parent[key]
    elif isinstance(parent, dict):
        parent["added"] = value
    else:
        parent.append(value)
    result = rewritten(text, data)
    assert data_of(result) == as_read(data)
    assert [comment for comment in re.findall(r"(?<!\S)# .*", text) if comment not in result] == []
