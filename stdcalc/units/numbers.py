"""Numbers as people type them."""

import math
import re
from decimal import Decimal

from stdcalc.errors import UnplacedError, quoted
from stdcalc.messages.numbers import SUPERSCRIPTS

_PLAIN = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u200a\u202f\t", " ")
    | dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | dict.fromkeys("·⋅•∙×", "*")
    | {"μ": "µ", "\u2126": "Ω", "º": "°", "˚": "°", "℃": "°C"}
)
_SUPERSCRIPT_RUN = re.compile(f"[{SUPERSCRIPTS}]+")
_FROM_SUPERSCRIPT = str.maketrans(SUPERSCRIPTS, "0123456789-+")
_QUOTES = "\"'“”„«»‘’"

_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?
        (?: 10\^(?P<power>[-+]?\d+)
          | (?P<digits> \d{1,3}(?:[ '’]\d{3})+(?!\d)(?:[.,]\d+)? | \d[\d.,]* | [.,]\d+ )
            (?: [eEеЕ](?P<exponent>[-+]?\d+) | \ ?[*xх]\ ?10\^(?P<times>[-+]?\d+) )? )""",
    re.VERBOSE | re.ASCII,
)
AMBIGUOUS_COMMA = re.compile(r"[1-9]\d{0,2},\d{3}")
_COMMA_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+\.\d*|[1-9]\d{0,2}(,\d{3}){2,}")
_DATE = re.compile(
    r"\d{1,4}[-./]\d{1,2}[-./]\d{1,4}|\d{1,2}[-. ](jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)", re.I
)
_LONGEST = 200


def normalise(text: str) -> str:
    """Typographic signs, spaces and superscripts in their keyboard form."""
    plain = " ".join(text.translate(_PLAIN).split()).strip(_QUOTES).strip()
    return _SUPERSCRIPT_RUN.sub(lambda run: "^" + run[0].translate(_FROM_SUPERSCRIPT), plain)


def split_number(text: str, *, decimal_comma: bool) -> tuple[Decimal, str]:
    """The leading number, with the digits as written, and the rest of the text.

    `decimal_comma` settles `1,500` as 1.5; without it that spelling is refused.
    """
    plain = normalise(text)
    if _DATE.match(plain):
        raise UnplacedError(f"found {quoted(text)}, which looks like a date; a number is needed")
    match = _NUMBER.match(plain) if len(plain) <= _LONGEST else None
    if not match:
        raise UnplacedError(f"found {quoted(text) if plain else 'nothing'}; a number is needed")
    power = int(match["power"] or match["exponent"] or match["times"] or 0)
    digits = _with_point(match["digits"] or "1", text, decimal_comma or match["exponent"] is not None)
    number = Decimal(f"{match['sign']}{digits}E{power}") if abs(power) < 1000 else None
    if number is None or not math.isfinite(float(number)) or (number and abs(float(number)) < 1e-305):
        raise UnplacedError(f"found {quoted(text)}, which is too large or too small to compute with")
    return number, plain[match.end() :].strip()


def _with_point(digits: str, text: str, decimal_comma: bool) -> str:
    if _COMMA_THOUSANDS.fullmatch(digits):
        return digits.replace(",", "")
    if AMBIGUOUS_COMMA.fullmatch(digits) and not decimal_comma:
        raise UnplacedError(
            f"found {quoted(text)}, which may mean {float(digits.replace(',', '.')):g} or {digits.replace(',', '')}; "
            "write one of these, or set 'language: uk' to make the comma decimal"
        )
    plain = re.sub("[ '’]", "", digits).replace(",", ".")
    if plain.count(".") > 1 or digits.endswith(","):
        raise UnplacedError(f"found {quoted(text)}; write one number with one decimal sign, such as 1500.25")
    return plain
