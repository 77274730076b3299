"""The choice of a law and its fit: to all the failures, or to those of each mode."""

import math
import re
from dataclasses import dataclass, field, replace

import numpy as np

from stdcalc.extension import EXTENSION, Cause, Sheet, Text, Unit, Value, in_force, quoted, refusal
from stdcalc.extension.functions import constant
from stdcalc.models.life.estimates import FreeShape, KnownShape, OneLaw, plausible
from stdcalc.models.life.fit import SKETCH_CELLS, Fit, Sample
from stdcalc.models.life.records import Records
from stdcalc.procedures.common.life.formulas import LAWS
from stdcalc.procedures.life_data.inputs import TEXTS, LifeData
from stdcalc.procedures.life_data.register import Register

# A smaller lead in AIC does not tell two laws apart.
_CLOSE_AIC = 2
# Fine enough to give the plain bounds of release 0.1.0 to their last compared digit.
_RELEASED_SKETCH_CELLS = 4096
_RESERVED_PARTS = ("inputs", "variables", "fleet", "checks", "candidates")


@dataclass(frozen=True)
class Fitted:
    """One law on a sheet, or on the part of it that belongs to a mode. `name` is a key of `LAWS`.

    `free_fits` are those of the laws with a free shape that might be the best, whichever law the case asks for.
    """

    sheet: Sheet
    records: Records
    name: str
    chosen: Value
    scale: Value
    shape: Value
    estimate: OneLaw
    free_fits: list[Fit] = field(default_factory=list)
    log_likelihood: float = math.nan


@dataclass(frozen=True)
class Fitter:
    """`table` is the recorded input, and `unit` that of its times."""

    inputs: LifeData
    table: Value
    unit: Unit

    def fit(self, sheet: Sheet, records: Records) -> Fitted:
        free_fits = _free_fits(records, self.inputs.law.word)
        if self.inputs.has_known_shape:
            return self._with_known_shape(sheet, records, free_fits)
        self._refuse_too_few_failures(sheet, records)
        if self.inputs.law.word == "auto":
            chosen = self._best_law(sheet, records, free_fits)
            fits = plausible(free_fits)
        else:
            fits = [fit for fit in free_fits if fit.name == self.inputs.law.word]
            if not fits:
                raise self.inputs.law.refusal(self._naming_mode(sheet, self._why_no_maximum(free_fits)))
            chosen = self._stated_law(sheet)
        if in_force("life-bounds"):
            estimate = FreeShape(fits, self.inputs.confidence.si)
        else:
            estimate = FreeShape(fits[:1], self.inputs.confidence.si, modified=False)

        best = fits[0]
        uses = [self.table, chosen]
        scale = sheet.computed("scale", best.law.scale, EXTENSION, "newton", uses, self.unit)
        shape = sheet.computed("shape", best.law.shape, EXTENSION, "same-fit", uses, named=f"shape-{best.name}")
        sheet.checks.estimate(shape)
        self._write_likelihood(sheet, records, best.log_likelihood, [scale, shape])
        return Fitted(sheet, records, best.name, chosen, scale, shape, estimate, free_fits, best.log_likelihood)

    def _with_known_shape(self, sheet: Sheet, records: Records, free_fits: list[Fit]) -> Fitted:
        chosen = self._stated_law(sheet)
        name = self.inputs.law.word if self.inputs.shape else "weibull"
        stated = sheet.read(self.inputs.shape, named=f"shape-{name}") if self.inputs.shape else constant(1)
        shape = sheet.step("shape", stated, EXTENSION, named=f"shape-{name}")
        estimate = KnownShape(name, shape.si, records, self.inputs.confidence.si)
        if estimate.law is None and records.failures > 0:
            raise refusal(self.inputs.records.place, self._naming_mode(sheet, TEXTS.error("no-maximum-at-known-shape")))
        if estimate.law is None:
            scale = sheet.absent("scale", EXTENSION, self.unit)
            return Fitted(sheet, records, name, chosen, scale, shape, estimate)

        has_closed_form = name == "weibull" and not records.is_interval.any()
        method = sheet.text("method.weibull-scale" if has_closed_form else "method.known-shape-scale")
        scale = sheet.computed("scale", estimate.law.scale, EXTENSION, method, [self.table, shape], self.unit)
        self._write_likelihood(sheet, records, estimate.log_likelihood, [scale, shape])
        return Fitted(sheet, records, name, chosen, scale, shape, estimate, free_fits, estimate.log_likelihood)

    def _stated_law(self, sheet: Sheet) -> Value:
        law = self.inputs.law
        return sheet.computed("law", law.word, EXTENSION, "stated-law", [sheet.read(law)], shown=law_title(law.word))

    def _best_law(self, sheet: Sheet, records: Records, free_fits: list[Fit]) -> Value:
        if not free_fits:
            raise refusal(self.inputs.records.place, self._naming_mode(sheet, self._why_no_maximum(free_fits)))
        names = [fit.name for fit in free_fits]
        if unbounded := [name for name in LAWS if name not in names]:
            sheet.notice("no-finite-estimate", laws=[law_title(name) for name in unbounded])

        part = sheet.part("candidates", sheet.label)
        asked = [sheet.read(self.inputs.law)]
        titles = tuple(map(law_title, names))
        candidates = part.computed("law", list(names), EXTENSION, "candidates", asked, shown=titles, named="candidates")
        rows = part.over(candidates)
        values = np.array([self._in_table_unit(records, fit.log_likelihood) for fit in free_fits])
        likelihoods = rows.computed("log_likelihood", values, EXTENSION, "likelihood", [self.table])
        aic = rows.step("aic", 2 * constant(2) - 2 * likelihoods, EXTENSION)
        scales = sheet.exhibits.column("fitted-scale", np.array([fit.law.scale for fit in free_fits]), self.unit)
        shapes = sheet.exhibits.column("fitted-shape", np.array([fit.law.shape for fit in free_fits]))
        sheet.exhibits.table("candidates", [candidates, scales, replace(shapes, name="shape"), likelihoods, aic])

        rivals = [name for name, value in zip(names[1:], aic.si[1:], strict=True) if value - aic.si[0] < _CLOSE_AIC]
        if rivals:
            sheet.notice("laws-fit-alike", laws=[law_title(name) for name in rivals])
        return sheet.computed("law", names[0], EXTENSION, "best-aic", [aic], shown=titles[0])

    def _write_likelihood(self, sheet: Sheet, records: Records, in_si: float, parameters: list[Value]) -> None:
        value = self._in_table_unit(records, in_si)
        sheet.computed("log_likelihood", value, EXTENSION, "likelihood", [self.table, *parameters])

    def _in_table_unit(self, records: Records, log_likelihood: float) -> float:
        """Each exact failure brings a density, which is per unit of time."""
        return log_likelihood + float(np.sum(records.count * records.is_exact_failure)) * math.log(self.unit.factor)

    def _refuse_too_few_failures(self, sheet: Sheet, records: Records) -> None:
        if records.failures == 0:
            raise refusal(self.inputs.records.place, TEXTS.error("no-failure"))
        if not records.can_show_a_shape:
            raise refusal(self.inputs.records.place, self._naming_mode(sheet, TEXTS.error("one-failure-time")))

    def _why_no_maximum(self, free_fits: list[Fit]) -> Cause:
        if not free_fits:
            return TEXTS.error("no-law-has-a-maximum")
        others = ", ".join(fit.name for fit in free_fits)
        return TEXTS.error("no-finite-maximum", law=self.inputs.law.word, others=others)

    @staticmethod
    def _naming_mode(sheet: Sheet, cause: Cause) -> Cause:
        return TEXTS.error("of-mode", mode=sheet.label, cause=cause) if sheet.label else cause


