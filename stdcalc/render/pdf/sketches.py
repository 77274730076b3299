"""A user's SVG drawing alone, as a PDF of one page, for a medium that cannot show SVG."""

from typing import Any

from stdcalc.errors import Cause, UnplacedError
from stdcalc.render.images import data_url
from stdcalc.render.pdf.fetching import own_files_only
from stdcalc.render.pdf.internals import Images, NoPangoError, font_configuration, load_weasyprint
from stdcalc.render.pdf.paper import FONT_URLS
from stdcalc.render.texts import TEXTS

_PAGE = """<style>
@font-face {{ font-family: "Stdcalc Sans"; src: url("{sans}"); }}
@font-face {{ font-family: "Stdcalc Serif"; src: url("{serif}"); }}
@page {{ size: {width}mm {height}mm; margin: 0; }}
body {{ margin: 0; }}
img {{ display: block; max-width: {width}mm; max-height: {height}mm; }}
</style><img id="sketch" src="{url}">"""


def svg_pdf(svg: bytes, room: tuple[float, float]) -> bytes:
    """The page is as large as the drawing, and at most `room`, in millimetres."""
    try:
        weasyprint = load_weasyprint()
    except NoPangoError:
        raise UnplacedError(TEXTS.error("svg-needs-pango")) from None
    url = data_url("image/svg+xml", svg)
    page = _PAGE.format(url=url, width=room[0], height=room[1], sans=FONT_URLS["sans"], serif=FONT_URLS["serif"])
    refusals: dict[str, Cause] = {}
    images = Images()
    with font_configuration() as fonts:
        source = weasyprint.HTML(string=page, url_fetcher=own_files_only(weasyprint, refusals))
        document = source.render(font_config=fonts, cache=images)
        if not images.lost:
            _crop_to_sketch(document.pages[0])
        content: bytes = document.write_pdf()
    if images.lost:
        raise UnplacedError(refusals.get(images.lost[0], TEXTS.error("damaged-image")))
    return content


def _crop_to_sketch(page: Any) -> None:
    _, _, page.width, page.height = page.anchors["sketch"]
