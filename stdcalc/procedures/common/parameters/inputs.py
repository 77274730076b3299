"""A named parameter with its limits."""

from collections.abc import Iterator

from stdcalc.extension import AnyQuantity, Catalogue, Inputs, Number, Problem, Prose, Sheet, Text

PARAMETER_TEXTS = Catalogue.beside(__file__)

# The direction in which each limit lies from the mean.
SIGNS = {"lower": -1, "upper": 1}


class Limited(Inputs):
    label: Prose | None = None
    lower: AnyQuantity | None = None
    upper: AnyQuantity | None = None

    @property
    def limits(self) -> dict[str, Number]:
        """Those that are given, under "lower" and "upper"."""
        return {side: getattr(self, side) for side in self.stated(*SIGNS)}

    @property
    def limits_si(self) -> dict[str, float]:
        return {side: limit.si for side, limit in self.limits.items()}

    @property
    def limit(self) -> Number:
        """The limit in whose unit the results are given."""
        return next(iter(self.limits.values()))

    def check(self) -> Iterator[Problem]:
        if not self.limits:
            yield Problem(self.place, PARAMETER_TEXTS.error("no-limit"))
        if not (self.lower and self.upper):
            return
        if self.lower.unit.dimension == self.upper.unit.dimension and self.lower.si >= self.upper.si:
            crossed = PARAMETER_TEXTS.error("limits-crossed", upper=self.upper.typed, lower=self.lower.typed)
            yield self.problem("upper", crossed)

    def open_part(self, sheet: Sheet, name: str, number: int) -> Sheet:
        """Open the parameter's section of the report, and give the view in which its steps are `NAME.step`."""
        label = Text.of(self.label or name)
        sheet.section("parameter", number=number, label=label)
        return sheet.part(name, label, str(number))


def label_of(part: Sheet) -> Text:
    assert part.label
    return part.label
