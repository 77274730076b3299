"""The catalogue of this package, and the words that several of its parts share."""

import datetime

from stdcalc.messages import Catalogue, Text
from stdcalc.messages.languages import conventions
from stdcalc.trace.records import Outcome
from stdcalc.trace.trace import Trace

TEXTS = Catalogue.beside(__file__)


def outcome_word(outcome: Outcome) -> Text:
    words = {
        "pass": TEXTS.text("outcome.pass"),
        "pass-on-estimate": TEXTS.text("outcome.pass-on-estimate"),
        "not-shown": TEXTS.text("outcome.not-shown"),
        "fail": TEXTS.text("outcome.fail"),
        "none": TEXTS.text("outcome.none"),
    }
    return words[outcome]


def verdict_with_waivers(trace: Trace) -> Text:
    if waived := [check.code for check in trace.checks if check.accepted]:
        return TEXTS.text("last.waived", verdict=outcome_word(trace.outcome), codes=list(dict.fromkeys(waived)))
    return outcome_word(trace.outcome)


def date_text(moment: datetime.datetime) -> Text:
    utc = moment.astimezone(datetime.UTC)
    parts = {"year": f"{utc.year:04}", "month": f"{utc.month:02}", "day": f"{utc.day:02}"}
    return Text.each(lambda language: conventions(language).date_form.format(**parts))


def time_text(moment: datetime.datetime) -> Text:
    return Text.of(date_text(moment), f" {moment.astimezone(datetime.UTC):%H:%M} UTC")
