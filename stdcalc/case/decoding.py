"""Bytes to text, for cases and tables alike."""

import codecs
import re

from stdcalc.errors import UnplacedError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF8, "utf-8-sig", "UTF-8"),
    (codecs.BOM_UTF16_LE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16", "UTF-16"),
)
_CURE = "save the file as UTF-8"
# Russian and Ukrainian text in KOI8 or a DOS code page decodes as Windows-1251 too, into these.
_NOT_WINDOWS_1251 = re.compile("[ЂЃѓЉЊЌЋЏђљњќћџЎўЈјЅѕ¤¦¬]|[а-я][А-Я]{3}")
# Three Cyrillic letters in a row, or a unit with °, µ, ² or ³, in UTF-8: text in a code page has none of these.
_SURE_UTF8 = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}|\xc2[\xb0\xb5][A-Za-z]|[a-z]\xc2[\xb2\xb3]")
_SAMPLE = 200_000


def decode(content: bytes) -> tuple[str, str]:
    """The text, with Unix line ends, and the name of its encoding."""
    codec, name = _encoding(content)
    try:
        text = content.decode(codec)
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise UnplacedError(f"line {line} is not valid {name}; {_CURE}") from None
    if "\0" in text:
        raise UnplacedError(f"this is not a text file; {_CURE}")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a"), name


def _encoding(content: bytes) -> tuple[str, str]:
    for mark, codec, name in _MARKS:
        if content.startswith(mark):
            return codec, name
    head = content[:4000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 10 and min(even, odd) < max(even, odd) / 10:
        return ("utf-16-le" if odd > even else "utf-16-be"), "UTF-16"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        sample = content[max(error.start - 100, 0) :][:_SAMPLE]
        damaged = len(content[: error.start].decode()) < error.start - 2 or _SURE_UTF8.search(sample)
        return ("utf-8", "UTF-8") if damaged else _code_page(sample)
    return "utf-8", "UTF-8"


def _code_page(sample: bytes) -> tuple[str, str]:
    """Cyrillic words are runs of high bytes; Western text has them singly, beside Latin letters."""
    if not re.search(rb"[\xc0-\xff]{2}", sample) and re.search(rb"[a-z][\xb2\xb3\xc0-\xff]|[\xc0-\xff][a-z]", sample):
        return "cp1252", "Windows-1252"
    if _NOT_WINDOWS_1251.search(sample.decode("cp1251", "replace")):
        raise UnplacedError(f"the encoding is none of UTF-8, UTF-16 and Windows-1251; {_CURE}")
    return "cp1251", "Windows-1251"
