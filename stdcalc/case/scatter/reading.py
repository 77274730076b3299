"""From the keys beside an input's nominal to its law in SI units."""

import math
from typing import cast, get_args

from stdcalc.case.model import Reading, unknown_key
from stdcalc.case.nodes import Keys, Scalar, described, keys_at, scalar
from stdcalc.case.scatter.production import TEXTS, ProductionLaw, built_in_laws
from stdcalc.errors import CaseError, UnplacedError, quoted, refusal
from stdcalc.stated import Scatter, ScatterShape
from stdcalc.units import ONE, PERCENT, Amount, kind_of, parse_amount, parse_unit
from stdcalc.units.numbers import normalise

SCATTER_KEYS = ("scatter", "tolerance", "min", "max", "sd", "shift", "size")

_SHAPES = get_args(ScatterShape)
# A cut that keeps only what lies beyond this many deviations describes no production.
_FARTHEST_CUT = 5
# The coefficients of variation for which a Weibull law's shape is found.
_WEIBULL_VARIATION = (1e-6, 10)


def split_scatter(node: Keys) -> tuple[Keys, Keys | None]:
    """The keys that give the value, and those that give its law."""
    value = keys_at(node.place, {})
    law = keys_at(node.place, {})
    known = ("nominal", "value", "source", *SCATTER_KEYS)
    for key, item in node.items():
        if key not in known:
            raise CaseError(unknown_key(key, item, known))
        if key in SCATTER_KEYS:
            law[key] = item
        elif key == "source":
            value[key] = item
        elif value.find("value") is None:
            value[scalar("value", key.place)] = item
        else:
            raise refusal(key.place, TEXTS.error("nominal-and-value"))
    if value.find("value") is None:
        raise UnplacedError(TEXTS.error("nominal-missing"))
    return value, law or None


def read_scatter(keys: Keys, nominal: Amount, reading: Reading) -> Scatter:
    name = keys.find("scatter")
    if not isinstance(name, Scalar):
        raise UnplacedError(TEXTS.error("law-not-named", shapes=", ".join(_SHAPES)))
    word = normalise(name)
    reader = _LawReader(keys, nominal, reading.language)
    if word.casefold() in _SHAPES:
        return reader.shaped(cast(ScatterShape, word.casefold()))
    laws = built_in_laws() | dict(reading.scatter_laws)
    if word not in laws:
        # No guess: h9 is a shaft's fit and H9 a hole's.
        raise refusal(name.place, TEXTS.error("unknown-law", name=quoted(name), laws=", ".join([*_SHAPES, *laws])))
    return reader.named(word, laws[word], built_in=word not in reading.scatter_laws)


