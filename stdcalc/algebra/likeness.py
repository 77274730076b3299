"""Letters of different alphabets that a reader cannot tell apart."""

import unicodedata

_CYRILLIC = dict(zip("аеіорсухјѕАВЕІКМНОРСТУХЈЅ", "aeiopcyxjsABEIKMHOPCTYXJS", strict=True))
_GREEK = dict(zip("οκΑΒΕΖΗΙΚΜΝΟΡΤΥΧΓΠΦ", "oкABEZHIKMNOPTYXГПФ", strict=True))
_TO_ONE_ALPHABET = str.maketrans(_CYRILLIC | _GREEK | {"k": "к", "µ": "μ", "\u2126": "Ω"})
_ALPHABETS = ("LATIN", "CYRILLIC", "GREEK")


def appearance(text: str) -> str:
    """Equal for texts that look the same in print."""
    return text.translate(_TO_ONE_ALPHABET)


def alphabet_of_difference(text: str, other: str) -> str:
    """The alphabet, in small letters, of the first letter in which `text` differs from `other`; else empty."""
    for letter, twin in zip(text, other, strict=False):
        if letter != twin:
            alphabet = unicodedata.name(letter, "").partition(" ")[0]
            return alphabet.lower() if alphabet in _ALPHABETS else ""
    return ""
