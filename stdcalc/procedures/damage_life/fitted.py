"""The damage process fitted to measured wear paths."""

import math
from dataclasses import dataclass

from stdcalc.extension import EXTENSION, ONE, Number, Sheet, Unit, Value, in_force
from stdcalc.extension.functions import maximum, sqrt
from stdcalc.models.damage.choice import Choice, Question, choose
from stdcalc.models.damage.fit import EXTRA_TERMS, Form
from stdcalc.models.damage.law import Correlation, DamageLaw
from stdcalc.models.damage.likelihood import PathFit, Terms, fitted_law, start_variance, starts
from stdcalc.procedures.damage_life import comparison
from stdcalc.procedures.damage_life.inputs import CORRELATION_KEYS, TEXTS, DamageLife
from stdcalc.procedures.damage_life.path_notices import give_notices
from stdcalc.procedures.damage_life.paths_table import Measurements, read_paths
from stdcalc.procedures.damage_life.process import Process, distance_to_threshold, stated_deviation, unless_neutral
from stdcalc.procedures.damage_life.stated import stated_parameters, stated_term


@dataclass(frozen=True)
class FittedPaths:
    """`law` is the law of `process` on the scale of `Paths.damage`, which the models of paths work in."""

    data: Measurements
    question: Question
    choice: Choice
    law: DamageLaw
    process: Process
    table: Value
    threshold: Value

    @property
    def fit(self) -> PathFit:
        return self.choice.chosen


def fit_paths(sheet: Sheet, inputs: DamageLife, block: Value) -> FittedPaths:
    assert inputs.threshold
    data = read_paths(inputs)
    question = _question(inputs, data)
    choice = choose(data.paths, question)
    if not math.isfinite(choice.chosen.log_likelihood):
        raise (inputs.correlation.model if inputs.correlation else data.given).refusal(TEXTS.error("too-smooth"))
    law = fitted_law(data.paths, choice.chosen, question.start_sd)
    if law.mean <= 0 or law.limit <= 0:
        raise data.given.refusal(TEXTS.error("fit-moves-away"))

    table = sheet.read(data.given)
    threshold = sheet.read(inputs.threshold, data.unit)
    model = _write_model(sheet, inputs, choice, table)
    process = _FitWriter(sheet, inputs, data, choice.chosen, table, block, model).process(threshold)
    give_notices(sheet, data, choice)
    return FittedPaths(data, question, choice, law, process, table, threshold)


def _question(inputs: DamageLife, data: Measurements) -> Question:
    named = inputs.named_correlation
    is_auto = named is None
    correlation = named.stated_correlation if named else Correlation()
    free = named.free_parameters if named else ()
    if not in_force("wear-terms"):
        return Question(Form(Terms(correlation), free), is_auto, by_test=(), start_sd=0.0, is_exhaustive=True)

    def in_column_unit(deviation: Number | None) -> float | None:
        return None if deviation is None else float(deviation.si / data.unit.factor)

    terms = Terms(
        correlation,
        time_power=float(inputs.time_power.si) if inputs.time_power else 1.0,
        value_power=float(inputs.value_power.si) if inputs.value_power else 1.0,
    )
    by_test = [term for term in EXTRA_TERMS if not inputs.stated(term)]
    if "value_power" in by_test and (data.unit.offset or not data.paths.is_positive):
        by_test.remove("value_power")
    form = Form(terms, free, gauge_sd=in_column_unit(inputs.gauge_sd) or 0.0)
    return Question(form, is_auto, tuple(by_test), in_column_unit(inputs.start_sd))


def _write_model(sheet: Sheet, inputs: DamageLife, choice: Choice, table: Value) -> Value:
    """The comparisons that chose the model, and the choice."""
    if inputs.named_correlation:
        method = "stated-model"
        reason = sheet.read(inputs.named_correlation.model)
    else:
        method = "best-aic"
        reason = comparison.write_candidates(sheet, "candidates", choice.candidates, table)
    comparison.write_term_tests(sheet, choice, table)
    if choice.candidates_with_terms:
        reason = comparison.write_candidates(sheet, "candidates_with_terms", choice.candidates_with_terms, table)
        method = "best-aic-with-terms"
    correlation = choice.chosen.terms.correlation
    title = sheet.text(f"word.{comparison.model_name(correlation, choice.chosen.free)}")
    return sheet.computed("model", correlation.model, EXTENSION, method, [reason], shown=title)


