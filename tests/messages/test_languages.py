import pytest

from tests.support import refusal

BAD_CASE = {"procedure": "residual-life", "inputs": {"operating_time": "1 h", "cv": 0.5, "cv_upper": 0.7}}
BAD_CASE["require"] = {"scal": ">= 1 h"}


def test_an_error_comes_in_the_language_of_its_case():
    assert "можливо, ви мали на увазі 'scale'" in refusal(BAD_CASE | {"language": "uk"})


def test_the_locale_does_not_change_the_language_of_a_case(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "uk_UA")
    assert "did you mean 'scale'" in refusal(BAD_CASE)


@pytest.mark.parametrize(
    ("locale", "words"),
    [("uk_UA.UTF-8", "невідома процедура"), ("de_DE:uk", "невідома процедура"), ("C", "unknown procedure")],
)
def test_without_a_case_an_error_comes_in_the_language_of_the_locale(locale, words, cli, monkeypatch):
    monkeypatch.setenv("LANGUAGE", locale)
    assert words in cli("procedures", "nothing").err
