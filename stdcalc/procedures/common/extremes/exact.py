"""Telling the reader which scatter a probability leaves out."""

from collections.abc import Iterable

from stdcalc.extension import Number, Sheet


def name_exact_inputs(sheet: Sheet, influential: Iterable[Number | None]) -> None:
    """`influential` are the inputs whose scatter, by the paper's table 1, a valve's reliability must take in."""
    exact = [sheet.read(number) for number in influential if number and not number.scatter]
    if exact and "probability" in sheet.results:
        sheet.notice("exact-inputs", titles=[sheet.results.entry(value).full_title for value in exact])
