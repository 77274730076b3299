"""A user's image, made fit for an archive: in RGB, and with the shipped fonts alone."""

import base64
import io
import re
import warnings
from xml.etree import ElementTree

from stdcalc import limits
from stdcalc.errors import UnplacedError
from stdcalc.render.fonts import drawable
from stdcalc.render.texts import TEXTS

_ARCHIVED_MODES = ("RGB", "RGBA", "L", "LA", "P", "1")
JPEG_QUALITY = 92
_FONT_NAMES = re.compile(r"""font(?:-family)?\s*(?::\s*([^;}<>]*)|=\s*"([^"]*)")""")
_FONT_SHORTHAND = re.compile(r"(?<![\w-])font\s*:[^;}]*?([\d.]+(?:px|pt|mm|em|%))[^;}]*")
_SANS = "Stdcalc Sans, Stdcalc Serif"
_SERIF = "Stdcalc Serif, Stdcalc Sans"


def data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def archived_raster(content: bytes) -> bytes:
    """The same bytes, unless the colours are CMYK or have 16 bits."""
    from PIL import Image, ImageOps

    too_large = UnplacedError(TEXTS.error("too-many-pixels", millions=limits.IMAGE_PIXELS // 10**6))
    converted = io.BytesIO()
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(content)) as image:
            if image.width * image.height > limits.IMAGE_PIXELS:
                raise too_large
            image.load()
            if image.mode in _ARCHIVED_MODES:
                return content
            upright = ImageOps.exif_transpose(image)
            if image.mode.startswith("I"):
                # From 0…65535 to 0…255.
                upright.point(lambda level: level / 257).convert("L").save(converted, "png")
            else:
                upright.convert("RGB").save(converted, "jpeg", quality=JPEG_QUALITY, subsampling=0)
    except UnplacedError:
        raise
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise UnplacedError(TEXTS.error("damaged-image")) from None
    return converted.getvalue()


def with_shipped_fonts(svg: bytes) -> bytes:
    """Whatever fonts the drawing names, its text is set in a shipped one, which every machine has."""
    try:
        root = ElementTree.fromstring(svg)
    except (ElementTree.ParseError, LookupError, ValueError):
        raise UnplacedError(TEXTS.error("damaged-image")) from None
    family = _nearest_family(svg.decode(errors="ignore"))
    for element in root.iter():
        tag = element.tag.rpartition("}")[2]
        style = _FONT_SHORTHAND.sub(r"font-size:\1", element.get("style", ""))
        if tag in ("text", "tspan", "textPath", "a"):
            style += f";font-family:{family} !important"
        if style:
            element.set("style", style)
        if tag == "style":
            element.text = _FONT_SHORTHAND.sub(r"font-size:\1", element.text or "")
        element.text = element.text and drawable(element.text)
        element.tail = element.tail and drawable(element.tail)
    return bytes(ElementTree.tostring(root))


def _nearest_family(svg: str) -> str:
    """Our sans-serif is wider than most fonts, so labels made for another would outgrow their places in it."""
    names = [(in_style or in_attribute).split(",")[0].lower() for in_style, in_attribute in _FONT_NAMES.findall(svg)]
    is_wide = all(re.search("sans-serif|dejavu sans|verdana", name) for name in names)
    return _SANS if is_wide else _SERIF
