"""Numbers as people type them."""

import math
import re
from decimal import Decimal

from stdcalc.errors import UnplacedError, quoted
from stdcalc.messages import Catalogue
from stdcalc.messages.numbers import SUPERSCRIPTS

_TEXTS = Catalogue.beside(__file__)

_PLAIN = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u200a\u202f\t", " ")
    | dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | dict.fromkeys("·⋅•∙×", "*")
    | {"μ": "µ", "\u2126": "Ω", "º": "°", "˚": "°", "℃": "°C", "℉": "°F", "\u2206": "Δ"}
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
_LARGEST_EXPONENT = 999
_SMALLEST = 1e-305


def normalise(text: str) -> str:
    """Typographic signs, spaces and superscripts in their keyboard form."""
    plain = " ".join(text.translate(_PLAIN).split()).strip(_QUOTES).strip()
    return _SUPERSCRIPT_RUN.sub(lambda run: "^" + run[0].translate(_FROM_SUPERSCRIPT), plain)


def split_number(text: str, *, decimal_comma: bool) -> tuple[Decimal, str]:
    """The leading number, with the digits as written, and the rest of the text.

    `decimal_comma` settles `1,500` as 1.5; without it that spelling is refused.
    """
    plain = normalise(text)
    if not plain:
        raise UnplacedError(_TEXTS.error("nothing"))
    if _DATE.match(plain):
        raise UnplacedError(_TEXTS.error("date", found=quoted(text)))
    match = _NUMBER.match(plain)
    if not match or len(plain) > _LONGEST:
        raise UnplacedError(_TEXTS.error("no-number", found=quoted(text)))
    power = int(match["power"] or match["exponent"] or match["times"] or 0)
    is_comma_decimal = decimal_comma or match["exponent"] is not None
    digits = _with_point(match["digits"] or "1", text, is_comma_decimal=is_comma_decimal)
    if abs(power) <= _LARGEST_EXPONENT:
        number = Decimal(f"{match['sign']}{digits}E{power}")
        if not number or _SMALLEST <= abs(float(number)) < math.inf:
            return number, plain[match.end() :].strip()
    raise UnplacedError(_TEXTS.error("number-out-of-range", found=quoted(text)))


def _with_point(digits: str, text: str, *, is_comma_decimal: bool) -> str:
    """The digits without separators of thousands, and with a decimal point."""
    if _COMMA_THOUSANDS.fullmatch(digits):
        return digits.replace(",", "")
    if AMBIGUOUS_COMMA.fullmatch(digits) and not is_comma_decimal:
        decimal = f"{float(digits.replace(',', '.')):g}"
        thousands = digits.replace(",", "")
        raise UnplacedError(_TEXTS.error("ambiguous-comma", found=quoted(text), decimal=decimal, thousands=thousands))
    plain = re.sub("[ '’]", "", digits).replace(",", ".")
    if plain.count(".") > 1 or digits.endswith(","):
        raise UnplacedError(_TEXTS.error("decimal-signs", found=quoted(text)))
    return plain
