"""An input as the trace records it."""

from typing import Any

from stdcalc.given import Given, GivenTable, Number, Scatter, Word
from stdcalc.messages import Catalogue, Text
from stdcalc.trace.entries import Input
from stdcalc.units import Shown, Unit


def describe_input(given: Given, unit: Unit, title: Text, symbol: str, texts: Catalogue) -> Input:
    details: dict[str, Any] = {}
    remarks = []
    if isinstance(given, Number):
        magnitude = given.unit.convert(given.magnitude, unit)
        details = {"value": float(f"{magnitude:.15g}") if unit != given.unit else magnitude, "unit": str(unit)}
        details["probability"] = given.probability
        if given.gauge:
            remarks.append(texts.text("input.gauge"))
        if given.scatter:
            remarks.append(_scatter_text(given.scatter, unit, texts))
    elif isinstance(given, Word):
        key = f"word.{given.word}"
        details = {"value": given.word, "shown": texts.text(key) if texts.has("texts", key) else None}
    elif isinstance(given, GivenTable):
        details = {"value": given.sha256, "shown": texts.text("input.table", rows=given.rows)}
        if given.typed:  # A block of text in the case has no file format of its own.
            remarks.append(Text.of(given.form))
        if given.title_rows:
            remarks.append(texts.text("input.title-rows", count=given.title_rows))
    return Input(
        name=given.place.path,
        symbol=symbol,
        title=title,
        typed=given.typed,
        origin=given.origin,
        default=given.default,
        line=given.place.line,
        exact=True,
        remark=Text.of(list(remarks)) if remarks else None,
        **details,
    )


def _scatter_text(scatter: Scatter, unit: Unit, texts: Catalogue) -> Text:
    def shown(si: float) -> Shown:
        return Shown(unit.from_si(si), unit, 6)

    law = texts.text(
        f"scatter.{scatter.shape}",
        mean=shown(scatter.mean),
        sd=Shown(unit.difference.from_si(scatter.sd), unit.difference, 5),
        low=shown(scatter.low),
        high=shown(scatter.high),
    )
    return Text.of(scatter.name, ": ", law) if scatter.name else law
