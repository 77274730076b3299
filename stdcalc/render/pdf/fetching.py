"""What WeasyPrint may fetch: the shipped fonts, and data that the page itself holds."""

from typing import Any

from stdcalc.errors import Cause, UnplacedError, quoted
from stdcalc.render.images import archived_raster, with_shipped_fonts
from stdcalc.render.pdf.paper import FONT_URLS
from stdcalc.render.texts import TEXTS

_SVG = "image/svg+xml"


def own_files_only(weasyprint: Any, refusals: dict[str, Cause]) -> Any:
    """A fetcher, which notes in `refusals` why it did not give what a URL names."""

    class OwnFilesOnly(weasyprint.URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            try:
                return self._fetch_own(url)
            except UnplacedError as error:
                refusals[url] = error
                raise

        def _fetch_own(self, url: str) -> Any:
            if not url.startswith("data:") and url not in FONT_URLS.values():
                raise UnplacedError(TEXTS.error("outside-file", link=quoted(url)))
            response = super().fetch(url)
            if not response.content_type.startswith("image/"):
                return response
            is_svg = response.content_type == _SVG
            content = with_shipped_fonts(response.read()) if is_svg else archived_raster(response.read())
            return weasyprint.urls.URLFetcherResponse(url, content, {"Content-Type": response.content_type})

    return OwnFilesOnly(allowed_protocols=("data", "file"))
