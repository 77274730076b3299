"""Fonts, which come with matplotlib and ziamath so that pages match on every machine, and inline URLs."""

import base64
from importlib.util import find_spec
from pathlib import Path


def _package_folder(name: str) -> Path:
    spec = find_spec(name)
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent


_TEXT_FONTS = _package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf"

PAGE_FONTS = {
    "regular": _TEXT_FONTS / "DejaVuSans.ttf",
    "bold": _TEXT_FONTS / "DejaVuSans-Bold.ttf",
    "symbol": _TEXT_FONTS / "STIXGeneral.ttf",
    "italic": _TEXT_FONTS / "STIXGeneralItalic.ttf",
}
MATH_FONT = _package_folder("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf"


def data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