def _free_fits(records: Records, asked: str) -> list[Fit]:
    """Best first. Beside a stated law, only those that might rival it are needed."""
    if not records.can_show_a_shape:
        return []
    sample = Sample(records, SKETCH_CELLS if in_force("life-bounds") else _RELEASED_SKETCH_CELLS)
    names = [name for name in LAWS if asked in ("auto", name) or not sample.is_far_behind(name)]
    fits = [fit for name in names if (fit := sample.fit(name))]
    return sorted(fits, key=lambda fit: -fit.log_likelihood)


def law_title(name: str) -> Text:
    return TEXTS.text(f"word.{name}")


def fit_modes(sheet: Sheet, fitter: Fitter, register: Register) -> list[Fitted]:
    """In each fit, the units that failed by another mode count as running."""
    modes = register.modes
    records = register.records
    assert modes is not None
    if records.failures == 0:
        raise fitter.inputs.by_mode.refusal(TEXTS.error("modes-without-failures"))
    if records.is_interval.any():
        sheet.assume("other-modes-mid-interval")
    sheet.assume("independent-modes")
    # Read here, so that the report does not list them as inputs of the first mode.
    sheet.read(fitter.inputs.law)
    if fitter.inputs.shape:
        sheet.read(fitter.inputs.shape, named=f"shape-{fitter.inputs.law.word}")
    fitted = []
    taken = set(_RESERVED_PARTS)
    for code in np.unique(modes.codes[records.failed]):
        title = modes.names[code]
        name = re.sub(r"[^\w-]+", "_", title).strip("_") or "mode"
        while name in taken:
            name += "_"
        taken.add(name)
        own = records.failing_only(modes.codes == code)
        sheet.section("mode", mode=quoted(title))
        part = sheet.part(name, Text.of(title))
        part.computed("failures", int(own.failures), EXTENSION, "counted", [fitter.table])
        fitted.append(fitter.fit(part, own))
    return fitted