class _LawReader:
    def __init__(self, keys: Keys, nominal: Amount, language: str) -> None:
        self.keys = keys
        self.nominal = nominal
        self.language = language

    def shaped(self, shape: ScatterShape) -> Scatter:
        centre = self.nominal.si + (self._deviation("shift") if self._has("shift") else 0)
        if shape in ("uniform", "triangular"):
            return self._between_ends(shape, centre)
        if shape == "normal":
            return self._normal(centre)
        self._takes_only("sd", "shift")
        if shape in ("lognormal", "weibull") and centre <= 0:
            raise UnplacedError(TEXTS.error("mean-not-positive", law=shape))
        sd = self._deviation("sd", positive=True)
        least, most = _WEIBULL_VARIATION
        if shape == "weibull" and not least <= sd / centre <= most:
            raise UnplacedError(TEXTS.error("weibull-variation", least=least, most=most))
        return Scatter(shape, centre, sd=sd)

    def _normal(self, centre: float) -> Scatter:
        """Parts beyond `min` and `max` are sorted out. Those are counted from the nominal, which a shift leaves."""
        self._takes_only("sd", "shift", "min", "max")
        sd = self._deviation("sd", positive=True)
        below, above = self._ends(required=False)
        low = self.nominal.si + below
        high = self.nominal.si + above
        if low > centre + _FARTHEST_CUT * sd or high < centre - _FARTHEST_CUT * sd:
            raise UnplacedError(TEXTS.error("cut-leaves-nothing"))
        return Scatter("normal", centre, sd=sd, low=low, high=high)

    def _between_ends(self, shape: ScatterShape, centre: float) -> Scatter:
        if not self._has("min") and not self._has("max"):
            self._takes_only("tolerance", "shift")
            half_width = self._deviation("tolerance", positive=True)
            return Scatter(shape, centre, low=centre - half_width, high=centre + half_width)
        self._takes_only("min", "max", "shift")
        below, above = self._ends(required=True)
        if shape == "triangular" and not below <= 0 <= above:
            raise UnplacedError(TEXTS.error("triangle-misses-nominal"))
        return Scatter(shape, centre, low=centre + below, high=centre + above)

    def _ends(self, *, required: bool) -> tuple[float, float]:
        """`min` and `max` as deviations from the nominal; infinite where one is left out."""
        below = self._deviation("min") if required or self._has("min") else -math.inf
        above = self._deviation("max") if required or self._has("max") else math.inf
        if below >= above:
            raise UnplacedError(TEXTS.error("ends-reversed"))
        if self._look_like_extreme_values(below, above):
            raise UnplacedError(TEXTS.error("ends-are-deviations"))
        return below, above

    def _look_like_extreme_values(self, below: float, above: float) -> bool:
        """As in `nominal: 20 mm, min: 19.9 mm, max: 20.1 mm`, where the ends enclose the nominal itself."""
        nominal = self.nominal.si_difference
        stated = [key for key in ("min", "max") if self._has(key)]
        if not stated or not nominal or not below <= nominal <= above:
            return False
        written = self._amount(stated[-1]).written
        if self.nominal.unit.offset:
            return bool(written.unit.offset)
        if written.gauge:
            return True
        is_relative = written.unit == PERCENT and self.nominal.unit != PERCENT
        ends = [end for end in (below, above) if math.isfinite(end)]
        return not is_relative and all(end * nominal >= 0 for end in ends)

    def named(self, name: str, law: ProductionLaw, *, built_in: bool) -> Scatter:
        self._takes_only("size")
        nominal = self.nominal.si
        if nominal <= 0 or self.nominal.unit.offset:
            raise UnplacedError(TEXTS.error("law-is-relative"))
        length = self._length()
        if law.min is not None and law.max is not None:
            low = nominal * (1 + law.min)
            high = nominal * (1 + law.max)
            return Scatter("uniform", (low + high) / 2, low=low, high=high, name=name, built_in=built_in, size=length)
        size = self._size(name) if law.mean_slope or law.sd_slope else 0.0
        relative_sd = (law.sd or 0) + law.sd_slope * size
        if relative_sd <= 0:
            raise UnplacedError(TEXTS.error("size-not-measured", size=size, law=name, percent=100 * relative_sd))
        mean = nominal * (1 + law.mean + law.mean_slope * size)
        return Scatter("normal", mean, sd=nominal * relative_sd, name=name, built_in=built_in, size=length)

    def _length(self) -> float | None:
        """The length, in metres, that the law is taken at: `size`, or else the input itself."""
        amount = self._amount("size") if self._has("size") else self.nominal
        millimetre = parse_unit("mm")
        if amount.unit.dimension == millimetre.dimension:
            return amount.si
        return millimetre.to_si(amount.si) if self._has("size") and amount.unit == ONE else None

    def _size(self, name: str) -> float:
        """X of the law: millimetres, or grams where the case says so."""
        millimetre = parse_unit("mm")
        if not self._has("size"):
            if self.nominal.unit.dimension != millimetre.dimension:
                raise UnplacedError(TEXTS.error("size-missing", law=name))
            return millimetre.from_si(self.nominal.si)
        size = self._amount("size")
        for unit in (millimetre, parse_unit("g"), ONE):
            if size.unit.dimension == unit.dimension and size.si > 0:
                return unit.from_si(size.si)
        node = self._node("size")
        message = TEXTS.error("size-of-other-kind", found=quoted(node), kind=kind_of(size.unit.dimension))
        raise refusal(node.place, message)

    def _has(self, key: str) -> bool:
        return self.keys.find(key) is not None

    def _takes_only(self, *allowed: str) -> None:
        for key in self.keys:
            if key not in ("scatter", *allowed):
                raise refusal(key.place, TEXTS.error("key-of-other-law", keys=", ".join(allowed)))

    def _node(self, key: str) -> Scalar:
        node = self.keys.find(key)
        if node is None:
            raise UnplacedError(TEXTS.error("key-missing", key=key))
        if not isinstance(node, Scalar):
            raise refusal(node.place, TEXTS.error("not-a-number", found=described(node)))
        return node

    def _amount(self, key: str) -> Amount:
        node = self._node(key)
        try:
            return parse_amount(node.removeprefix("±") if key == "tolerance" else node, self.language)
        except UnplacedError as error:
            raise refusal(node.place, error) from None

    def _deviation(self, key: str, *, positive: bool = False) -> float:
        """In SI units. It is written in units, or as a percentage of the nominal."""
        node = self._node(key)
        amount = self._amount(key)
        unit = self.nominal.unit
        if positive and amount.si_difference <= 0:
            raise refusal(node.place, TEXTS.error("not-positive", found=quoted(node)))
        if amount.unit == PERCENT:
            if unit == PERCENT:
                raise refusal(node.place, TEXTS.error("percent-of-percent"))
            if unit.offset or self.nominal.written.gauge or not self.nominal.si:
                raise refusal(node.place, TEXTS.error("percent-is-ambiguous"))
            return amount.si * abs(self.nominal.si)
        if amount.unit.dimension != unit.dimension or (amount.unit == ONE and unit not in (ONE, PERCENT)):
            example = f"0.1 {unit}".strip()
            raise refusal(node.place, TEXTS.error("not-a-deviation", found=quoted(node), example=example))
        return amount.si_difference
