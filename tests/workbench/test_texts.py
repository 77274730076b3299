"""The page's scripts and its catalogues agree."""

import re
import tomllib

import pytest

from stdcalc.messages import LANGUAGES
from stdcalc.workbench.routes import PAGE_FILES
from tests.support import ROOT

SCRIPTS = "\n".join(path.read_text("utf-8") for path in PAGE_FILES.rglob("*.js"))


def table(name, language="en"):
    return tomllib.loads((PAGE_FILES.parent / f"{language}.toml").read_text("utf-8"))[name]


@pytest.mark.parametrize("language", LANGUAGES[1:])
@pytest.mark.parametrize("name", ["page", "labels", "hints"])
def test_each_language_has_every_text_with_the_same_blanks(name, language):
    def blanks(texts):
        return {key: set(re.findall(r"\{\w+\}", text)) for key, text in texts.items()}

    assert blanks(table(name, language)) == blanks(table(name))


def test_the_scripts_use_exactly_the_words_of_the_page():
    assert set(re.findall(r'\bword\("([^"]+)"', SCRIPTS)) == set(table("page"))


def test_no_script_turns_a_string_into_markup():
    assert re.findall(r"innerHTML|outerHTML|insertAdjacentHTML|document\.write|srcdoc|\beval\(", SCRIPTS) == []


def test_each_refusal_that_the_form_rewords_exists():
    def errors_in(path):
        return tomllib.loads(path.read_text("utf-8")).get("errors", {})

    refusals = {key for path in ROOT.glob("stdcalc/**/en.toml") for key in errors_in(path)}
    assert {key.removeprefix("form.") for key in table("errors") if key.startswith("form.")} <= refusals
