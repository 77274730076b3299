"""The scatter of an input: a shape with its deviations, or a named production law."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Annotated, cast, get_args

from stdcalc.case.fields import one_of
from stdcalc.case.folder import Folder
from stdcalc.case.model import Inputs, Reader, Reading, default, require_valid, unknown_key
from stdcalc.case.nodes import Keys, Node, Scalar, described, parse, scalar
from stdcalc.errors import CaseError, Problem, UnplacedError, quoted, refusal
from stdcalc.given import Scatter, ScatterShape, Word
from stdcalc.units import ONE, PERCENT, Amount, kind_of, parse_amount, parse_unit
from stdcalc.units.numbers import normalise

SCATTER_KEYS = ("scatter", "tolerance", "min", "max", "sd", "shift", "size")
_SHAPES = get_args(ScatterShape)


class _Percentage(Reader):
    def wanted(self) -> str:
        return "a percentage of the nominal, such as 0.06 %"

    def read(self, node: Node, reading: Reading) -> float:
        amount = parse_amount(self.text_of(node), reading.language)
        if amount.unit != PERCENT:
            raise UnplacedError(f"found {quoted(node)}; needed is {self.wanted()}")
        return amount.si


Percentage = Annotated[float, _Percentage()]


class ProductionLaw(Inputs):
    """The relative deviation from the nominal. A slope is per millimetre of the size."""

    law: Annotated[Word, one_of("normal", "uniform")]
    mean: Percentage = default("0 %")
    mean_slope: Percentage = default("0 %")
    sd: Percentage | None = None
    sd_slope: Percentage = default("0 %")
    min: Percentage | None = None
    max: Percentage | None = None

    def check(self) -> Iterator[Problem]:
        if self.law.word == "normal":
            yield from self.needs("sd", reason="for a normal law")
            yield from self.forbids("min", "max", reason="with a normal law")
            return
        yield from self.needs("min", "max", reason="for a uniform law")
        if self.sd or self.mean or self.mean_slope or self.sd_slope:
            yield Problem(self.place, "a uniform law takes only min and max")
        if self.min is not None and self.max is not None and self.min >= self.max:
            yield self.problem("max", "must be above min")


@cache
def built_in_laws() -> dict[str, ProductionLaw]:
    file = Path(__file__).with_name("scatter_laws.yaml")
    laws, _ = parse(file.read_text("utf-8"), file.name)
    assert isinstance(laws, Keys)
    reading = Reading(Folder(None), lambda _: Inputs)
    return {str(name): require_valid(ProductionLaw, law, reading) for name, law in laws.items()}


def split_scatter(node: Keys) -> tuple[Keys, Keys | None]:
    """The keys that give the value, and those that give its law."""
    value, law = Keys(), Keys()
    value.place = law.place = node.place
    known = ("nominal", "value", "source", *SCATTER_KEYS)
    for key, item in node.items():
        if key not in known:
            raise CaseError(unknown_key(key, item, known))
        if key in ("nominal", "value") and value.find("value") is not None:
            raise refusal(key.place, "'nominal' and 'value' mean the same; keep one")
        (law if key in SCATTER_KEYS else value)[scalar("value", key.place) if key == "nominal" else key] = item
    if value.find("value") is None:
        raise UnplacedError("'nominal' is missing; write {nominal: 3 mm, scatter: uniform, tolerance: 0.1 mm}")
    return value, law or None


def read_scatter(keys: Keys, nominal: Amount, reading: Reading) -> Scatter:
    name = keys.find("scatter")
    if not isinstance(name, Scalar):
        raise UnplacedError(f"'scatter' must name the law: {', '.join(_SHAPES)} or a production law")
    laws = built_in_laws() | dict(reading.scatter_laws)
    word = normalise(name)
    if word.casefold() in _SHAPES:
        return _Deviations(keys, nominal, reading).shaped(cast(ScatterShape, word.casefold()))
    if word not in laws:
        # No guess: h9 is a shaft's fit and H9 a hole's.
        raise refusal(name.place, f"unknown law {quoted(name)}; use one of: {', '.join([*_SHAPES, *laws])}")
    return _Deviations(keys, nominal, reading).named(word, laws[word], built_in=word not in reading.scatter_laws)


class _Deviations:
    def __init__(self, keys: Keys, nominal: Amount, reading: Reading) -> None:
        self.keys, self.nominal, self.language = keys, nominal, reading.language

    def _only(self, *allowed: str) -> None:
        for key in self.keys:
            if key not in ("scatter", *allowed):
                raise refusal(key.place, f"does not go with this law, which takes {', '.join(allowed)}")

    def _amount(self, key: str) -> tuple[Amount, Scalar]:
        node = self.keys.find(key)
        if node is None:
            raise UnplacedError(f"'{key}' is missing; this law needs it")
        if not isinstance(node, Scalar):
            raise refusal(node.place, f"found {described(node)}; needed is a number")
        try:
            return parse_amount(node.removeprefix("±") if key == "tolerance" else node, self.language), node
        except UnplacedError as error:
            raise refusal(node.place, str(error)) from None

    def _deviation(self, key: str, *, positive: bool = False) -> float:
        amount, node = self._amount(key)
        unit = self.nominal.unit
        if positive and amount.si_difference <= 0:
            raise refusal(node.place, f"found {quoted(node)}; it must be above 0")
        if amount.unit == PERCENT:
            if unit == PERCENT or unit.offset or self.nominal.written.gauge or not self.nominal.si:
                cure = "as a plain fraction, such as 0.01" if unit == PERCENT else "in units"
                raise refusal(node.place, f"a percentage of this nominal is ambiguous; give the deviation {cure}")
            return amount.si * abs(self.nominal.si)
        if amount.unit.dimension != unit.dimension or (amount.unit == ONE and unit not in (ONE, PERCENT)):
            raise refusal(
                node.place,
                f"found {quoted(node)}; needed is a percentage or a deviation such as {f'0.1 {unit}'.strip()}",
            )
        return amount.si_difference

    def shaped(self, shape: ScatterShape) -> Scatter:
        centre = self.nominal.si + (self._deviation("shift") if self.keys.find("shift") is not None else 0)
        if shape in ("normal", "lognormal"):
            self._only("sd", "shift")
            if shape == "lognormal" and centre <= 0:
                raise UnplacedError("a lognormal law needs a positive mean")
            return Scatter(shape, centre, sd=self._deviation("sd", positive=True))
        if self.keys.find("min") is None and self.keys.find("max") is None:
            self._only("tolerance", "shift")
            half = self._deviation("tolerance", positive=True)
            return Scatter(shape, centre, low=centre - half, high=centre + half)
        self._only("min", "max", "shift")
        low, high = self._deviation("min"), self._deviation("max")
        if low >= high:
            raise UnplacedError("'min' must be below 'max'")
        if self._look_like_extremes(low, high):
            raise UnplacedError(
                "'min' and 'max' look like the extreme values, but they are deviations from the nominal; "
                "write them as in min: -0.1 mm, max: 0.1 mm; a wide range in %, and a temperature's in K"
            )
        if shape == "triangular" and not low <= 0 <= high:
            raise UnplacedError("a triangular law peaks at the nominal, so 'min' must be ≤ 0 and 'max' ≥ 0")
        return Scatter(shape, centre, low=centre + low, high=centre + high)

    def _look_like_extremes(self, low: float, high: float) -> bool:
        nominal = self.nominal.si_difference
        if not nominal or not low <= nominal <= high:
            return False
        written = self._amount("max")[0].written
        if self.nominal.unit.offset:
            return bool(written.unit.offset)
        return written.gauge or (low * high >= 0 and (written.unit != PERCENT or self.nominal.unit == PERCENT))

    def named(self, name: str, law: ProductionLaw, *, built_in: bool) -> Scatter:
        self._only("size")
        nominal = self.nominal.si
        if nominal <= 0 or self.nominal.unit.offset:
            raise UnplacedError(
                "a production law is relative, so it needs a positive nominal on a scale that starts at 0"
            )
        if law.min is not None and law.max is not None:
            low, high = nominal * (1 + law.min), nominal * (1 + law.max)
            return Scatter("uniform", nominal, low=low, high=high, name=name, built_in=built_in)
        size = self._size(name) if law.mean_slope or law.sd_slope else 0.0
        sd = (law.sd or 0) + law.sd_slope * size
        if sd <= 0:
            raise UnplacedError(
                f"at size {size:g} the law {name} gives a deviation of {100 * sd:.3g} %, so the size is outside what "
                "was measured; give 'scatter: normal' with your own sd"
            )
        mean = nominal * (1 + law.mean + law.mean_slope * size)
        return Scatter("normal", mean, sd=nominal * sd, name=name, built_in=built_in)

    def _size(self, name: str) -> float:
        """X of the law: millimetres, or grams where the case says so."""
        millimetre = parse_unit("mm")
        if self.keys.find("size") is None:
            if self.nominal.unit.dimension != millimetre.dimension:
                raise UnplacedError(f"the law {name} depends on a size; add 'size:' in mm (or g)")
            return millimetre.from_si(self.nominal.si)
        size, node = self._amount("size")
        for unit in (millimetre, parse_unit("g"), ONE):
            if size.unit.dimension == unit.dimension and size.si > 0:
                return unit.from_si(size.si)
        raise refusal(
            node.place, f"found {quoted(node)}, {kind_of(size.unit.dimension)}; needed is a positive size in mm or g"
        )