class _FitWriter:
    """Writes a fit as steps. Under a power of the readings the damage is a plain number."""

    def __init__(
        self,
        sheet: Sheet,
        inputs: DamageLife,
        data: Measurements,
        fit: PathFit,
        table: Value,
        block: Value,
        model: Value,
    ) -> None:
        self._sheet = sheet
        self._inputs = inputs
        self._data = data
        self._fit = fit
        self._table = table
        self._block = block
        self._uses = [table, block, model]
        power = fit.terms.value_power
        self._unit = data.unit.difference if power == 1 else ONE
        # From the scale of `Paths.damage` to SI units.
        self._scale = self._unit.factor if power == 1 else data.paths.start ** (power - 1)

    def process(self, threshold: Value) -> Process:
        sheet = self._sheet
        fit = self._fit
        paths = self._data.paths
        origin = self._origin()
        time_power = unless_neutral(self._power("time_power"), 1)
        value_power = unless_neutral(self._power("value_power"), 1)
        start = self._start()
        limit = distance_to_threshold(sheet, start, threshold, value_power)

        method = sheet.text("method.maximum-likelihood", count=paths.count, units=paths.units)
        mean = sheet.computed("mean_per_block", fit.mean * self._scale, EXTENSION, method, self._uses, self._unit)
        sheet.checks.estimate(mean)
        sd = self._estimate("sd_per_block", fit.sd * self._scale, self._unit)
        parameters = stated_parameters(sheet, self._inputs)
        for key in fit.free:
            if key in CORRELATION_KEYS:
                parameters[key] = self._estimate(key, getattr(fit.terms.correlation, key))
        start_sd = self._start_sd(start, value_power) if in_force("wear-terms") else None
        uses = [self._table, mean, sd, *parameters.values()]
        sheet.computed("log_likelihood", fit.log_likelihood, EXTENSION, "likelihood", uses)
        model = fit.terms.correlation.model
        return Process(self._block, limit, mean, sd, model, parameters, unless_neutral(start_sd, 0), time_power, origin)

    def _estimate(self, key: str, si: float, unit: Unit = ONE, method: str = "same-fit") -> Value:
        value = self._sheet.computed(key, si, EXTENSION, method, self._uses, unit)
        self._sheet.checks.estimate(value)
        return value

    def _method_of(self, term: str) -> str:
        return "term-by-test" if term in self._fit.free else "term-not-needed"

    def _origin(self) -> Value | None:
        if self._inputs.running_in is None:
            return None
        block = self._block
        uses = [self._table, self._sheet.read(self._inputs.running_in, block.unit)]
        return self._sheet.computed("origin", self._data.paths.origin * block.si, EXTENSION, "origin", uses, block.unit)

    def _power(self, key: str) -> Value | None:
        if not in_force("wear-terms"):
            return None
        stated = stated_term(self._sheet, self._inputs, key)
        if stated is not None:
            return stated
        return self._estimate(key, getattr(self._fit.terms, key), method=self._method_of(key))

    def _start(self) -> Value:
        data = self._data
        terms = self._fit.terms
        uses = [self._table]
        if self._inputs.initial_value and data.uses_initial_value:
            uses.append(self._sheet.read(self._inputs.initial_value, data.unit))
        reading = data.paths.start
        if terms.value_power != 1 or data.paths.origin:
            reading = float(data.paths.reading(starts(data.paths, terms, self._fit.mean).mean(), terms.value_power))
        method = "start-after-running-in" if data.paths.origin else "start"
        start = self._sheet.computed("start", data.unit.to_si(reading), EXTENSION, method, uses, data.unit)
        self._sheet.checks.estimate(start)
        return start

    def _gauge_sd(self, start: Value, value_power: Value | None) -> Value:
        sheet = self._sheet
        stated = self._inputs.gauge_sd
        if stated is None:
            return self._estimate("gauge_sd", self._fit.gauge_sd * self._scale, self._unit, self._method_of("gauge_sd"))
        if stated.si == 0:
            return sheet.computed("gauge_sd", 0.0, EXTENSION, "stated-model", [sheet.read(stated)], self._unit)
        return stated_deviation(sheet, "gauge_sd", sheet.read(stated), start, value_power)

    def _start_sd(self, start: Value, value_power: Value | None) -> Value:
        """Writes the gauge's noise too, which the first readings hold."""
        sheet = self._sheet
        gauge_sd = self._gauge_sd(start, value_power)
        if self._inputs.start_sd:
            return stated_deviation(sheet, "start_sd", sheet.read(self._inputs.start_sd), start, value_power)
        scatter = math.sqrt(start_variance(self._data.paths, self._fit)) * self._scale
        first = self._estimate("first_readings_sd", scatter, self._unit, "first-readings")
        if gauge_sd.si == 0:
            formula = first
        elif gauge_sd.si < first.si:
            formula = sqrt(first**2 - gauge_sd**2)
        else:
            formula = maximum(first - gauge_sd, 0)
        return sheet.step("start_sd", formula, EXTENSION, self._unit)
