"""Comparing two sentences: their words, and their numbers in order."""

import re
from decimal import Decimal

from stdcalc.messages import LANGUAGES, Text
from stdcalc.messages.numbers import SPACE, SUPERSCRIPTS

_NUMBER = re.compile(rf"([0-9]{{1,30}}(?:{SPACE}[0-9]{{3}})*(?:[.,][0-9]+)?(?:·10⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{{1,7}})?)")
_TO_PLAIN = str.maketrans(SUPERSCRIPTS + ",", "0123456789-+.", SPACE)
# Page one rounds a large whole number to four digits, and pads it with zeros.
_PADDED_FROM = 10_000
_PADDING = Decimal("1e-3")
_DIGITS_THAT_MAY_WAVER = 4
_LEAST_DIGITS = 3


def same_words(one: Text, other: Text) -> bool:
    return all(_words(one.say(language)) == _words(other.say(language)) for language in LANGUAGES)


def same_numbers(one: Text, other: Text) -> bool:
    """Whether each number could be the other text's number in that place, rounded otherwise."""
    for language in LANGUAGES:
        ones = _numbers(one.say(language))
        others = _numbers(other.say(language))
        if len(ones) != len(others) or not all(map(_are_roundings_of_one_value, ones, others)):
            return False
    return True


def same_but_for_last_digits(one: str, other: str) -> bool:
    """Two machines may round a number of four or more digits the other way."""
    return _words(one) == _words(other) and all(map(_differ_by_last_digit, _numbers(one), _numbers(other)))


def _words(sentence: str) -> list[str]:
    return _NUMBER.split(sentence)[::2]


def _numbers(sentence: str) -> list[Decimal]:
    return [Decimal(found.replace("·10", "e").translate(_TO_PLAIN)) for found in _NUMBER.findall(sentence)]


def _last_place(number: Decimal) -> Decimal:
    return Decimal((0, (1,), int(number.as_tuple().exponent)))


def _digits(number: Decimal) -> int:
    return len(number.as_tuple().digits)


def _distance(one: Decimal, other: Decimal) -> Decimal:
    # Far-apart powers of ten would overflow the subtraction.
    if max(abs(one.adjusted()), abs(other.adjusted())) > 10**5:
        return Decimal("Infinity")
    return abs(one - other)


def _differ_by_last_digit(one: Decimal, other: Decimal) -> bool:
    if one == other:
        return True
    if min(_digits(one), _digits(other)) < _DIGITS_THAT_MAY_WAVER:
        return False
    return _distance(one, other) <= min(_last_place(one), _last_place(other))


def _are_roundings_of_one_value(one: Decimal, other: Decimal) -> bool:
    if one == other:
        return True
    distance = _distance(one, other)
    if distance.is_finite() and min(one, other) >= _PADDED_FROM and distance <= _PADDING * min(one, other):
        return True
    return distance <= max(_rounding_step(one), _rounding_step(other))


def _rounding_step(number: Decimal) -> Decimal:
    """Trailing zeros are not printed, so 42 stands for 42.0."""
    if not number:
        return number
    return min(_last_place(number), Decimal((0, (1,), number.adjusted() + 1 - _LEAST_DIGITS)))
