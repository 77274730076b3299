"""Bytes to text, for cases and tables alike."""

import codecs
import re
from dataclasses import dataclass

from stdcalc.case.texts import TEXTS
from stdcalc.errors import UnplacedError


@dataclass(frozen=True)
class _Encoding:
    codec: str
    name: str


# The first bytes of xlsx, ods and docx, and of xls and doc.
ZIP_MARK = b"PK\x03\x04"
OFFICE_FILE_MARKS = (ZIP_MARK, b"\xd0\xcf\x11\xe0")

_UTF8 = _Encoding("utf-8", "UTF-8")
# The mark of UTF-32 starts with that of UTF-16, so it comes first.
_BY_BYTE_ORDER_MARK = {
    codecs.BOM_UTF32_LE: _Encoding("utf-32", "UTF-32"),
    codecs.BOM_UTF32_BE: _Encoding("utf-32", "UTF-32"),
    codecs.BOM_UTF8: _Encoding("utf-8-sig", "UTF-8"),
    codecs.BOM_UTF16_LE: _Encoding("utf-16", "UTF-16"),
    codecs.BOM_UTF16_BE: _Encoding("utf-16", "UTF-16"),
}
# Russian and Ukrainian text in KOI8 or a DOS code page decodes as Windows-1251 too, into these.
_NOT_WINDOWS_1251 = re.compile("[ЂЃѓЉЊЌЋЏђљњќћџЎўЈјЅѕ¤¦¬]|[а-я][А-Я]{3}")
# Three Cyrillic letters in a row, or a unit with °, µ, ² or ³, in UTF-8: text in a code page has none of these.
_SURE_UTF8 = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}|\xc2[\xb0\xb5][A-Za-z]|[a-z]\xc2[\xb2\xb3]")
_SAMPLE_BYTES = 200_000


def decode(content: bytes) -> tuple[str, str]:
    """The text, with Unix line ends, and the name of its encoding."""
    encoding = _encoding_of(content)
    try:
        text = content.decode(encoding.codec)
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise UnplacedError(TEXTS.error("invalid-bytes", line=str(line), encoding=encoding.name)) from None
    if "\0" in text:
        raise UnplacedError(TEXTS.error("not-text"))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a"), encoding.name


def _encoding_of(content: bytes) -> _Encoding:
    for mark, encoding in _BY_BYTE_ORDER_MARK.items():
        if content.startswith(mark):
            return encoding
    if unmarked := _unmarked_utf16(content[:4000]):
        return unmarked
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        sample = content[max(error.start - 100, 0) :][:_SAMPLE_BYTES]
        continuation_bytes_so_far = error.start - len(content[: error.start].decode())
        is_damaged_utf8 = continuation_bytes_so_far > 2 or _SURE_UTF8.search(sample)
        if not is_damaged_utf8:
            return _code_page(sample)
    return _UTF8


def _unmarked_utf16(head: bytes) -> _Encoding | None:
    """In UTF-16 every other byte of a digit or a Latin letter is zero."""
    even_zeros = head[0::2].count(0)
    odd_zeros = head[1::2].count(0)
    fewer, more = sorted((even_zeros, odd_zeros))
    if more > len(head) / 10 and fewer < more / 10:
        return _Encoding("utf-16-le" if odd_zeros > even_zeros else "utf-16-be", "UTF-16")
    return None


def _code_page(sample: bytes) -> _Encoding:
    """Cyrillic words are runs of high bytes; Western text has them singly, beside Latin letters."""
    has_runs = re.search(rb"[\xc0-\xff]{2}", sample)
    has_accents = re.search(rb"[a-z][\xb2\xb3\xc0-\xff]|[\xc0-\xff][a-z]", sample)
    if has_accents and not has_runs:
        return _Encoding("cp1252", "Windows-1252")
    if _NOT_WINDOWS_1251.search(sample.decode("cp1251", "replace")):
        raise UnplacedError(TEXTS.error("unknown-encoding"))
    return _Encoding("cp1251", "Windows-1251")
