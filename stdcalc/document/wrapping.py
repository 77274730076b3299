"""Text in lines of a given width, where no medium breaks it for us: in plots and in title blocks."""

from collections.abc import Callable


def wrap(text: str, width_of: Callable[[str], float], line_width: float) -> list[str]:
    """Lines broken at spaces, or inside a word that is longer than a line."""
    lines: list[str] = []
    for word in filter(None, text.split(" ")):
        if lines and width_of(f"{lines[-1]} {word}") <= line_width:
            lines[-1] += f" {word}"
        elif width_of(word) <= line_width:
            lines.append(word)
        else:
            lines += _broken(word, width_of, line_width)
    return lines


def _broken(word: str, width_of: Callable[[str], float], line_width: float) -> list[str]:
    pieces = [""]
    filled = 0.0
    for character in word:
        width = width_of(character)
        if filled + width > line_width:
            pieces.append("")
            filled = 0
        pieces[-1] += character
        filled += width
    return pieces
